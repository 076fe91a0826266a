// Batches of powers in Montgomery form. Several run in step, since a product takes longer to finish than to start.
// All is inlined, so that a caller compiled for a newer instruction set gets the benefit of it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "arith/montgomery.hpp"

namespace psphunt {

// A power of 2 starts from its exponent's leading bits, as a shift.
inline constexpr int kLeadingBits = 5;

// Below this, a power of 2 can take in `window` bits of its exponent by one shift, and needs no comparisons.
constexpr u64 lazy_modulus_limit(int window) { return u64{1} << (63 - (1 << window)); }

namespace detail {

// The shift multiplies by f <= 2^(2^window − 1), so 4·f·m <= 2^64. If 0 <= x < 2m, then t = x·(f·x) < m·2^64, so the
// high words of t and of q·m are both below m, and their difference plus m lies in (0, 2m) again.
template <std::size_t Lanes, int kWindow>
[[gnu::always_inline]] inline void lazy_powers_of_two(const u64* exponents, int bits, const u64* moduli, u64* out) {
  std::array<u64, Lanes> inverse;
  std::array<u64, Lanes> x;
  const int steps = (std::max(bits - kLeadingBits, 0) + kWindow - 1) / kWindow * kWindow;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < Lanes; ++i) {
    assert(moduli[i] < lazy_modulus_limit(kWindow));
    inverse[i] = word_inverse(moduli[i]);
    x[i] = low_word(from_words(u64{1} << (exponents[i] >> steps), 0) % moduli[i]);
  }
  const auto square = [&](std::size_t i, u64 shift) {
    const auto t = wide_product(x[i], x[i] << shift);
    x[i] = t.high + moduli[i] - wide_product(t.low * inverse[i], moduli[i]).high;
  };
  for (int bit = steps - kWindow; bit >= 0; bit -= kWindow) {
    if constexpr (kWindow == 2) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < Lanes; ++i) square(i, 0);
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Lanes; ++i) square(i, (exponents[i] >> bit) % (1 << kWindow));
  }
  // 2 is a unit, so x is not 0 mod m and the high word is not 0.
#pragma GCC unroll 8
  for (std::size_t i = 0; i < Lanes; ++i) out[i] = moduli[i] - wide_product(x[i] * inverse[i], moduli[i]).high;
}

template <std::size_t Lanes, typename Word>
[[gnu::always_inline]] inline void powers_of_two(const Word* exponents, int bits, const Word* moduli, Word* out) {
  std::array<Montgomery<Word>, Lanes> ring;
  std::array<Word, Lanes> x;
  for (std::size_t i = 0; i < Lanes; ++i) {
    ring[i] = Montgomery<Word>(moduli[i]);
    x[i] = ring[i].one();
  }
  for (int bit = bits - 1; bit >= 0; --bit) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Lanes; ++i) {
      const Word square = ring[i].multiply(x[i], x[i]);
      x[i] = ring[i].add(square, square & (Word{0} - ((exponents[i] >> bit) & 1)));
    }
  }
  for (std::size_t i = 0; i < Lanes; ++i) out[i] = ring[i].from_form(x[i]);
}

// Any base, two bits of the exponent at a time.
template <std::size_t Lanes, typename Word>
[[gnu::always_inline]] inline void windowed_powers(u64 base, const Word* exponents, int bits, const Word* moduli,
                                                   Word* out) {
  std::array<Montgomery<Word>, Lanes> ring;
  std::array<std::array<Word, 4>, Lanes> table;
  std::array<Word, Lanes> x;
  const int top = std::max(bits - 1, 0) / 2 * 2;
  const auto digit = [&](std::size_t i, int bit) { return static_cast<std::size_t>(exponents[i] >> bit) & 3; };
  for (std::size_t i = 0; i < Lanes; ++i) {
    ring[i] = Montgomery<Word>(moduli[i]);
    const Word form = ring[i].to_form(base);
    const Word square = ring[i].multiply(form, form);
    table[i] = {ring[i].one(), form, square, ring[i].multiply(square, form)};
    x[i] = table[i][digit(i, top)];
  }
  for (int bit = top - 2; bit >= 0; bit -= 2) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Lanes; ++i) x[i] = ring[i].multiply(x[i], x[i]);
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Lanes; ++i) x[i] = ring[i].multiply(x[i], x[i]);
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Lanes; ++i) x[i] = ring[i].multiply(x[i], table[i][digit(i, bit)]);
  }
  for (std::size_t i = 0; i < Lanes; ++i) out[i] = ring[i].from_form(x[i]);
}

template <std::size_t Lanes, typename Word>
[[gnu::always_inline]] inline void powers_in_step(u64 base, const Word* exponents, const Word* moduli, Word* out) {
  Word all_exponents = 0;
  Word all_moduli = 0;
  for (std::size_t i = 0; i < Lanes; ++i) {
    all_exponents |= exponents[i];
    all_moduli |= moduli[i];
  }
  const int bits = bit_length(all_exponents);
  if (base != 2) return windowed_powers<Lanes>(base, exponents, bits, moduli, out);
  if constexpr (sizeof(Word) == sizeof(u64)) {
    if (all_moduli < lazy_modulus_limit(2)) return lazy_powers_of_two<Lanes, 2>(exponents, bits, moduli, out);
    if (all_moduli < lazy_modulus_limit(1)) return lazy_powers_of_two<Lanes, 1>(exponents, bits, moduli, out);
  }
  powers_of_two<Lanes>(exponents, bits, moduli, out);
}

}  // namespace detail

// out[i] = base^exponents[i] mod moduli[i], for any odd moduli from 3 up.
template <typename Word>
[[gnu::always_inline]] inline void montgomery_powers(u64 base, const Word* exponents, const Word* moduli, Word* out,
                                                     std::size_t count) {
  constexpr std::size_t kLanes = sizeof(Word) == sizeof(u64) ? 4 : 2;
  std::size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) detail::powers_in_step<kLanes>(base, exponents + i, moduli + i, out + i);
  for (; i < count; ++i) detail::powers_in_step<1>(base, exponents + i, moduli + i, out + i);
}

}  // namespace psphunt
