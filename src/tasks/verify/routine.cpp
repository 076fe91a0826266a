// A routine's answers: for one number, with the reason, and for many at once.
#include "tasks/verify/routine.hpp"

#include <fmt/format.h>
#include <primesieve.hpp>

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

// For u128 and mpz_class.
template <class Number>
bool has_further_factor_or_shape(const Routine& routine, const Rung& rung, const Number& n, auto root_of) {
  const auto has_shape = [&](u64 k) {
    const Number a = root_of(n / k);
    return n % (a + 1) == 0 && n / (a + 1) == k * a + 1;
  };
  return std::ranges::any_of(routine.further_trial_primes, [&](u64 prime) { return n % prime == 0; }) ||
         std::ranges::any_of(rung.shapes, has_shape);
}

bool is_trial_prime(const Routine& routine, const Rung& rung, u128 n) {
  return n <= rung.criterion.trial_limit ? is_proved_prime(n)
                                         : std::ranges::binary_search(routine.further_trial_primes, n);
}

std::optional<std::size_t> rung_covering(const Routine& routine, u128 n) {
  const auto rung = std::ranges::partition_point(routine.rungs, [n](const Rung& one) { return one.range.to < n; });
  // A first rung starts at 3 at the earliest, but its trial division settles 2 as well.
  if (n < 2 || rung == routine.rungs.end() || rung->begins_high() || (n == 2 ? 3 : n) < rung->range.from)
    return std::nullopt;
  return rung - routine.rungs.begin();
}

std::optional<std::size_t> rung_covering(const Routine& routine, const mpz_class& n) {
  if (fits_u128(n)) return rung_covering(routine, to_u128(n));
  const auto rung =
      std::ranges::find_if(routine.rungs, [&](const Rung& one) { return whole_range_of(one).contains(n); });
  return rung == routine.rungs.end() ? std::nullopt : std::optional<std::size_t>(rung - routine.rungs.begin());
}

// For n from 2^128 up.
RoutineAnswer high_answer_of(const Routine& routine, std::size_t index, const mpz_class& n) {
  constexpr u64 kLongestTrialDivision = 1 << 26;
  const Rung& rung = routine.rungs[index];
  const u64 limit = std::min(rung.criterion.trial_limit, kLongestTrialDivision);
  primesieve::iterator primes(0, limit);
  for (u64 prime = primes.next_prime(); prime <= limit; prime = primes.next_prime()) {
    if (n % prime == 0) return {false, index, fmt::format("by the trial division of rung {}", index + 1)};
  }
  const bool is_called_prime = calls_rough_number_prime(routine, rung, n);
  if (is_called_prime && rung.criterion.trial_limit > kLongestTrialDivision)
    return {std::nullopt, index, "its trial division is too long to follow above 2^128"};
  return {is_called_prime, index, fmt::format("by rung {}", index + 1)};
}

mpz_class high_bound_of(const std::string& digits) {
  mpz_class bound;
  if (bound.set_str(digits, 10) != 0 || bound < to_big(kMaxU128) + 1)
    throw InputError("the high range of a rung needs decimal numbers from 2^128 up");
  return bound;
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

BigRange whole_range_of(const Rung& rung) {
  BigRange range = to_big(rung.range);
  if (rung.begins_high()) range.from = high_bound_of(rung.high->from);
  if (rung.high) range.to = rung.high->to.empty() ? std::nullopt : std::optional(high_bound_of(rung.high->to));
  return range;
}

BigRange whole_range_of(const Routine& routine) {
  return {whole_range_of(routine.rungs.front()).from, whole_range_of(routine.rungs.back()).to};
}

// An end that is cut off stands at 2^128 − 1, so that the rungs still ascend by their `range`.
void set_whole_range(Rung& rung, const BigRange& range) {
  const bool ends_low = range.to && fits_u128(*range.to);
  rung.range = {fits_u128(range.from) ? to_u128(range.from) : kMaxU128, ends_low ? to_u128(*range.to) : kMaxU128};
  rung.high.reset();
  if (!ends_low) rung.high = {fits_u128(range.from) ? "" : range.from.get_str(), range.to ? range.to->get_str() : ""};
}

Rung checked(Rung rung) {
  Criterion& criterion = rung.criterion;
  const BigRange range = whole_range_of(rung);
  if (rung.high && !range.contains(range.from)) throw InputError("the rung ends before it begins");
  set_whole_range(rung, range);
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
    if (i > 0 && whole_range_of(routine.rungs[i - 1]).to != mpz_class(whole_range_of(rung).from - 1))
      throw InputError(fmt::format("rung {} does not begin where the one before it ends", i + 1));
  }
  return routine;
}

bool is_turned_away(const Routine& routine, const Rung& rung, u128 n) {
  return std::ranges::binary_search(rung.exceptions, n) || has_further_factor_or_shape(routine, rung, n, square_root);
}

bool meets_test(const Routine& routine, const Rung& rung, u128 n) {
  return !has_factor_up_to(rung.criterion.trial_limit, n) && !is_turned_away(routine, rung, n);
}

bool calls_prime(const Routine& routine, const Rung& rung, u128 n) {
  if (!meets_test(routine, rung, n)) return is_trial_prime(routine, rung, n);
  return screen(rung.criterion, to_big(n)).has_value();
}

bool calls_rough_number_prime(const Routine& routine, const Rung& rung, const mpz_class& n) {
  if (fits_u128(n)) return calls_prime(routine, rung, to_u128(n));
  return !has_further_factor_or_shape(routine, rung, n, [](const mpz_class& m) { return mpz_class(sqrt(m)); }) &&
         screen(rung.criterion, n);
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
  if (!index) {
    const BigRange covered = whole_range_of(routine);
    const std::string end = covered.to ? "to " + covered.to->get_str() : "and above";
    return {std::nullopt, index, fmt::format("its rungs cover only {} {}", covered.from.get_str(), end)};
  }
  if (!fits_u128(n)) return high_answer_of(routine, *index, n);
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
