// Powers of 2 for eight long moduli at once, in Montgomery form with limbs of 52 bits. Include this where IFMA is
// enabled.
//
// Range. With L limbs, let R = W^L >= 16m. If x < 4m, then x²/R + m <= 2m bounds its reduced square, which is below 4m
// again when it is doubled. A column gets at most 4L halves of products, a carry and the doubling: below 2^64 for
// L < 500.
#pragma once

#include <array>
#include <span>

#include "arith/big.hpp"
#include "arith/ifma_rings.hpp"

namespace psphunt::ifma {

inline constexpr std::size_t kMostLongLimbs = 160;

// A row of words, each with a limb of eight numbers.
using LongLimbs = std::array<Words, kMostLongLimbs>;
using LongColumns = std::array<Words, 2 * kMostLongLimbs>;

[[gnu::always_inline]] inline void add_multiple(Words* columns, Words factor, const Words* limbs, std::size_t count) {
  Words high{};
  for (std::size_t i = 0; i < count; ++i) {
    columns[i] = add_low(columns[i], factor, limbs[i]) + high;
    high = add_high(Words{}, factor, limbs[i]);
  }
  columns[count] += high;
}

[[gnu::always_inline]] inline void square_into(LongColumns& columns, const LongLimbs& x, std::size_t limbs) {
  for (std::size_t i = 0; i < 2 * limbs; ++i) columns[i] = Words{};
  for (std::size_t i = 0; i + 1 < limbs; ++i) add_multiple(&columns[2 * i + 1], x[i], &x[i + 1], limbs - i - 1);
  for (std::size_t i = 0; i < limbs; ++i) {
    columns[2 * i] = add_low(columns[2 * i] << 1, x[i], x[i]);
    columns[2 * i + 1] = add_high(columns[2 * i + 1] << 1, x[i], x[i]);
  }
}

// x = columns·2^shift/R. `inverse` is −1/m mod W.
[[gnu::always_inline]] inline void reduce_into(LongLimbs& x, LongColumns& columns, Words shift,
                                               const LongLimbs& modulus, Words inverse, std::size_t limbs) {
  for (std::size_t i = 0; i < limbs; ++i) {
    add_multiple(&columns[i], add_low(Words{}, columns[i], inverse), modulus.data(), limbs);
    columns[i + 1] += columns[i] >> kLimbBits;
  }
  Words carry{};
  for (std::size_t i = 0; i < limbs; ++i) {
    carry = (carry >> kLimbBits) + (columns[limbs + i] << shift);
    x[i] = carry & kLimbMask;
  }
}

inline void set_lane(LongLimbs& row, std::size_t lane, const mpz_class& n) {
  std::array<u64, kMostLongLimbs> limbs = {};
  mpz_export(limbs.data(), nullptr, -1, sizeof(u64), 0, 64 - kLimbBits, n.get_mpz_t());
  for (std::size_t i = 0; i < kMostLongLimbs; ++i) row[i][lane] = limbs[i];
}

inline mpz_class lane_of(const LongLimbs& row, std::size_t lane, std::size_t count) {
  std::array<u64, kMostLongLimbs> limbs = {};
  for (std::size_t i = 0; i < count; ++i) limbs[i] = row[i][lane];
  mpz_class n;
  mpz_import(n.get_mpz_t(), count, -1, sizeof(u64), 0, 64 - kLimbBits, limbs.data());
  return n;
}

// For at most eight. Gives false, and does nothing, if the numbers are too long, or too few to pay for the lanes.
inline bool long_powers_of_two(std::span<const mpz_class> exponents, std::span<const mpz_class> moduli,
                               std::span<mpz_class> out) {
  u64 modulus_bits = 0;
  u64 exponent_bits = 0;
  for (std::size_t lane = 0; lane < moduli.size(); ++lane) {
    modulus_bits = std::max(modulus_bits, bit_length(moduli[lane]));
    exponent_bits = std::max(exponent_bits, bit_length(exponents[lane]));
  }
  const std::size_t limbs = (modulus_bits + 3) / kLimbBits + 1;
  if (limbs > kMostLongLimbs || exponent_bits > kMostLongLimbs * kLimbBits || moduli.size() < 2) return false;

  LongLimbs modulus = {};
  LongLimbs exponent = {};
  LongLimbs x = {};
  for (std::size_t lane = 0; lane < moduli.size(); ++lane) {
    set_lane(modulus, lane, moduli[lane]);
    set_lane(exponent, lane, exponents[lane]);
    set_lane(x, lane, (mpz_class(1) << limbs * kLimbBits) % moduli[lane]);
  }
  const Words inverse = -limb_inverse(modulus[0]);
  LongColumns columns = {};
  for (u64 bit = exponent_bits; bit-- > 0;) {
    square_into(columns, x, limbs);
    reduce_into(x, columns, exponent[bit / kLimbBits] >> bit % kLimbBits & 1, modulus, inverse, limbs);
  }
  for (std::size_t i = 0; i < 2 * limbs; ++i) columns[i] = i < limbs ? x[i] : Words{};
  reduce_into(x, columns, Words{}, modulus, inverse, limbs);
  for (std::size_t lane = 0; lane < moduli.size(); ++lane) out[lane] = lane_of(x, lane, limbs) % moduli[lane];
  return true;
}

}  // namespace psphunt::ifma
