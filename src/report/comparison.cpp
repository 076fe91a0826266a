// The table of a comparison, as text and CSV.
#include "report/comparison.hpp"

#include <fmt/format.h>

#include "criteria/names.hpp"
#include "model/wording.hpp"

namespace psphunt {
namespace {

// Two decimals, or as many more as a tiny share needs to show three digits.
int percent_decimals(const Comparison& comparison) {
  const u64 most = comparison.most_passing();
  int decimals = 2;
  for (double percent = comparison.percent_of_primes(most); percent > 0 && percent < 1; percent *= 10) ++decimals;
  return decimals;
}

}  // namespace

std::string comparison_caption(const Comparison& comparison) {
  std::string caption =
      fmt::format("Up to {} there are {} primes and {} Carmichael numbers.{}", comparison.to, comparison.primes,
                  comparison.carmichael_numbers, comparison.above_base ? " Only n above the base is counted." : "");
  for (const auto& [name, criterion] : comparison.tests) {
    if (criterion.lucas) caption += fmt::format(" {}: {}.", name, describe(criterion.lucas->parameters));
  }
  if (!comparison.bases_left_out.empty()) {
    caption += " INCOMPLETE: the run stopped before bases " + format_bases(comparison.bases_left_out) + ".";
  }
  return caption;
}

Cells comparison_cells(const Comparison& comparison) {
  Cells cells = {{"base"}};
  for (const ComparedTest& test : comparison.tests) cells[0].insert(cells[0].end(), {test.name, "%", "reported"});
  const int decimals = percent_decimals(comparison);
  for (const BaseCounts& row : comparison.rows) {
    std::vector<std::string>& line = cells.emplace_back(1, row.base ? std::to_string(*row.base) : "-");
    for (const u64 count : row.passing) {
      line.push_back(std::to_string(count));
      line.push_back(fmt::format("{:.{}f}", comparison.percent_of_primes(count), decimals));
      line.push_back(std::to_string(comparison.reported_primes(count)));
    }
  }
  return cells;
}

std::string comparison_text(const Comparison& comparison) {
  return comparison_caption(comparison) +
         "\nFor each test: the composites that pass, as a percentage of the primes, and all the "
         "\"primes\" it reports.\n\n" +
         text_table(comparison_cells(comparison), kColumnsOfATest);
}

std::string comparison_csv(const Comparison& comparison) {
  std::string text = "base";
  for (const ComparedTest& test : comparison.tests) text += "," + test.name;
  for (const ComparedTest& test : comparison.tests) text += fmt::format(",{0}_percent,{0}_reported", test.name);
  text += ",primes,carmichael\n";
  for (const BaseCounts& row : comparison.rows) {
    if (row.base) text += std::to_string(*row.base);
    for (const u64 count : row.passing) text += fmt::format(",{}", count);
    for (const u64 count : row.passing)
      text += fmt::format(",{:.6g},{}", comparison.percent_of_primes(count), comparison.reported_primes(count));
    text += fmt::format(",{},{}\n", comparison.primes, comparison.carmichael_numbers);
  }
  return text;
}

}  // namespace psphunt
