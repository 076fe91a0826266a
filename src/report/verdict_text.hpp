#pragma once

#include <string>

#include "psphunt/tasks.hpp"

namespace psphunt {

inline constexpr std::string_view kHoldsIfListIsComplete =
    "The claim holds if the list that it relies on is complete, which psphunt has not checked.";

// Fit to paste into a code review.
std::string verdict_text(const SearchRequest& request, const Verdict& verdict);

// A line of a verdict. The text may hold a user's own, such as the name of a file.
std::string labelled_line(std::string_view label, std::string_view line);

// The first number past the range, which may be 2^128.
std::string strict_bound(Range range);

// Such as "2047 = 23 * 89".
std::string in_words(const Counterexample& counterexample);

// A sentence. Requires some cases.
std::string in_words(const ZeroBaseCases& cases);

}  // namespace psphunt
