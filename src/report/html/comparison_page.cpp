// The page of `compare`: how many composites pass each test to each base, as charts and tables.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "report/comparison.hpp"
#include "report/html/chart.hpp"
#include "report/html/markup.hpp"
#include "report/html/pages.hpp"

namespace psphunt {
namespace {

std::string base_name(const BaseCounts& row) { return row.base ? std::to_string(*row.base) : "none"; }

html::Axis base_axis(const Comparison& comparison) {
  std::vector<std::string> names;
  for (const BaseCounts& row : comparison.rows) names.push_back(base_name(row));
  return html::category_axis("base", names);
}

std::string hint_of(const ComparedTest& test, const BaseCounts& row, u64 count) {
  return fmt::format("{}{}: {}", test.name, test.takes_each_base() ? ", base " + base_name(row) : "", count);
}

std::string share_chart(const Comparison& comparison) {
  const auto bars = static_cast<double>(comparison.tests.size());
  const double bar_width = 0.8 / bars;
  const double highest = comparison.percent_of_primes(comparison.most_passing());
  html::Chart chart(base_axis(comparison), html::linear_axis("% of the primes", 0, highest));
  for (std::size_t i = 0; i < comparison.tests.size(); ++i) {
    const ComparedTest& test = comparison.tests[i];
    const int series = html::coloured_series(i);
    chart.add_legend(series, test.name);
    double left = bar_width * (static_cast<double>(i) + bars / 8);
    for (const BaseCounts& row : comparison.rows) {
      chart.add_box(series, {left, 0}, {left + bar_width, comparison.percent_of_primes(row.passing[i])},
                    hint_of(test, row, row.passing[i]));
      left += 1;
    }
  }
  return chart.html("Pseudoprimes as a percentage of the primes, by base and test");
}

std::string reported_chart(const Comparison& comparison) {
  constexpr std::size_t kMostDots = 120;
  const auto primes = static_cast<double>(comparison.primes);
  // With room for whole steps, since these are counts.
  const double span = std::max(6.0, static_cast<double>(comparison.most_passing()));
  const html::Axis bases = base_axis(comparison);
  html::Chart chart(bases, html::linear_axis("numbers taken for primes", primes, primes + span));
  for (std::size_t i = 0; i < comparison.tests.size(); ++i) {
    const ComparedTest& test = comparison.tests[i];
    const int series = html::coloured_series(i);
    std::vector<html::Point> points;
    for (const BaseCounts& row : comparison.rows) {
      const u64 reported = comparison.reported_primes(row.passing[i]);
      points.push_back({static_cast<double>(points.size()) + 0.5, static_cast<double>(reported)});
      if (comparison.rows.size() > kMostDots) continue;
      chart.add_dot(series, points.back(), hint_of(test, row, reported));
    }
    chart.add_legend(series, test.name);
    chart.add_curve(series, points);
  }
  chart.add_legend(html::kGreySeries, fmt::format("the truth, π(x) = {}", comparison.primes));
  chart.add_curve(html::kGreySeries, {{bases.low, primes}, {bases.high, primes}});
  return chart.html("The number of primes that each test reports, by base, against the true number");
}

// A table for each of a test's columns, since all of them in one would be too wide for a phone.
std::string count_tables(const Comparison& comparison) {
  constexpr std::array<std::string_view, kColumnsOfATest> kHeadings = {
      "Composites that pass", "As a percentage of the primes", "“Primes” reported"};
  const Cells all = comparison_cells(comparison);
  std::string tables;
  for (std::size_t column = 0; column < kColumnsOfATest; ++column) {
    Cells cells;
    for (const auto& line : all) {
      std::vector<std::string>& row = cells.emplace_back(1, line[0]);
      // The heading of a test's first column is its name.
      const std::size_t first = &line == all.data() ? 1 : 1 + column;
      for (std::size_t i = first; i < line.size(); i += kColumnsOfATest) row.push_back(line[i]);
    }
    tables += "<div>" + html::element("h3", kHeadings.at(column)) + html::table(cells, "r") + "</div>";
  }
  return R"(<div class="columns">)" + tables + "</div>";
}

}  // namespace

std::string comparison_page(const Comparison& comparison) {
  const std::string title = "Primality tests compared up to " + html::with_commas(comparison.to);
  std::string body = comparison.bases_left_out.empty() ? "" : html::element("span", "Incomplete", "incomplete");
  body += html::element("h1", title) + html::element("p", comparison_caption(comparison), "claim");
  const auto base_count = static_cast<u64>(
      std::ranges::count_if(comparison.rows, [](const BaseCounts& row) { return row.base.has_value(); }));
  body += html::figures({{html::with_commas(comparison.primes), "primes"},
                         {html::with_commas(comparison.carmichael_numbers), "Carmichael numbers"},
                         {html::with_commas(base_count), "bases, each on its own"}});
  body += html::definitions_section(comparison.tests);
  body += html::section("shares", "Composites that pass", share_chart(comparison));
  body += html::section(
      "reported", "“Primes” that each test reports",
      html::note("These are the true primes, and the composites that pass.") + reported_chart(comparison));
  body += html::section("counts", "The counts", count_tables(comparison));
  return html::page(title, body);
}

}  // namespace psphunt
