// GMP, the plain reference for all arithmetic here: conversions, and the calls that its C++ interface lacks.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "arith/integer.hpp"

namespace psphunt {

inline mpz_class to_big(u128 n) {
  return high_word(n) == 0 ? mpz_class(low_word(n)) : mpz_class((mpz_class(high_word(n)) << 64) + low_word(n));
}

inline bool fits_u128(const mpz_class& n) { return n >= 0 && mpz_sizeinbase(n.get_mpz_t(), 2) <= 128; }

// Requires fits_u128(n).
inline u128 to_u128(const mpz_class& n) {
  return from_words(mpz_getlimbn(n.get_mpz_t(), 1), mpz_getlimbn(n.get_mpz_t(), 0));
}

inline bool is_even(const mpz_class& n) { return mpz_even_p(n.get_mpz_t()) != 0; }
inline u64 bit_length(const mpz_class& n) { return mpz_sizeinbase(n.get_mpz_t(), 2); }
inline double bits_in(const mpz_class& n) { return static_cast<double>(bit_length(n)); }

// For n > 0, however far beyond a double.
inline double log2_of(const mpz_class& n) {
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, n.get_mpz_t());
  return std::log2(mantissa) + static_cast<double>(exponent);
}

// The exponent of 2 in n > 0.
inline u64 twos_in(const mpz_class& n) { return mpz_scan1(n.get_mpz_t(), 0); }

// Divides n by the divisor as often as it can, and gives how often.
inline u64 divide_out(mpz_class& n, const mpz_class& divisor) {
  return mpz_remove(n.get_mpz_t(), n.get_mpz_t(), divisor.get_mpz_t());
}

inline mpz_class power_mod(const mpz_class& base, const mpz_class& exponent, const mpz_class& modulus) {
  mpz_class power;
  mpz_powm(power.get_mpz_t(), base.get_mpz_t(), exponent.get_mpz_t(), modulus.get_mpz_t());
  return power;
}

// A Range of any size.
struct BigRange {
  [[nodiscard]] bool contains(const mpz_class& n) const { return from <= n && (!to || n <= *to); }

  mpz_class from;
  std::optional<mpz_class> to = std::nullopt;  // nothing if it has no end
};

inline BigRange to_big(Range range) { return {to_big(range.from), to_big(range.to)}; }

inline std::optional<BigRange> common_part(const BigRange& a, const BigRange& b) {
  const BigRange part{std::max(a.from, b.from), a.to && b.to ? std::min(a.to, b.to) : std::max(a.to, b.to)};
  return part.contains(part.from) ? std::optional(part) : std::nullopt;
}

}  // namespace psphunt
