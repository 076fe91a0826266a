// What can be checked of a segment's ledger without repeating its work.
#include "tasks/audit/audit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <primecount.hpp>

#include "arith/integer.hpp"
#include "engine/engine.hpp"
#include "model/wording.hpp"

namespace psphunt::tasks {
namespace {

bool share_interval(const Unit& a, const Unit& b) {
  return a.first == b.first && a.last == b.last && a.parts == b.parts && a.id - a.part == b.id - b.part;
}

// The order units come after those that tile the domain.
bool is_in_place(const Segment& segment, const Unit& unit) {
  const Range domain = unit_domain(segment.job);
  const u64 end_id = unit.id - unit.part + unit.parts;
  if (unit.part > unit.id || end_id > segment.unit_count) return false;
  if (is_order_unit(segment.job, unit)) return unit.id != 0 && is_possible_order_unit(segment.job, unit);
  const bool may_end_there = end_id == segment.unit_count
                                 ? unit.last == domain.to
                                 : unit.last < domain.to || segment.job.cover() == Cover::pivots;
  return domain.contains(unit.first) && domain.contains(unit.last) && may_end_there &&
         (unit.id == unit.part) == (unit.first == domain.from);
}

bool may_follow(const Job& job, const Unit& before, const Unit& unit) {
  if (share_interval(before, unit)) return true;
  if (unit.first <= before.last) return false;
  const u64 next_id = before.id - before.part + before.parts;
  const u64 own_id = unit.id - unit.part;
  if (own_id < next_id) return false;
  if (is_order_unit(job, unit)) return own_id > next_id || before.last >= unit_domain(job).to;
  return (own_id == next_id) == (unit.first == before.last + 1);
}

// Only the 64-bit call is the same in all versions of primecount. No search could finish the pivots beyond it.
u64 primes_up_to(u128 x) {
  if (x > kMaxU64 / 2) throw std::runtime_error("cannot count the primes beyond 2^63");
  return static_cast<u64>(primecount::pi(static_cast<i64>(x)));
}

}  // namespace

std::string unit_in_words(const Unit& unit) {
  const std::string part = unit.parts > 1 ? fmt::format(", part {} of {}", unit.part + 1, unit.parts) : "";
  return fmt::format("unit {} ({}{})", unit.id, describe(Range{unit.first, unit.last}), part);
}

std::vector<AuditedInterval> intervals_of(const Segment& segment) {
  std::vector<AuditedInterval> intervals;
  for (auto first = segment.finished.begin(); first != segment.finished.end();) {
    const auto end = std::find_if(first, segment.finished.end(),
                                  [&](const LedgerEntry& entry) { return !share_interval(first->unit, entry.unit); });
    intervals.push_back({{first, end}});
    first = end;
  }
  std::ranges::sort(intervals, {}, [](const AuditedInterval& interval) { return interval.range().from; });
  return intervals;
}

std::optional<std::size_t> owner_among(const std::vector<AuditedInterval>& intervals, const Job& job,
                                       const Pseudoprime& record) {
  if (record.factors.size() < 2) return std::nullopt;
  const auto holder_of = [&](u128 place) -> std::optional<std::size_t> {
    const auto after = std::ranges::partition_point(
        intervals, [&](const AuditedInterval& interval) { return interval.range().from <= place; });
    if (after == intervals.begin() || !after[-1].range().contains(place)) return std::nullopt;
    return after - intervals.begin() - 1;
  };
  if (!intervals.empty() && is_order_unit(job, intervals.back().entries.front().unit)) {
    const std::optional<u128> place = order_place_of(job, record);
    if (const auto holder = place ? holder_of(*place) : std::nullopt) return holder;
  }
  return holder_of(owner_of(job, record));
}

void check_tiling(const Segment& segment, Faults& faults) {
  const Unit* before = nullptr;
  for (const LedgerEntry& entry : segment.finished) {
    const Unit& unit = entry.unit;
    if (!is_in_place(segment, unit)) {
      faults.add(fmt::format("{} is out of place in {}", unit_in_words(unit), describe(unit_domain(segment.job))));
    }
    if (before != nullptr && !may_follow(segment.job, *before, unit)) {
      faults.add(fmt::format("{} and {} leave a gap or overlap", unit_in_words(*before), unit_in_words(unit)));
    }
    before = &unit;
  }
}

u64 check_pivots(const Segment& segment, Faults& faults) {
  struct Stretch {
    Range range;
    u64 pivots;
  };
  // A count costs about as much for a long stretch as for a short one, so adjoining intervals are counted together.
  std::vector<Stretch> stretches;
  for (const LedgerEntry& entry : segment.finished) {
    const Unit& unit = entry.unit;
    if (unit.part != 0 || is_order_unit(segment.job, unit)) continue;
    if (stretches.empty() || stretches.back().range.to + 1 != unit.first) stretches.push_back({{unit.first, 0}, 0});
    stretches.back().range.to = unit.last;
    stretches.back().pivots += entry.evidence.pivots;
  }
  u64 seen = 0;
  for (const auto& [range, pivots] : stretches) {
    const u64 primes = primes_up_to(range.to) - primes_up_to(range.from - 1);
    if (pivots != primes) {
      faults.add(
          fmt::format("the ledger has {} pivots from {}, where primecount finds {}", pivots, describe(range), primes));
    }
    seen += pivots;
  }
  return seen;
}

void check_find_counts(const std::vector<AuditedInterval>& intervals, Faults& faults) {
  for (const AuditedInterval& interval : intervals) {
    // Parts may share finds, if a version before 1.3 has computed them.
    u64 least = 0;
    u64 most = 0;
    u64 sum = 0;
    for (const LedgerEntry& entry : interval.entries) {
      least = std::max(least, entry.finds);
      most += entry.finds;
      sum += entry.sum;
    }
    if (interval.stored.count < least || interval.stored.count > most) {
      faults.add(fmt::format("the units for {} reported {} finds, but the store has {} records of theirs",
                             describe(interval.range()), most, interval.stored.count));
    } else if (interval.stored.count == most && interval.stored.sum != sum &&
               std::ranges::all_of(interval.entries, &LedgerEntry::has_sum)) {
      faults.add(
          fmt::format("the units for {} reported another sum than their records have", describe(interval.range())));
    }
  }
}

}  // namespace psphunt::tasks
