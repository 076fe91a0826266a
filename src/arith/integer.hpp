// Operations on 64- and 128-bit integers, and on their ranges, that the standard library lacks.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>

#include "psphunt/types.hpp"

namespace psphunt {

using u32 = std::uint32_t;
using i64 = std::int64_t;

inline constexpr u64 kMaxU64 = ~u64{0};
inline constexpr u128 kMaxU128 = ~u128{0};

constexpr u64 low_word(u128 n) { return static_cast<u64>(n); }
constexpr u64 high_word(u128 n) { return static_cast<u64>(n >> 64); }
constexpr u128 from_words(u64 high, u64 low) { return (u128{high} << 64) | low; }

constexpr int bit_length(u64 n) { return 64 - std::countl_zero(n); }
constexpr int bit_length(u128 n) { return high_word(n) != 0 ? 64 + bit_length(high_word(n)) : bit_length(low_word(n)); }

// The exponent of 2 in n > 0.
constexpr int two_adic(u64 n) { return std::countr_zero(n); }
constexpr int two_adic(u128 n) { return low_word(n) != 0 ? two_adic(low_word(n)) : 64 + two_adic(high_word(n)); }

constexpr u128 saturating_product(u128 a, u128 b) {
  u128 product = 0;
  return __builtin_mul_overflow(a, b, &product) ? kMaxU128 : product;
}

// Each word is rounded by itself, which spares a library call. The cost models depend on just this rounding.
inline double as_double(u128 n) {
  return static_cast<double>(high_word(n)) * 0x1p64 + static_cast<double>(low_word(n));
}

// The floors of the roots.
u64 square_root(u128 n);
u64 cube_root(u128 n);

constexpr bool overlap(Range a, Range b) { return a.from <= b.to && b.from <= a.to; }

// One of `count` slices that tile the range and differ in size by at most 1. Nothing, if that slice is empty.
std::optional<Range> slice_of(Range range, u64 index, u64 count);

}  // namespace psphunt
