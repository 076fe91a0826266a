#include "engine/construct/tree/primes_by_order.hpp"

#include <algorithm>
#include <numeric>

#include "arith/big.hpp"
#include "arith/lists.hpp"
#include "engine/construct/stop.hpp"
#include "primality/factor.hpp"

namespace psphunt::construct {

PrimesByOrder::PrimesByOrder(const PerfectPower& base)
    : term_([root = base.root](u64 index) -> mpz_class {
        mpz_class power;
        mpz_ui_pow_ui(power.get_mpz_t(), root, index);
        return power - 1;
      }),
      exponent_(base.exponent) {}

PrimesByOrder::PrimesByOrder(LucasSequence sequence)
    : term_([sequence](u64 index) -> mpz_class { return abs(lucas_u(sequence, index)); }) {}

// The part of a term that is made of the primes which divide no earlier one.
mpz_class PrimesByOrder::primitive_part(u64 order) const {
  mpz_class part = term_(order);
  for (const u128 prime : prime_factors(order)) {
    mpz_class shared = term_(order / low_word(prime));
    while ((shared = gcd(shared, part)) != 1) part /= shared;
  }
  return part;
}

std::vector<u128> PrimesByOrder::list_primes(u64 order, const StopFlag& stop) const {
  std::vector<u128> primes;
  for (u64 root_order = order; root_order <= order * exponent_; root_order += order) {
    if (root_order / std::gcd(root_order, exponent_) != order) continue;
    for (const mpz_class& prime : all_prime_factors(primitive_part(root_order), [&stop] { throw_if_stopped(stop); })) {
      if (fits_u128(prime)) primes.push_back(to_u128(prime));
    }
  }
  sort_distinct(primes);
  return primes;
}

const std::vector<u128>& PrimesByOrder::of_order(u64 order, const StopFlag& stop) {
  Entry& entry = entries_.at(order);
  std::call_once(entry.listed, [&] { entry.primes = list_primes(order, stop); });
  return entry.primes;
}

}  // namespace psphunt::construct
