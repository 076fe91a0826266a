// A routine's answers: for one number, with the reason, and for many at once.
#include "tasks/verify/routine.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "arith/big.hpp"
#include "arith/lists.hpp"
#include "criteria/base_table.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "criteria/lucas_rules.hpp"
#include "model/wording.hpp"
#include "primality/base_divisors.hpp"
#include "primality/composites.hpp"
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

std::optional<std::size_t> rung_covering(const Routine& routine, u128 n) {
  const auto rung = std::ranges::partition_point(routine.rungs, [n](const Rung& one) { return one.range.to < n; });
  // A first rung starts at 3 at the earliest, but its trial division settles 2 as well.
  if (n < 2 || rung == routine.rungs.end() || (n == 2 ? 3 : n) < rung->range.from) return std::nullopt;
  return rung - routine.rungs.begin();
}

std::optional<std::size_t> rung_covering(const Routine& routine, const mpz_class& n) {
  return fits_u128(n) ? rung_covering(routine, to_u128(n)) : std::nullopt;
}

// The real routine would read beyond its table, and so may say anything.
bool leaves_table(const Routine& routine, const Rung& rung, u128 n) {
  return rung.criterion.table && !rung.criterion.table->row_of(n) && meets_test(routine, rung, n);
}

std::string_view deciding_step(const Routine& routine, const Rung& rung, u128 n) {
  if (meets_test(routine, rung, n) && rung.has_test()) return "the test";
  const Rung without_exceptions{rung.range, rung.criterion};
  const bool is_excepted = !meets_test(routine, rung, n) && meets_test(routine, without_exceptions, n);
  return is_excepted ? "an exception" : "the trial division";
}

}  // namespace

Rung checked(Rung rung) {
  Criterion& criterion = rung.criterion;
  rung.range = checked(rung.range);
  if (rung.has_test() || !criterion.bases.empty() || criterion.table) criterion = checked(std::move(criterion));
  if (!rung.includes_even) criterion.trial_limit = std::max<u64>(criterion.trial_limit, 2);
  sort_distinct(rung.exceptions);

  if (criterion.test == Test::carmichael || criterion.test == Test::even || limits_factors(criterion))
    throw InputError("a rung needs a test that a routine can run");
  if (criterion.lucas && criterion.lucas->parameters.jacobi != 0 && !rung.only_lucas_domain)
    throw InputError("a rung that asks for one symbol (D/n) would reject half of all primes");
  if (std::ranges::any_of(rung.shapes, [](u64 k) { return k < 2; })) throw InputError("a shape needs a k of 2 or more");
  if (criterion.table && high_word(rung.range.to) != 0) throw InputError(rung.origin, "takes only n below 2^64", " ");
  if (!rung.has_test() && rung.range.to >> 32 != 0) throw InputError("a rung without a test must end by 2^32");
  return rung;
}

Routine checked(Routine routine) {
  if (routine.rungs.empty()) throw InputError("a routine needs a rung");
  sort_distinct(routine.further_trial_primes);
  for (const u64 n : routine.further_trial_primes) {
    if (!is_proved_prime(n)) throw InputError(fmt::format("{} is among the trial primes, and is no prime", n));
  }
  for (std::size_t i = 0; i < routine.rungs.size(); ++i) {
    Rung& rung = routine.rungs[i];
    if (rung.origin.empty()) rung.origin = fmt::format("the hash of rung {}", i + 1);
    rung = checked(std::move(rung));
    if (i > 0 && (rung.range.from == 0 || rung.range.from - 1 != routine.rungs[i - 1].range.to))
      throw InputError(fmt::format("rung {} does not begin where the one before it ends", i + 1));
  }
  return routine;
}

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
  return screen(rung.criterion, to_big(n)).has_value();
}

