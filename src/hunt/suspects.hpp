// The composites that a design must expose, and how hard each one is.
#pragma once

#include <random>

#include "engine/engine.hpp"

namespace psphunt::hunt {

inline constexpr u64 kTableBasesBelow = 1 << 16;

// A random base exposes a number with the chance e^(−weight / kWeightUnit). So the weights of several numbers add up,
// as far as the numbers are independent.
inline constexpr u32 kWeightUnit = 256;

// The heaviest come first.
struct Suspects {
  std::vector<u128> numbers;
  std::vector<u32> weights;
};

// By a fixed sample of bases. Nothing if it was stopped.
std::optional<Suspects> weighed(const std::vector<u64>& numbers, const StopFlag& stop);

// What one try works with.
struct Try {
  u64 number;
  std::mt19937_64 random;
  const StopFlag& stop;
};

inline u64 random_small_base(std::mt19937_64& random) { return 2 + random() % (kTableBasesBelow - 2); }

// Those of the job's range and criterion, with this base in place of its own. Nothing if it was stopped.
std::optional<std::vector<u64>> pseudoprimes_to(u64 base, const Job& job, const StopFlag& stop);

}  // namespace psphunt::hunt
