// Works out what follows from the bases, and lists the least products that a limit on the factors needs.
#include "engine/construct/facts/facts.hpp"

#include <cassert>

#include "arith/lists.hpp"
#include "criteria/conditions.hpp"
#include "engine/construct/orders/order_finder.hpp"
#include "primality/base_divisors.hpp"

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

Facts::Facts(const Criterion& criterion) : Implications(implications_of(criterion)) {
  assert(!bases.empty() || lucas);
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

FactorLimit::FactorLimit(const Facts& facts, const std::function<OrderFinder()>& primes)
    : fewest_(facts.fewest_factors), most_(facts.most_factors) {
  const auto needs_more = [this] { return least_products_.size() + 1 < fewest_ && least_products_.back() != kMaxU128; };
  if (!needs_more()) return;
  OrderFinder finder = primes();
  for (const PrimeBlock* block = nullptr; needs_more() && (block = finder.next()) != nullptr;) {
    for (std::size_t i = 0; i < block->size(); ++i) {
      for (bool usable = block->lambdas[i] != 0; usable && needs_more(); usable = block->squarable[i] != 0) {
        least_products_.push_back(saturating_product(least_products_.back(), block->primes[i]));
      }
    }
  }
}

}  // namespace psphunt::construct
