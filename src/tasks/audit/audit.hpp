// Whether a store can be trusted: the checks of its ledger, the replay of its units, and the audit of all of it.
#pragma once

#include <functional>
#include <optional>
#include <random>
#include <span>
#include <string>
#include <vector>

#include "model/ledger.hpp"
#include "psphunt/types.hpp"
#include "store/reader.hpp"
#include "tasks/caller.hpp"
#include "tasks/search/work.hpp"

namespace psphunt::tasks {

// Counts all the faults of an audit, and keeps the words of the first few.
struct Faults {
  static constexpr std::size_t kMostKept = 20;

  u64 count = 0;
  std::vector<std::string> first;

  void add(std::string text) {
    if (++count <= kMostKept) first.push_back(std::move(text));
  }
};

// What can be checked of a segment's ledger without repeating its work.

// The finished parts of one interval, and the records that it owns.
struct AuditedInterval {
  std::span<const LedgerEntry> entries;
  FindTotal stored = {};

  [[nodiscard]] Range range() const { return {entries.front().unit.first, entries.front().unit.last}; }
  [[nodiscard]] bool is_whole() const { return entries.size() == entries.front().unit.parts; }
};

// Such as "unit 7 (1000 to 1999, part 2 of 3)".
std::string unit_in_words(const Unit& unit);

// These require the segment's entries in the order of their ids. The intervals ascend, and refer to the segment.
std::vector<AuditedInterval> intervals_of(const Segment& segment);

// The index of the interval that finds the record, if it is among the job's. The record may be unsound.
std::optional<std::size_t> owner_among(const std::vector<AuditedInterval>& intervals, const Job& job,
                                       const Pseudoprime& record);

// That the units tile the job's domain, so far as they are finished. It asks no engine.
void check_tiling(const Segment& segment, Faults& faults);

// That a segment which covers pivots saw as many as primecount finds primes. Gives their number. Requires a sound
// tiling.
u64 check_pivots(const Segment& segment, Faults& faults);

// That each interval has as many records as its units reported, and with their sum.
void check_find_counts(const std::vector<AuditedInterval>& intervals, Faults& faults);

// Computes a sample of a segment's units again, and compares.

// Computes any intervals of the job's domain. Those that a stop left undone are missing from the results.
using ComputeUnits = std::function<std::vector<ComputedUnit>(const Job&, const std::vector<Unit>&)>;

struct AuditSettings {
  double fraction = 0.01;  // of the units, to replay
  u64 seed = 0;
  ComputeUnits compute;
  std::function<bool()> should_stop = [] { return false; };
};

struct ReplayTally {
  u64 chosen = 0;
  u64 replayed = 0;
  // Whether this build takes the routes that the store's did. If not, the work digests cannot be compared.
  bool same_routes = true;
  bool recounted = false;  // the segment keeps counts, and all of them were compared
};

// The settings' fraction of the finished units, rounded up.
ReplayTally replay_sample(const StoreReader& store, std::size_t segment_index,
                          const std::vector<AuditedInterval>& intervals, const AuditSettings& settings,
                          std::mt19937_64& random, Faults& faults);

AuditResult audit_store(const StoreReader& store, const AuditSettings& settings);

// The same, with the replay on the caller's team.
AuditResult audit(const AuditRequest& request, const Caller& caller);

}  // namespace psphunt::tasks
