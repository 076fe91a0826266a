// The tables of a census of liars, as text and CSV.
#include "report/comparison.hpp"

#include <fmt/ranges.h>

#include "primality/factor.hpp"

namespace psphunt {
namespace {

std::string share_text(const CompositeLiars& composite, Test test) {
  return fmt::format("{:.4f}", composite.share(test));
}

}  // namespace

Cells worst_case_cells(const LiarCensus& census) {
  Cells cells = {{"test", "greatest share", "at n", "count above 1/4", "count above 1/2"}};
  for (const Test test : census.tests) {
    const CompositeLiars& worst = census.worst_for(test);
    cells.push_back({std::string(name_of(test)), share_text(worst, test), std::to_string(worst.n),
                     std::to_string(census.count_above(test, 4)), std::to_string(census.count_above(test, 2))});
  }
  return cells;
}

Cells carmichael_cells(const LiarCensus& census) {
  Cells cells = {{"n"}};
  for (const Test test : census.tests) cells[0].emplace_back(name_of(test));
  for (const CompositeLiars& number : census.carmichael_numbers()) {
    std::vector<std::string>& row = cells.emplace_back(1, std::to_string(number.n));
    for (const Test test : census.tests) row.push_back(share_text(number, test));
  }
  return cells;
}

std::string product_text(const CompositeLiars& composite, std::string_view times) {
  return fmt::format("{}", fmt::join(prime_factors(composite.n), times));
}

std::string census_text(const LiarCensus& census) {
  const Cells carmichael = carmichael_cells(census);
  std::string text =
      fmt::format("{}\nComposites up to {}: {}. Carmichael numbers among them: {}.\n\n{}", kMeaningOfLiars, census.to,
                  census.composites.size(), carmichael.size() - 1, text_table(worst_case_cells(census)));
  if (carmichael.size() > 1) text += "\nThe share of liars of each Carmichael number:\n" + text_table(carmichael);
  return text;
}

std::string census_csv(const LiarCensus& census) {
  std::string text = "n,factors,carmichael,coprime_bases";
  const auto end = std::back_inserter(text);
  for (const Test test : census.tests) fmt::format_to(end, ",{0}_liars,{0}_share", name_of(test));
  text += '\n';
  for (const CompositeLiars& row : census.composites) {
    fmt::format_to(end, "{},{},{:d},{}", row.n, product_text(row, "*"), row.is_carmichael(), row.coprime_bases);
    for (const Test test : census.tests) fmt::format_to(end, ",{},{:.6g}", row.of(test), row.share(test));
    text += '\n';
  }
  return text;
}

}  // namespace psphunt
