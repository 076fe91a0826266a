#include "tasks/routine/check_routine.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "arith/big.hpp"
#include "criteria/base_table.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "model/claim.hpp"
#include "primality/composites.hpp"

namespace psphunt {
namespace {

std::optional<std::size_t> rung_covering(const Routine& routine, u128 n) {
  const auto rung = std::ranges::partition_point(routine.rungs, [n](const Rung& one) { return one.range.to < n; });
  // A first rung starts at 3 at the earliest, but its trial division settles 2 as well.
  if (rung == routine.rungs.end() || (n == 2 ? 3 : n) < rung->range.from) return std::nullopt;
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
