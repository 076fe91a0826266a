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
  const std::vector<Condition> conditions = conditions_of(criterion);
  const mpz_class big = to_big(n);
  Passed passed;
  for (const Condition& condition : conditions) {
    const std::optional<Passed> tests = std::visit([&](const auto& kind) { return kind.screen(big); }, condition);
    if (!tests) return std::nullopt;
    passed.with_bases |= tests->with_bases;
    passed.lucas |= tests->lucas;
  }
  std::vector<u128> factors = factors_given(n, known_primes);
  if (factors.size() < 2) return std::nullopt;
  for (const Condition& condition : conditions) {
    if (!std::visit([&](const auto& kind) { return kind.admits(n, factors); }, condition)) return std::nullopt;
  }
  return Pseudoprime{n, std::move(factors), passed.with_bases, passed.lucas};
}

}  // namespace psphunt
