#pragma once

#include <functional>
#include <span>
#include <vector>

#include "psphunt/types.hpp"

namespace psphunt {

// Each call gives the next record in ascending order, valid until the call after it; at the end, null.
using RecordStream = std::function<const Pseudoprime*()>;

// Whoever gathers records passes them on at this many, which take some 30 MB.
inline constexpr std::size_t kMostHeldRecords = 1 << 18;

// The records must be ascending, and outlive the stream.
RecordStream stream_of(std::span<const Pseudoprime> records);

// Each n once. Throws std::runtime_error where two streams hold different records of one n.
RecordStream merge_streams(std::vector<RecordStream> streams);

}  // namespace psphunt
