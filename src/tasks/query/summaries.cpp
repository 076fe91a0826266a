// Running counts over a query, and a query as the composites of a hunt for bases.
#include "tasks/query/summaries.hpp"

#include <algorithm>
#include <functional>

#include "arith/big.hpp"
#include "arith/lists.hpp"
#include "criteria/batch_tests.hpp"
#include "hunt/base_hunt.hpp"

namespace psphunt {
namespace {

// Adds the finds of the range, and gives how many they are.
u64 add_by_factors(const Query& query, Range range, CountsByFactors& counts) {
  u64 added = 0;
  for (const auto& [factors, count] : query.count_by_factors(range)) {
    counts[factors] += count;
    added += count;
  }
  return added;
}

// Gives `counts` a key for every number from the least key of `widest` to its greatest.
void fill_with_zeros(CountsByFactors& counts, const CountsByFactors& widest) {
  if (widest.empty()) return;
  for (u64 factors = widest.begin()->first; factors <= widest.rbegin()->first; ++factors)
    counts.try_emplace(factors, 0);
}

// `count_in` gives the count of the next stretch, and may add to the running counts by factors.
std::vector<CountBelow> running_counts(const Query& query, unsigned radix,
                                       const std::function<u64(Range, CountsByFactors&)>& count_in) {
  const std::optional<Range> stored = query.stored_range();
  if (!stored) return {};
  const Range range = *stored;
  const mpz_class end = to_big(range.to) + 1;
  std::vector<CountBelow> rows;
  mpz_class from = to_big(range.from);
  mpz_class power = radix;
  u64 count = 0;
  CountsByFactors by_factors;
  for (int exponent = 1; from < end; ++exponent, power *= radix) {
    if (power <= from) continue;
    const mpz_class bound = std::min(power, end);
    const u64 added = count_in({to_u128(from), to_u128(bound - 1)}, by_factors);
    count += added;
    // A range that ends at a power needs no row of its own for that one number.
    const bool says_nothing = bound != power && bound == from + 1 && added == 0 && !rows.empty();
    if (!says_nothing) rows.push_back({bound, radix, bound == power ? exponent : 0, count, by_factors});
    from = bound;
  }
  for (CountBelow& row : rows) fill_with_zeros(row.by_factors, by_factors);
  return rows;
}

constexpr std::size_t kSampleSize = 512;

std::vector<u128> every_nth(const std::vector<u128>& numbers, std::size_t step) {
  std::vector<u128> kept;
  for (std::size_t i = 0; i < numbers.size(); i += step) kept.push_back(numbers[i]);
  return kept;
}

// The selected numbers that pass the bases: all of them, or an evenly spread part.
hunt::Survivors read_survivors(const Query& query, const std::vector<u64>& bases, std::size_t most_held) {
  hunt::Survivors left;
  u64 seen = 0;
  u64 step = 1;
  const auto take = [&](std::vector<u128> batch) {
    keep_passing(batch, query.base_test(), bases, ZeroBase::pass);
    for (const u128 n : batch) {
      if (seen++ % step == 0) left.numbers.push_back(n);
      if (left.numbers.size() <= most_held) continue;
      left = {every_nth(left.numbers, 2), false};
      step *= 2;
    }
  };
  take(query.divisors_of_bases());
  const RecordStream next = query.records();
  for (const Pseudoprime* record = next(); record != nullptr;) {
    std::vector<u128> batch;
    for (; record != nullptr && batch.size() < kSampleSize; record = next()) batch.push_back(record->n);
    take(std::move(batch));
  }
  sort_distinct(left.numbers);
  return left;
}

}  // namespace

CountsByFactors counts_by_factors(const Query& query) {
  const std::vector<CountBelow> rows = counts_below_by_factors(query);
  return rows.empty() ? CountsByFactors() : rows.back().by_factors;
}

std::vector<CountBelow> counts_below(const Query& query, unsigned radix) {
  return running_counts(query, radix, [&](Range range, CountsByFactors&) { return query.count(range); });
}

std::vector<CountBelow> counts_below_by_factors(const Query& query, unsigned radix) {
  return running_counts(query, radix, std::bind_front(add_by_factors, std::cref(query)));
}

Suggestion suggest_bases(const Query& query, const std::vector<u64>& candidates, std::size_t most_held) {
  std::vector<u128> hopeless;  // these pass every candidate
  const auto candidates_for = [&](u64 place, const std::vector<u128>& survivors) -> hunt::Candidates {
    if (place > kMostSuggestedBases) return {};
    const std::vector<u128> sample = every_nth(survivors, survivors.size() / kSampleSize + 1);
    hopeless = sample;
    keep_passing(hopeless, query.base_test(), candidates, ZeroBase::pass);
    return hopeless.empty() ? hunt::Candidates{candidates, candidates, sample} : hunt::Candidates{};
  };
  const auto survivors_of = [&](const std::vector<u64>& bases) { return read_survivors(query, bases, most_held); };

  const StopFlag never = false;
  auto [bases, survivors] = hunt::hunt_bases({query.base_test(), survivors_of, candidates_for}, never).value();
  std::ranges::sort(bases);
  if (survivors.empty()) return {bases, std::nullopt};
  return {bases, hopeless.empty() ? survivors.front() : hopeless.front()};
}

}  // namespace psphunt
