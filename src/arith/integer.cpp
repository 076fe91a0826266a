// The integer operations that need GMP or fmt, or are too rare to inline.
#include "arith/integer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "arith/big.hpp"

namespace psphunt {
namespace {

u64 integer_root(u128 n, unsigned degree) {
  mpz_class root = to_big(n);
  mpz_root(root.get_mpz_t(), root.get_mpz_t(), degree);
  return root.get_ui();
}

}  // namespace

std::string to_string(u128 n) { return fmt::format("{}", n); }

u64 square_root(u128 n) { return integer_root(n, 2); }
u64 cube_root(u128 n) { return integer_root(n, 3); }

// The range may end at 2^128 − 1, so its width may not fit.
std::optional<Range> slice_of(Range range, u64 index, u64 count) {
  const u128 size = (range.to - range.from) / count;
  const u128 longer_slices = (range.to - range.from) % count + 1;
  if (size == 0 && index >= longer_slices) return std::nullopt;
  const u128 from = range.from + index * size + std::min<u128>(index, longer_slices);
  return Range{from, from + size - (index < longer_slices ? 0 : 1)};
}

}  // namespace psphunt
