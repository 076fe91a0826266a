// Screens n by every condition before it seeks the factors, which cost the most.
#include "primality/confirm.hpp"

#include <algorithm>

#include "arith/big.hpp"
#include "criteria/conditions.hpp"
#include "primality/factor.hpp"

namespace psphunt {
namespace {

std::vector<u128> factors_given(u128 n, std::span<const u64> known_primes) {
  std::vector<u128> factors;
  for (const u64 prime : known_primes) {
    if (prime < 2 || n % prime != 0 || !is_proved_prime(prime)) continue;
    for (; n % prime == 0; n /= prime) factors.push_back(prime);
  }
  for (const u128 prime : prime_factors(n)) factors.push_back(prime);
  std::ranges::sort(factors);
  return factors;
}

}  // namespace

std::optional<Pseudoprime> confirm(const Criterion& criterion, u128 n, std::span<const u64> known_primes) {
  if (n < kLeastComposite) return std::nullopt;
  const std::optional<Passed> passed = screen(criterion, to_big(n));
  if (!passed) return std::nullopt;
  std::vector<u128> factors = factors_given(n, known_primes);
  if (factors.size() < 2 || !admits_factors(criterion, n, factors)) return std::nullopt;
  return Pseudoprime{n, std::move(factors), passed->with_bases, passed->lucas};
}

}  // namespace psphunt
