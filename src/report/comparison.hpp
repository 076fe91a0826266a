// What `compare` writes: a comparison of tests or a census of liars, as text, CSV, JSON and a page.
#pragma once

#include <string>

#include "report/text.hpp"
#include "tasks/compare.hpp"

namespace psphunt {

// The sentences that head a comparison.
std::string comparison_caption(const Comparison& comparison);

// After the base, each test has these columns: the composites that pass, their percentage, and the "primes" reported.
inline constexpr std::size_t kColumnsOfATest = 3;
Cells comparison_cells(const Comparison& comparison);

std::string comparison_text(const Comparison& comparison);
std::string comparison_csv(const Comparison& comparison);
std::string comparison_json(const Comparison& comparison);
std::string comparison_page(const Comparison& comparison);

// A census of liars, as text, CSV and a page.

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
