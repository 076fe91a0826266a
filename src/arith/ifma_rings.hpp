// Montgomery arithmetic on the 52-bit multipliers of AVX-512 IFMA, which Highway does not offer. W is 2^52. Include
// this where those instructions are enabled.
#pragma once

#include <immintrin.h>

#include "arith/integer.hpp"

namespace psphunt::ifma {

using Words = u64 __attribute__((vector_size(64)));

inline constexpr int kLimbBits = 52;
inline constexpr u64 kLimbMask = (u64{1} << kLimbBits) - 1;

// These take x and y mod W, and add the low or the high limb of the product to a sum.
[[gnu::always_inline]] inline Words add_low(Words sum, Words x, Words y) {
  return Words(_mm512_madd52lo_epu64(__m512i(sum), __m512i(x), __m512i(y)));
}
[[gnu::always_inline]] inline Words add_high(Words sum, Words x, Words y) {
  return Words(_mm512_madd52hi_epu64(__m512i(sum), __m512i(x), __m512i(y)));
}

// 1/odd mod W, as in word_inverse().
[[gnu::always_inline]] inline Words limb_inverse(Words odd) {
  Words inverse = (odd + odd + odd) ^ 2;
#pragma GCC unroll 4
  for (int bits = 5; bits < kLimbBits; bits *= 2)
    inverse = add_low(Words{}, inverse, add_low(Words{} + 2, -odd, inverse));
  return inverse;
}

// A residue in one word, with R = W, in nine products a squaring. One step of Montgomery's clears the low limb, and an
// estimated quotient the top; the result is small, so the products between them are needed only mod 2^64.
//
// Range. Let 2^45 <= m < 2^61 and 0 <= x < 7m.
//  - With q = x²/m mod W, u = (x² − q·m)/W is an integer, and t − m < u <= t for t = x²/W.
//  - The estimate e of t/m is rounded down throughout. Cutting x to 52 bits costs it under 14·2^12/W, cutting the
//  square
//    under 2^24/m, the reciprocal under 2^−15 + 49·m²·2^−52·2^−76·(1 + 2^−16) < 0.77, and its own floor under 1.
//  - So u − e·m + m lies between 0 and 2.8·m, and twice that is below 7m again.
struct WordRing {
  [[gnu::always_inline]] void set_modulus(Words odd) {
    modulus = odd;
    top = odd >> kLimbBits;
    inverse = limb_inverse(odd);
    // Shrunk, so that no rounding takes it above 2^76/m.
    reciprocal = Words(_mm512_cvttpd_epu64(0x1.fffffffffp75 / _mm512_cvtepu64_pd(__m512i(odd))));
  }

  // 2^shift·W mod m, below 2m, for a shift below 32. As a double, the quotient is off by less than 2^−12.
  [[nodiscard, gnu::always_inline]] Words power_of_two(Words shift) const {
    const auto power = __m512d((shift + (1023 + kLimbBits)) << 52);
    const auto quotient = Words(_mm512_cvttpd_epi64(power / _mm512_cvtepu64_pd(__m512i(modulus)) - 0.5));
    return ((Words{} + kLimbMask + 1) << shift) - quotient * modulus;
  }

  // x²/W
  [[nodiscard, gnu::always_inline]] Words square(Words x) const {
    const Words head = x >> 12;
    const Words estimate = add_high(Words{}, add_high(Words{}, head, head), reciprocal);
    const Words high = add_high((x >> kLimbBits) * (x + (x & kLimbMask)), x, x);
    return high - cleared(add_low(Words{}, x, x)) - (estimate * modulus - modulus);
  }

  // x/W mod m, the least residue: x/W is below m, and the difference above −m.
  [[nodiscard, gnu::always_inline]] Words from_form(Words x) const {
    const Words difference = (x >> kLimbBits) - cleared(x);
    return difference + (modulus & -(difference >> 63));
  }

  // ⌊q·m/W⌋ for the q·m that has the same low limb as x.
  [[nodiscard, gnu::always_inline]] Words cleared(Words x) const {
    const Words q = add_low(Words{}, x, inverse);
    return add_high(q * top, q, modulus);
  }

  Words modulus;
  Words top;
  Words inverse;
  Words reciprocal;
};

// low mod W + high·W.
struct Limbs {
  Words low;
  Words high;
};

// A residue in two limbs, with R = W², in fourteen products a squaring.
//
// Range. Let m < 2^100, and x, y < 4m. Then x·y < m·R, so (x·y + q·m)/R < 2m for any q < R, and twice that is below 4m
// again. No column is a sum of more than eight limbs.
struct LimbRing {
  [[gnu::always_inline]] void set_modulus(Limbs odd) {
    modulus = odd;
    minus_inverse = -limb_inverse(odd.low);
  }

  // x²·2^shift/R, for a shift of 0 or 1.
  [[nodiscard, gnu::always_inline]] Limbs square(Limbs x, Words shift) const {
    const Words twice = x.high + x.high;
    return reduce(add_low(Words{}, x.low, x.low), add_low(add_high(Words{}, x.low, x.low), x.low, twice),
                  add_low(add_high(Words{}, x.low, twice), x.high, x.high), add_high(Words{}, x.high, x.high), shift);
  }

  // x·y/R
  [[nodiscard, gnu::always_inline]] Limbs multiply(Limbs x, Limbs y) const {
    const Words second = add_low(add_low(add_high(Words{}, x.low, y.low), x.low, y.high), x.high, y.low);
    const Words third = add_low(add_high(add_high(Words{}, x.low, y.high), x.high, y.low), x.high, y.high);
    return reduce(add_low(Words{}, x.low, y.low), second, third, add_high(Words{}, x.high, y.high), Words{});
  }

  // Adds the multiple of m that takes a column up to a multiple of W, and carries that into the next two.
  [[gnu::always_inline]] void clear(Words column, Words& next, Words& after) const {
    const Words q = add_low(Words{}, column, minus_inverse);
    next = add_low(add_high(next, q, modulus.low), q, modulus.high) + ((column + kLimbMask) >> kLimbBits);
    after = add_high(after, q, modulus.high);
  }

  [[nodiscard, gnu::always_inline]] Limbs reduce(Words first, Words second, Words third, Words fourth,
                                                 Words shift) const {
    clear(first, second, third);
    clear(second, third, fourth);
    third <<= shift;
    return {third, (fourth << shift) + (third >> kLimbBits)};
  }

  Limbs modulus;
  Words minus_inverse;
};

}  // namespace psphunt::ifma
