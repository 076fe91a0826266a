// Arithmetic mod an odd m in Montgomery form, x·R mod m with R = 2^(bits of Word): three products and no division
// a multiplication (Montgomery, 1985). Word is u64 or u128; the tests also run it exhaustively at 8 bits.
#pragma once

#include <cassert>
#include <limits>

#include "arith/integer.hpp"

namespace psphunt {

template <typename Word>
struct WideProduct {
  Word high;
  Word low;
};

template <typename Word>
[[gnu::always_inline]] constexpr WideProduct<Word> wide_product(Word a, Word b) {
  if constexpr (sizeof(Word) <= sizeof(u64)) {
    const u128 product = u128{a} * b;
    return {static_cast<Word>(product >> std::numeric_limits<Word>::digits), static_cast<Word>(product)};
  } else {
    // A product of two words plus two words is at most (2^64 − 1)² + 2·(2^64 − 1) = 2^128 − 1: no sum overflows.
    const u128 low = u128{low_word(a)} * low_word(b);
    const u128 cross = u128{high_word(a)} * low_word(b) + high_word(low);
    const u128 middle = u128{low_word(a)} * high_word(b) + low_word(cross);
    return {u128{high_word(a)} * high_word(b) + high_word(cross) + high_word(middle),
            from_words(low_word(middle), low_word(low))};
  }
}

// 1/odd mod R. 3·odd xor 2 is right to five bits, and each Newton step doubles them.
template <typename Word>
[[gnu::always_inline]] constexpr Word word_inverse(Word odd) {
  auto inverse = static_cast<Word>((odd * 3) ^ 2);
  for (int bits = 5; bits < std::numeric_limits<Word>::digits; bits *= 2) {
    inverse = static_cast<Word>(inverse * (2 - odd * inverse));
  }
  return inverse;
}

// Every value lies in [0, m).
template <typename Word>
class Montgomery {
 public:
  Montgomery() = default;
  [[gnu::always_inline]] explicit Montgomery(Word modulus)
      : modulus_(modulus), inverse_(word_inverse(modulus)), one_(static_cast<Word>(0 - modulus) % modulus) {
    assert(modulus % 2 == 1 && modulus > 1);
  }

  [[nodiscard]] Word modulus() const { return modulus_; }
  [[nodiscard]] Word one() const { return one_; }
  [[nodiscard]] Word minus_one() const { return modulus_ - one_; }

  // Takes any x.
  [[nodiscard]] Word to_form(Word x) const {
    if constexpr (sizeof(Word) <= sizeof(u64)) {
      return static_cast<Word>(u128{x} * one_ % modulus_);
    } else {
      Word form = 0;
      for (int bit = bit_length(x) - 1; bit >= 0; --bit) form = add(add(form, form), (x >> bit) % 2 != 0 ? one_ : 0);
      return form;
    }
  }
  [[nodiscard, gnu::always_inline]] Word from_form(Word x) const { return reduce({0, x}); }

  [[nodiscard, gnu::always_inline]] Word add(Word a, Word b) const {
    const Word gap = modulus_ - b;  // a + b may overflow; a − gap is the same number mod m
    return subtract(a, gap);
  }
  // By a mask: a branch here would be mispredicted half of the time.
  [[nodiscard, gnu::always_inline]] Word subtract(Word a, Word b) const {
    return static_cast<Word>(a - b + (modulus_ & static_cast<Word>(Word{0} - Word{a < b})));
  }
  [[nodiscard, gnu::always_inline]] Word multiply(Word a, Word b) const { return reduce(wide_product(a, b)); }

  // The base and the result are in Montgomery form.
  [[nodiscard]] Word power(Word base, Word exponent) const {
    Word result = one_;
    for (; exponent != 0; exponent >>= 1) {
      result = multiply(result, exponent % 2 != 0 ? base : one_);
      base = multiply(base, base);
    }
    return result;
  }

  // Whether base^exponent ≡ 1. This base is not in Montgomery form.
  [[nodiscard]] bool power_is_one(Word base, Word exponent) const { return power(to_form(base), exponent) == one_; }

 private:
  // t/R mod m. With q = t/m mod R, t and q·m have the same low word, so (t − q·m)/R is the difference of their high
  // words. Both are below m, as t < m·R and q < R, so one addition of m brings it into [0, m).
  [[nodiscard, gnu::always_inline]] Word reduce(WideProduct<Word> t) const {
    assert(t.high < modulus_);
    return subtract(t.high, wide_product(static_cast<Word>(t.low * inverse_), modulus_).high);
  }

  Word modulus_ = 0;
  Word inverse_ = 0;
  Word one_ = 0;
};

}  // namespace psphunt
