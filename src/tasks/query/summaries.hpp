// What a query's numbers come to: the counts that the published tables give, and further bases that expose them all.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <vector>

#include "tasks/query/query.hpp"

namespace psphunt {

// For every number of factors from the least that occurs to the greatest.
CountsByFactors counts_by_factors(const Query& query);

struct CountBelow {
  mpz_class bound;
  unsigned radix = 10;
  int exponent = 0;  // 0 if the bound is no power of the radix
  u64 count = 0;
  CountsByFactors by_factors;  // if they were asked for; all rows have the same keys
};

// Below each power of the radix, and below the end of the range. No bound lies outside the store's range.
std::vector<CountBelow> counts_below(const Query& query, unsigned radix = 10);
// The same with their counts by factors, for which it reads every record.
std::vector<CountBelow> counts_below_by_factors(const Query& query, unsigned radix = 10);

inline constexpr std::size_t kMostSuggestedBases = 40;

struct Suggestion {
  std::vector<u64> bases;         // ascending; none if nothing is selected
  std::optional<u128> unexposed;  // if it failed: a selected number that passes all of `bases`
};

// The least of the ascending candidates that exposes every selected number; failing that, a small set, chosen greedily.
// A base that is 0 mod n never counts as exposing n, be it one of the query's own. So the answer holds under either
// zero-base rule.
// At most `most_held` numbers are in memory at once; the store is read again as often as that takes.
Suggestion suggest_bases(const Query& query, const std::vector<u64>& candidates, std::size_t most_held = 1 << 20);

}  // namespace psphunt
