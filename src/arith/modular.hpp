// Remainders and linear congruences, one at a time.
#pragma once

#include <optional>
#include <utility>

#include "arith/integer.hpp"

namespace psphunt {

// These skip the library call for a 128-bit division where the operands are short.
inline u64 remainder_of(u128 n, u64 m) { return high_word(n) == 0 ? low_word(n) % m : low_word(n % m); }
inline u128 quotient_of(u128 n, u128 d) { return high_word(n | d) == 0 ? low_word(n) / low_word(d) : n / d; }

inline u64 negated(u64 residue, u64 m) { return residue == 0 ? 0 : m - residue; }
inline u64 product_mod(u64 a, u64 b, u64 m) { return remainder_of(u128{a} * b, m); }

// The least d >= 0 with start + d ≡ residue, for residue < modulus.
inline u64 distance_to_residue(u128 start, u64 residue, u64 modulus) {
  const u64 remainder = remainder_of(start, modulus);
  return residue - remainder + (residue < remainder ? modulus : 0);
}

// A fixed modulus from 2 to 2^32 − 1, for remainders without a division.
class SmallModulus {
 public:
  explicit SmallModulus(u32 modulus) : modulus_(modulus), reciprocal_(kMaxU64 / modulus + 1) {}

  [[nodiscard]] u32 value() const { return modulus_; }

  // reciprocal·m = 2^64 + e with 0 <= e < m. The low word of reciprocal·n is (2^64·(n mod m) + n·e)/m, and n·e < 2^64.
  [[nodiscard]] u32 of_short(u32 n) const { return static_cast<u32>(high_word(u128{reciprocal_ * n} * modulus_)); }

  // The estimate of the quotient exceeds n/m by n·e/(m·2^64) < 1, so its floor is right or one too large.
  [[nodiscard]] u32 of(u128 n) const {
    if (high_word(n) != 0) return static_cast<u32>(n % modulus_);
    const auto rest = static_cast<i64>(low_word(n) - high_word(u128{low_word(n)} * reciprocal_) * modulus_);
    return static_cast<u32>(rest < 0 ? rest + modulus_ : rest);
  }

  // n/m mod 1 in 64 binary places, rounded up, for n < m. The product n·reciprocal exceeds that by n·e/m.
  [[nodiscard]] u64 fraction(u32 n) const {
    const u64 excess = n * (reciprocal_ * modulus_);
    const u64 estimate = high_word(u128{excess} * reciprocal_);
    return n * reciprocal_ - estimate + (static_cast<i64>(excess - estimate * modulus_) < 0 ? 1 : 0);
  }

 private:
  u32 modulus_;
  u64 reciprocal_;
};

// The integers that are `least` mod `period`.
struct ResidueClass {
  u64 least;
  u64 period;
};

// The solutions of a·x ≡ b (mod m), for a, b < m < 2^63, by Euclid's algorithm.
inline std::optional<ResidueClass> solve_congruence(u64 a, u64 b, u64 m) {
  // Throughout, a·x ≡ r and a·next_x ≡ next_r. Neither x exceeds m in size, and the last next_x is ±m/gcd.
  u64 r = m;
  u64 next_r = a;
  i64 x = 0;
  i64 next_x = 1;
  while (next_r != 0) {
    const u64 quotient = r / next_r;
    r = std::exchange(next_r, r % next_r);
    x = std::exchange(next_x, x - static_cast<i64>(quotient) * next_x);
  }
  if (b % r != 0) return std::nullopt;
  const auto period = static_cast<u64>(next_x < 0 ? -next_x : next_x);
  return ResidueClass{product_mod(static_cast<u64>(x < 0 ? x + static_cast<i64>(period) : x), b / r, period), period};
}

}  // namespace psphunt
