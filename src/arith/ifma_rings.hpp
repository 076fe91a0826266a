// Modular arithmetic on the 52- and 64-bit multipliers of AVX-512, which Highway does not offer. W is 2^52, and
// u = 2^−53 is the most that one rounding of a double costs. Include this where those instructions are enabled.
//
// Two rings keep a residue in one word, and serve powers of 2. Each gives 2^s for s below 2^kLeadingBits, a square,
// a square times 2^s for s below 2^kWindowBits, and at the end the least residue.
#pragma once

#include <immintrin.h>

#include "arith/integer.hpp"

namespace psphunt::ifma {

using Words = u64 __attribute__((vector_size(64)));
using Reals = __m512d;

inline constexpr int kLimbBits = 52;
inline constexpr u64 kLimbMask = (u64{1} << kLimbBits) - 1;

// Each takes x and y mod W, and adds the low or the high limb of their product to a sum.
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

// x·2^shift for x ≠ 0, by an addition to the exponent field.
[[gnu::always_inline]] inline Reals scaled(Reals x, Words shift) { return Reals(Words(x) + (shift << 52)); }

[[gnu::always_inline]] inline Reals to_reals(Words signed_words) { return _mm512_cvtepi64_pd(__m512i(signed_words)); }
[[gnu::always_inline]] inline Words nearest_words(Reals x) { return Words(_mm512_cvtpd_epi64(x)); }

// Eleven operations a squaring, with quotients from doubles. One quotient would be too long for a double, so two are
// taken in turn. The words are signed, and the products wrap round mod 2^64, which is harmless where the true result
// fits.
//
// Range. Let 2^25 <= m <= 2^58 − 2^46 and |x| <= m/2 + m/2^14, so that |x| < 2^57.
//  - The first quotient q leaves y = x² − q·m. Rounding x, by at most 8, adds 2^61 to |y|; rounding the square, 2^60;
//    rounding m, by at most 16, and the last product, by at most 4, a little over 2^60 each; the reciprocal, 2^61; and
//    making q whole, 2^57. So |y| < 2^63: it fits. The same roundings cost at most 6u·x² + m/2, so |y| < 2^6·m too.
//  - The second quotient, of y·2^s with s < 32, is below 2^37. Four roundings change it by less than 2^−14, so the
//    remainder is in range again.
//  - The start, 2^s for s < 64, has two roundings in its quotient, and so is within m/2 + 2^11: in range too.
struct QuotientRing {
  static constexpr int kLeadingBits = 6;
  static constexpr int kWindowBits = 5;

  [[gnu::always_inline]] void set_modulus(Words odd) {
    modulus = odd;
    reciprocal = 1 / to_reals(odd);
  }

  [[nodiscard, gnu::always_inline]] Words power_of_two(Words shift) const {
    return ((Words{} + 1) << shift) - nearest_words(scaled(reciprocal, shift)) * modulus;
  }

  [[nodiscard, gnu::always_inline]] Words square(Words x) const {
    const Words y = rough_square(x);
    return y - nearest_words(to_reals(y) * reciprocal) * modulus;
  }

  [[nodiscard, gnu::always_inline]] Words square(Words x, Words shift) const {
    const Words y = rough_square(x);
    return (y << shift) - nearest_words(to_reals(y) * scaled(reciprocal, shift)) * modulus;
  }

  [[nodiscard, gnu::always_inline]] Words least_residue(Words x) const { return x + modulus < x ? x + modulus : x; }

  [[nodiscard, gnu::always_inline]] Words rough_square(Words x) const {
    const Reals real = to_reals(x);
    return x * x - nearest_words(real * real * reciprocal) * modulus;
  }

  Words modulus;
  Reals reciprocal;
};

// Longer moduli, in Montgomery form with R = W, in nine products a squaring. One step of Montgomery's clears the low
// limb, and an estimated quotient the top; the result is small, so the products between them are needed only mod 2^64.
//
// Range. Let 2^45 <= m < 2^61 and 0 <= x < 7m.
//  - With q = x²/m mod W, y = (x² − q·m)/W is an integer, and t − m < y <= t for t = x²/W.
//  - The estimate e of t/m is rounded down throughout. Cutting x to 52 bits costs it under 14·2^12/W, cutting the
//    square under 2^24/m, the reciprocal under 2^−15 + 49·m²·2^−52·2^−76·(1 + 2^−16) < 0.77, and its own floor under 1.
//  - So y − e·m + m lies between 0 and 2.8·m, and twice that is below 7m again.
struct MontgomeryRing {
  static constexpr int kLeadingBits = 5;
  static constexpr int kWindowBits = 1;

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

  [[nodiscard, gnu::always_inline]] Words square(Words x, Words shift) const { return square(x) << shift; }

  // x/W mod m: x/W is below m, and the difference above −m.
  [[nodiscard, gnu::always_inline]] Words least_residue(Words x) const {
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
