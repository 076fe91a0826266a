#pragma once

#include <optional>
#include <vector>

#include "tasks/query/query.hpp"

namespace psphunt {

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
