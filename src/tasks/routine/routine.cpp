#include "tasks/routine/routine.hpp"

#include <algorithm>
#include <set>

#include "arith/big.hpp"
#include "criteria/conditions.hpp"
#include "criteria/lucas_rules.hpp"
#include "primality/base_divisors.hpp"
#include "primality/factor.hpp"

namespace psphunt {
namespace {

bool has_shape(u64 k, u128 n) {
  const u128 a = square_root(n / k);
  return n % (a + 1) == 0 && n / (a + 1) == k * a + 1;
}

bool is_trial_prime(const Routine& routine, const Rung& rung, u128 n) {
  return n <= rung.criterion.trial_limit ? is_proved_prime(n)
                                         : std::ranges::binary_search(routine.further_trial_primes, n);
}

}  // namespace

bool is_turned_away(const Routine& routine, const Rung& rung, u128 n) {
  return std::ranges::any_of(routine.further_trial_primes, [n](u64 prime) { return n % prime == 0; }) ||
         std::ranges::binary_search(rung.exceptions, n) ||
         std::ranges::any_of(rung.shapes, [n](u64 k) { return has_shape(k, n); });
}

bool meets_test(const Routine& routine, const Rung& rung, u128 n) {
  return !has_factor_up_to(rung.criterion.trial_limit, n) && !is_turned_away(routine, rung, n);
}

bool calls_prime(const Routine& routine, const Rung& rung, u128 n) {
  if (!meets_test(routine, rung, n)) return is_trial_prime(routine, rung, n);
  return std::ranges::all_of(conditions_of(rung.criterion), [big = to_big(n)](const Condition& condition) {
    return std::visit([&](const auto& kind) { return kind.screen(big).has_value(); }, condition);
  });
}

std::optional<std::vector<u128>> special_primes(const Rung& rung, const ShouldStop& should_stop) {
  const auto dividing = primes_dividing_bases(rung.criterion, rung.range, should_stop);
  if (!dividing) return std::nullopt;
  std::set<u128> primes(dividing->begin(), dividing->end());
  const std::optional<LucasCriterion>& lucas = rung.criterion.lucas;
  if (lucas && lucas->parameters.rule == LucasRule::fixed) {
    const LucasSequence sequence = sequence_at(lucas->parameters, 0);
    for (const u128 prime : prime_factors(to_u128(abs(mpz_class(sequence.q) * sequence.discriminant())))) {
      if (rung.range.contains(prime)) primes.insert(prime);
    }
  }
  return std::vector(primes.begin(), primes.end());
}

}  // namespace psphunt
