// What a ledger says has been searched, and what it says of its finds.
#include "model/ledger.hpp"

#include <algorithm>
#include <array>
#include <functional>

#include "criteria/conditions.hpp"

namespace psphunt {

std::vector<Range> without_pieces(Range whole, const std::vector<Range>& pieces) {
  std::vector<Range> rest;
  for (const Range piece : pieces) {
    if (piece.to < whole.from || piece.from > whole.to) continue;
    if (piece.from > whole.from) rest.push_back({whole.from, piece.from - 1});
    if (piece.to >= whole.to) return rest;
    whole.from = piece.to + 1;
  }
  rest.push_back(whole);
  return rest;
}

std::vector<Range> finished_intervals(const Segment& segment) {
  std::vector<Range> intervals;
  const std::vector<LedgerEntry> entries = entries_by_id(segment);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Unit& unit = entries[i].unit;
    const std::size_t last = i + unit.parts - 1;
    if (unit.part == 0 && last < entries.size() && entries[last].unit.id == unit.id + unit.parts - 1) {
      intervals.push_back({unit.first, unit.last});
    }
  }
  return intervals;
}

const Criterion& criterion_of(const Ledger& ledger) { return ledger.segments.front().job.criterion; }

Range range_of(const Ledger& ledger) {
  return {ledger.segments.front().job.range.from, ledger.segments.back().job.range.to};
}

std::vector<Range> gaps_in(const Ledger& ledger, Range range) {
  std::vector<Range> searched;
  for (const Segment& segment : ledger.segments) {
    if (segment.complete()) {
      searched.push_back(segment.job.range);
    } else if (segment.job.cover() == Cover::numbers) {
      for (const Range interval : finished_intervals(segment)) searched.push_back(interval);
    }
  }
  std::vector<Range> gaps = without_pieces(range, searched);
  std::erase_if(gaps, [](Range gap) { return gap.to < kLeastComposite; });
  return gaps;
}

bool is_complete(const Ledger& ledger) {
  return std::all_of(ledger.segments.begin(), ledger.segments.end(), std::mem_fn(&Segment::complete)) &&
         gaps_in(ledger, range_of(ledger)).empty();
}

bool rests_on_baillie_psw(const Ledger& ledger, Range range) {
  return std::ranges::any_of(ledger.segments, [&](const Segment& segment) {
    const Job& job = segment.job;
    return job.prime_rule == PrimeRule::baillie_psw && job.range.from <= range.to && range.from <= job.range.to;
  });
}

std::vector<LedgerEntry> entries_by_id(const Segment& segment) {
  std::vector<LedgerEntry> entries = segment.finished;
  std::sort(entries.begin(), entries.end(),
            [](const LedgerEntry& a, const LedgerEntry& b) { return a.unit.id < b.unit.id; });
  return entries;
}

std::vector<Range> missing_units(const Segment& segment) {
  std::vector<Range> finished;
  for (const LedgerEntry& entry : entries_by_id(segment)) finished.push_back({entry.unit.id, entry.unit.id});
  return without_pieces({0, segment.unit_count - 1}, finished);
}

namespace {

FindTotal reported_by(const Segment& segment) {
  FindTotal total;
  for (const LedgerEntry& entry : segment.finished) total += {entry.finds, entry.sum};
  return total;
}

bool has_all_sums(const Segment& segment) { return std::ranges::all_of(segment.finished, &LedgerEntry::has_sum); }

}  // namespace

Buckets buckets_of(const Ledger& ledger, std::size_t segment) {
  const Range range = ledger.segments.at(segment).job.range;
  return {range, segment == 0 ? range.from : std::max(range.from, ledger.segments[segment - 1].job.range.to + 1)};
}

std::optional<CountTable> counts_in(const Ledger& ledger, Range range) {
  CountTable counts;
  for (std::size_t i = 0; i < ledger.segments.size(); ++i) {
    const u128 own_from = buckets_of(ledger, i).own_from;
    for (const auto& [kind, total] : ledger.segments[i].counts) {
      if (kind.to < std::max(range.from, own_from) || kind.from > range.to) continue;
      if (!range.contains(kind.from) || !range.contains(kind.to)) return std::nullopt;
      counts.emplace(kind, total);
    }
  }
  return counts;
}

FindTotal counted_total(const Ledger& ledger) { return total_of(counts_in(ledger, {0, kMaxU128}).value()); }

bool may_share_finds(const Ledger& ledger, const LedgerEntry& entry) {
  constexpr std::array kSharingVersions = {"1.0.", "1.1.", "1.2."};
  const std::string& version = ledger.contributors.at(entry.contributor).version;
  return entry.unit.parts > 1 &&
         std::ranges::any_of(kSharingVersions, [&](const char* start) { return version.starts_with(start); });
}

bool agrees_with_units(FindTotal total, const Ledger& ledger, const Segment& segment) {
  const FindTotal reported = reported_by(segment);
  if (total.count == reported.count) return total.sum == reported.sum || !has_all_sums(segment);
  u64 unshared = 0;
  for (const LedgerEntry& entry : segment.finished) unshared += may_share_finds(ledger, entry) ? 0 : entry.finds;
  return unshared < total.count && total.count < reported.count;
}

std::optional<FindTotal> reported_total(const Ledger& ledger) {
  if (!std::ranges::all_of(ledger.segments, has_all_sums)) return std::nullopt;
  FindTotal total;
  for (const Segment& segment : ledger.segments) total += reported_by(segment);
  return total;
}

}  // namespace psphunt
