// Logarithms to base 2 that are the same on every machine, as those of the maths library need not be.
#pragma once

#include "arith/integer.hpp"

namespace psphunt {

// At most 0.09 too small. It comes from the bits of the double, so it is the same on every machine.
inline double rough_log2(double x) { return static_cast<double>(std::bit_cast<i64>(x)) * 0x1p-52 - 1023; }

// Logarithms in whole 65536ths, by integers alone. They bound a long product by a sum that cannot overflow.
using FixedLog = std::int32_t;
inline constexpr int kLogPlaces = 16;

// At most the logarithm of n >= 1. Each squaring gives one binary place, and each cut rounds down.
constexpr FixedLog log_below(u128 n) {
  FixedLog log = bit_length(n) - 1;
  u64 mantissa = low_word(n << (127 - log) >> 96);
  for (int place = 0; place < kLogPlaces; ++place) {
    mantissa = mantissa * mantissa >> 31;
    const u64 carry = mantissa >> 32;
    log = 2 * log + static_cast<FixedLog>(carry);
    mantissa >>= carry;
  }
  return log;
}

// At least the logarithm. log_below() drops under a unit with the further places, and under 2^-12 units by its cuts.
constexpr FixedLog log_above(u128 n) { return log_below(n) + 2; }

// At least 2 to the power of a logarithm >= 0, and at most 7% more: the chord between two powers of 2.
inline double power_above(FixedLog log) {
  constexpr i64 kOne = i64{1023} << kLogPlaces;
  return std::bit_cast<double>((kOne + log) << (52 - kLogPlaces));
}

}  // namespace psphunt
