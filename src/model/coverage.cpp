#include "model/coverage.hpp"

#include <algorithm>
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

}  // namespace psphunt
