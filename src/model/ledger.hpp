// The account of a search, as the coordinator keeps it and a store saves it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/counts.hpp"
#include "model/job.hpp"

namespace psphunt {

constexpr std::string_view name_of(Keep keep) { return keep == Keep::counts ? "counts" : "records"; }

// One process that computed.
struct Contributor {
  std::string version;
  std::string commit;
  std::string host;
  std::string kernel;
  u32 rank = 0;
  u32 threads = 0;
  i64 started = 0;  // Unix time of the start of the run, the same for all its ranks

  bool operator==(const Contributor&) const = default;
};

struct LedgerEntry {
  Unit unit;
  UnitEvidence evidence;
  u64 finds = 0;           // the number that the unit reported
  u32 contributor = 0;     // an index into Ledger::contributors
  float core_seconds = 0;  // CPU time
  float finished = 0;      // seconds after the contributor's start
  u64 sum = 0;             // of its finds, mod 2^64; 0 also if a version before 1.3 has saved the entry

  [[nodiscard]] bool has_sum() const { return sum != 0 || finds == 0; }
  bool operator==(const LedgerEntry&) const = default;
};

// One job's range. Extending a search, or merging ranges, adds segments.
struct Segment {
  Job job;
  u32 algorithm_version = 0;
  u64 unit_count = 0;
  std::vector<std::string> theorems;
  std::vector<LedgerEntry> finished;  // each unit at most once, in any order
  CountTable counts = {};             // of the finds of those units, if the ledger keeps counts

  [[nodiscard]] bool complete() const { return finished.size() == unit_count; }
  bool operator==(const Segment&) const = default;
};

struct Ledger {
  std::string title;              // the user's own text
  std::vector<Segment> segments;  // at least one; ascending, with one criterion; only finished ones may overlap
  std::vector<Contributor> contributors;
  Keep keep = Keep::records;

  bool operator==(const Ledger&) const = default;
};

// What a ledger says has been searched.

// What is left of `whole` without the pieces, whose starts ascend.
std::vector<Range> without_pieces(Range whole, const std::vector<Range>& pieces);

const Criterion& criterion_of(const Ledger& ledger);

// From the start of the first segment to the end of the last. A merge can leave gaps between segments.
Range range_of(const Ledger& ledger);

// The parts of `range` in which the store may lack a pseudoprime, ascending. A segment that covers pivots vouches for
// nothing until it is finished; one that covers numbers vouches for each finished unit.
std::vector<Range> gaps_in(const Ledger& ledger, Range range);

// Whether range_of(ledger) has no gap.
bool is_complete(const Ledger& ledger);

// Whether some of the range was searched on trust in the unproved Baillie–PSW test.
bool rests_on_baillie_psw(const Ledger& ledger, Range range);

std::vector<LedgerEntry> entries_by_id(const Segment& segment);

// The intervals of the units' domain of which every part is finished, ascending.
std::vector<Range> finished_intervals(const Segment& segment);

// The ids of the unfinished units, as ascending runs.
std::vector<Range> missing_units(const Segment& segment);

// What a ledger says of its finds, without the records.

Buckets buckets_of(const Ledger& ledger, std::size_t segment);

// The counted finds of the range, each once. Nothing if an end of the range cuts through a bucket that has some.
std::optional<CountTable> counts_in(const Ledger& ledger, Range range);
// Of all the counted finds.
FindTotal counted_total(const Ledger& ledger);

// Up to version 1.2, several parts of one interval could report the same find.
bool may_share_finds(const Ledger& ledger, const LedgerEntry& entry);

// Whether these can be the distinct finds of the segment's finished units, as far as their entries tell.
bool agrees_with_units(FindTotal total, const Ledger& ledger, const Segment& segment);

// Of what all the units reported, if each has its sum.
std::optional<FindTotal> reported_total(const Ledger& ledger);

}  // namespace psphunt
