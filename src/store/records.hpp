// Records on their way into or out of a store: ascending streams of them, and the two ways to pick some out, by their
// shape and by the units that find them.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "arith/integer.hpp"
#include "criteria/test_kinds.hpp"
#include "model/ledger.hpp"

namespace psphunt {

// Each call gives the next record in ascending order, valid until the call after it; at the end, null.
using RecordStream = std::function<const Pseudoprime*()>;

// Whoever gathers records passes them on at this many, which take some 30 MB.
inline constexpr std::size_t kMostHeldRecords = 1 << 18;

// The records must be ascending, and outlive the stream.
RecordStream stream_of(std::span<const Pseudoprime> records);

// Each n once. Throws std::runtime_error where two streams hold different records of one n.
RecordStream merge_streams(std::vector<RecordStream> streams);

// The conditions on a record that a store can count by without reading its number or its factors.
struct RecordShape {
  std::optional<Test> passes;
  u64 fewest_factors = 0;  // counted with repeats
  u64 most_factors = kMaxU64;
  std::optional<LucasTest> passes_lucas = std::nullopt;

  [[nodiscard]] bool limits_factors() const { return fewest_factors > 0 || most_factors < kMaxU64; }

  [[nodiscard]] bool admits(TestSet passed, LucasTestSet passed_lucas, u64 factor_count) const {
    return (!passes || (passed & bit_of(*passes)) != 0) &&
           (!passes_lucas || (passed_lucas & bit_of(*passes_lucas)) != 0) && fewest_factors <= factor_count &&
           factor_count <= most_factors;
  }
};

// Some intervals of a job's units.
struct Owners {
  Job job;
  std::vector<Range> intervals;  // ascending

  // Whether the record is found by the units of one of these intervals.
  [[nodiscard]] bool own(const Pseudoprime& record) const;
};

}  // namespace psphunt
