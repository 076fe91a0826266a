// A query's answer as the counts that the published tables give.
#pragma once

#include <gmpxx.h>

#include <map>
#include <vector>

#include "tasks/query/query.hpp"

namespace psphunt {

// The number of prime factors, counted with repeats, and how many records have so many.
using CountsByFactors = std::map<u64, u64>;

// For every number of factors from the least that occurs to the greatest.
CountsByFactors counts_by_factors(const Query& query);

struct CountBelow {
  mpz_class bound;
  int exponent = 0;  // 0 if the bound is no power of ten
  u64 count = 0;
  CountsByFactors by_factors;  // if they were asked for; all rows have the same keys
};

// Below each power of ten, and below the end of the range. No bound lies outside the store's range.
std::vector<CountBelow> counts_below(const Query& query);
// The same with their counts by factors, for which it reads every record.
std::vector<CountBelow> counts_below_by_factors(const Query& query);

}  // namespace psphunt
