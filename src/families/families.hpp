// The families of docs/craft.md: products of two or three primes k·x ± 1, with congruences on x that make a test likely
// or sure to pass them.
#pragma once

#include <gmpxx.h>

#include <vector>

#include "arith/integer.hpp"

namespace psphunt::families {

// No crafted number is longer.
inline constexpr u64 kMostBits = 8192;

// The prime k·x + sign.
struct Factor {
  [[nodiscard]] mpz_class at(const mpz_class& x) const { return k * x + sign; }
  // The residue of x for which this odd prime divides it; the prime itself if there is none.
  [[nodiscard]] u64 root_mod(u64 prime) const;
  bool operator==(const Factor&) const = default;

  u64 k = 1;
  i64 sign = 1;
};

// A congruence lists no residue from here up, so that of a larger modulus is incomplete.
inline constexpr u64 kResidueLimit = 1 << 12;

struct Congruence {
  [[nodiscard]] double share() const {
    return static_cast<double>(residues.size()) / static_cast<double>(std::min(modulus, kResidueLimit));
  }

  u64 modulus = 0;
  std::vector<u64> residues = {};  // those that x may have
};

struct Family {
  [[nodiscard]] mpz_class number_at(const mpz_class& x) const;
  // Whether its members are (x + 1)(k·x + 1).
  [[nodiscard]] bool is_pair_of_ratio(u64 k) const { return factors == std::vector<Factor>{{1, 1}, {k, 1}}; }

  std::vector<Factor> factors;  // ascending
  int twos = 1;                 // the exponent of 2 in x
  // The first is mod 16, and the others are mod odd primes; those that exclude most for their size come first.
  std::vector<Congruence> congruences = {};
  double chance = 1;  // that a member whose factors are prime passes; an estimate, which never changes what is true
  // How much likelier the factors are to be prime than random numbers, for an x that meets the congruences.
  double prime_boost = 1;
};

// None if no construction is known. Without any test, every product passes.
std::vector<Family> families_for(const Criterion& criterion);

}  // namespace psphunt::families
