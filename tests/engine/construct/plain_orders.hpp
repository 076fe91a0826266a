// What the construct tests compare with: orders by factoring and GMP.
#pragma once

#include <algorithm>
#include <numeric>
#include <primesieve.hpp>
#include <random>

#include "arith/big.hpp"
#include "criteria/names.hpp"
#include "engine/construct/context.hpp"
#include "primality/factor.hpp"

namespace psphunt::testing {

inline std::vector<u64> primes_between(u64 first, u64 last) {
  std::vector<u64> primes;
  primesieve::generate_primes(first, last, &primes);
  return primes;
}

// The lcm of the bases' orders mod a prime, or 0 if it divides one.
inline u64 plain_lambda(const std::vector<u64>& bases, u64 prime) {
  if (std::ranges::any_of(bases, [prime](u64 base) { return base % prime == 0; })) return 0;
  u64 lambda = prime - 1;
  for (const u128 factor : prime_factors(prime - 1)) {
    const u64 shorter = lambda / low_word(factor);
    if (std::ranges::all_of(bases, [&](u64 base) { return power_mod(base, shorter, prime) == 1; })) lambda = shorter;
  }
  return lambda;
}

inline construct::Signs jacobi_signs(const std::vector<u64>& bases, u128 x) {
  construct::Signs signs = 0;
  for (std::size_t i = 0; i < bases.size(); ++i)
    signs |= (mpz_ui_kronecker(bases[i], to_big(x).get_mpz_t()) == -1 ? 1U : 0U) << i;
  return signs;
}

inline construct::PrimeOrder order_of(const construct::Context& context, u64 prime) {
  construct::OrderFinder finder = context.orders(prime, prime);
  return (*finder.next())[0];
}

// Small primes, composites, perfect powers, products of one another, odd ones alone, and huge ones.
inline std::vector<u64> random_bases(std::mt19937_64& random) {
  std::vector<u64> bases;
  const u64 style = random() % 6;
  for (u64 count = 1 + random() % 4; count != 0; --count) {
    const u64 small = 2 + random() % (style == 0 ? 8 : 40);
    u64 base = small;
    if (style == 2) base = 2 * small + 1;
    if (style == 3 && !bases.empty()) base = bases.back() % 50 * (random() % 2 == 0 ? bases.back() % 50 : small);
    if (style == 4) base = random() >> random() % 56;
    if (style == 5) base = small * (1 + random() % 1000) * (1 + random() % 9) * (1 + random() % 9);
    bases.push_back(std::max<u64>(base, 2));
  }
  std::ranges::sort(bases);
  bases.erase(std::unique(bases.begin(), bases.end()), bases.end());
  return bases;
}

inline Job construct_job(Criterion criterion, Range range, std::string tuning = "") {
  return {std::move(criterion), range, EngineKind::construct, PrimeRule::proof, std::move(tuning)};
}

// As conjectured (OEIS A014233).
inline constexpr u128 kPsi14 = u128{54'786'377'365'501} * 109'572'754'731'001;

inline Job psi14_job(std::string tuning = "") {
  return construct_job({Test::strong, first_primes(14)}, {1, kPsi14}, std::move(tuning));
}

}  // namespace psphunt::testing
