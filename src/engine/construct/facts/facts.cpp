#include "engine/construct/facts/facts.hpp"

#include <algorithm>
#include <cassert>

#include "arith/lists.hpp"
#include "criteria/conditions.hpp"
#include "primality/base_factors.hpp"

namespace psphunt::construct {
namespace {

// Euclid's algorithm on the exponents. If both are powers of one integer, it ends in the greatest such.
std::optional<u64> common_root(u64 a, u64 b) {
  while (a != 1) {
    if (b % a != 0) return std::nullopt;
    b /= a;
    if (b < a) std::swap(a, b);
  }
  return b;
}

PerfectPower as_perfect_power(u64 n) {
  const mpz_class big = n;
  mpz_class root;
  u64 exponent = bit_length(n);
  while (mpz_root(root.get_mpz_t(), big.get_mpz_t(), exponent) == 0) --exponent;
  return {n, root.get_ui(), exponent};
}

}  // namespace

Facts::Facts(const Criterion& criterion) {
  const Implications implied = implications_of(criterion);
  assert(!implied.fermat_bases.empty() || implied.lucas);
  korselt = implied.korselt;
  signatures = implied.signatures;
  characters = implied.characters;
  odd_only = implied.odd_only;
  trial_limit = implied.trial_limit;
  fewest_factors = implied.fewest_factors;
  most_factors = implied.most_factors;
  bases.assign(implied.fermat_bases.begin(), implied.fermat_bases.end());
  lucas = implied.lucas;
  rank_signatures = implied.rank_signatures;
  if (bases.empty()) return;
  u64 common = bases.front();
  for (const u64 base : bases) {
    if (base % 2 == 0) odd_only = true;
    const std::optional<u64> root = common_root(common, base);
    common = root.value_or(common);
    if (!root && !partner) partner = base;
    for (const u128 prime : factors_of_base(base)) base_primes.push_back(low_word(prime));
  }
  common_base = as_perfect_power(common);
  sort_distinct(base_primes);
}

bool Facts::square_is_ruled_out(u64 prime) const {
  return has_base_2() && kWieferichTestedBelow <= prime && prime < kWieferichKnownBelow;
}

}  // namespace psphunt::construct