std::vector<u128> primes_of_parameters(const Rung& rung) {
  const std::optional<LucasCriterion>& lucas = rung.criterion.lucas;
  if (!lucas || lucas->parameters.rule != LucasRule::fixed) return {};
  const LucasSequence sequence = sequence_at(lucas->parameters, 0);
  std::vector<u128> primes = prime_factors(to_u128(abs(mpz_class(sequence.q) * sequence.discriminant())));
  std::erase_if(primes, [&](u128 prime) { return prime == 2 || !rung.range.contains(prime); });
  sort_distinct(primes);
  return primes;
}

// Any other prime passes every test, and has no shape.
std::optional<std::vector<u128>> rejected_primes(const Routine& routine, const Rung& rung,
                                                 const ShouldStop& should_stop) {
  std::vector<u128> primes = rung.only_lucas_domain ? std::vector<u128>() : primes_of_parameters(rung);
  if (rung.criterion.zero_base == ZeroBase::fail) {
    const auto dividing = primes_dividing_bases(rung.criterion, rung.range, should_stop);
    if (!dividing) return std::nullopt;
    primes.insert(primes.end(), dividing->begin(), dividing->end());
  }
  for (const u128 n : rung.exceptions) {
    if (rung.range.contains(n) && is_proved_prime(n)) primes.push_back(n);
  }
  std::erase_if(primes, [&](u128 prime) { return is_trial_prime(routine, rung, prime); });
  sort_distinct(primes);
  return primes;
}

RoutineAnswer answer_of(const Routine& routine, const mpz_class& n) {
  const std::optional<std::size_t> index = rung_covering(routine, n);
  if (!index) return {std::nullopt, index, "its rungs cover only " + describe(routine.range())};
  const Rung& rung = routine.rungs[*index];
  const u128 number = to_u128(n);
  if (leaves_table(routine, rung, number)) {
    return {std::nullopt, index, fmt::format("the hash of rung {} names no row of its table", *index + 1)};
  }
  return {calls_prime(routine, rung, number), index,
          fmt::format("by {} of rung {}", deciding_step(routine, rung, number), *index + 1)};
}

Inquiry inquiry_under(const Routine& routine, const mpz_class& n, Inquiry inquiry) {
  const Criterion no_test{Test::none, {}};
  const std::optional<std::size_t> index = rung_covering(routine, n);
  const Criterion& asked = index ? routine.rungs[*index].criterion : no_test;
  const std::optional<std::size_t> row = asked.table ? asked.table->row_of(to_u128(n)) : std::nullopt;
  inquiry.criterion = row ? criterion_of_row(asked, *row) : without_table(asked).value_or(no_test);
  if (const std::optional<LucasCriterion>& lucas = inquiry.criterion.lucas) {
    inquiry.lucas_parameters.at(static_cast<std::size_t>(lucas->test)) = lucas->parameters;
  }
  return inquiry;
}

std::vector<u128> keep_composites_called_prime(std::vector<u128>& numbers, const Routine& routine) {
  std::vector<u128> unanswered;
  std::vector<std::vector<u128>> by_rung(routine.rungs.size());
  for (const u128 n : numbers) {
    if (n < kLeastComposite) continue;
    const std::optional<std::size_t> index = rung_covering(routine, n);
    (index && !leaves_table(routine, routine.rungs[*index], n) ? by_rung[*index] : unanswered).push_back(n);
  }
  std::vector<u128> fooling;
  for (std::size_t i = 0; i < by_rung.size(); ++i) {
    // The powers go first: in batches they cost less than the trial division, and they leave next to nothing.
    keep_passing(by_rung[i], routine.rungs[i].criterion);
    keep_composites(by_rung[i]);
    std::ranges::copy_if(by_rung[i], std::back_inserter(fooling),
                         [&](u128 n) { return meets_test(routine, routine.rungs[i], n); });
  }
  std::ranges::sort(fooling);
  std::erase_if(numbers, [&](u128 n) { return !std::ranges::binary_search(fooling, n); });
  return unanswered;
}

}  // namespace psphunt
