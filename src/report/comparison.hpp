// A comparison of tests, as text, CSV, JSON and a page.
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

}  // namespace psphunt
