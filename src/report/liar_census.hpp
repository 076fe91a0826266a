// A census of liars, as text, CSV and a page.
#pragma once

#include <string>

#include "report/text.hpp"
#include "tasks/liar_census.hpp"

namespace psphunt {

inline constexpr std::string_view kMeaningOfLiars =
    "A liar for a composite n is a base with which n passes the test. The share of liars is their number divided by "
    "n-1.";

// The two tables of a census.
Cells worst_case_cells(const LiarCensus& census);
Cells carmichael_cells(const LiarCensus& census);

// Such as "3*11*17", if `times` is "*".
std::string product_text(const CompositeLiars& composite, std::string_view times);

std::string census_text(const LiarCensus& census);
std::string census_csv(const LiarCensus& census);
std::string census_page(const LiarCensus& census);

}  // namespace psphunt
