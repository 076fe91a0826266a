// Arithmetic on intervals that may end at 2^128 − 1.
#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "arith/integer.hpp"

namespace psphunt::sieve {

// The ascending numbers first + offsets[i].
struct NumberList {
  u128 first = 0;
  std::span<const u32> offsets;
};

// One of `count` slices that tile the range and differ in size by at most 1. Nothing, if that slice is empty.
inline std::optional<Range> slice_of(Range range, u64 index, u64 count) {
  const u128 size = (range.to - range.from) / count;
  const u128 longer_slices = (range.to - range.from) % count + 1;
  if (size == 0 && index >= longer_slices) return std::nullopt;
  const u128 from = range.from + index * size + std::min<u128>(index, longer_slices);
  return Range{from, from + size - (index < longer_slices ? 0 : 1)};
}

// The least d >= 0 with start + d ≡ residue, for residue < modulus.
inline u64 distance_to_residue(u128 start, u64 residue, u64 modulus) {
  const u64 remainder = high_word(start) == 0 ? low_word(start) % modulus : low_word(start % modulus);
  return residue - remainder + (residue < remainder ? modulus : 0);
}

}  // namespace psphunt::sieve
