#include <fmt/format.h>

#include <algorithm>

#include "report/comparison.hpp"
#include "report/html/chart.hpp"
#include "report/html/markup.hpp"

namespace psphunt {
namespace {

html::Axis base_axis(const Comparison& comparison) {
  constexpr std::size_t kRoom = 120;
  std::vector<std::string> names;
  for (const BaseCounts& row : comparison.rows) names.push_back(std::to_string(row.base));
  return html::category_axis("base", names, kRoom);
}

u64 most_passing(const Comparison& comparison) {
  u64 most = 0;
  for (const BaseCounts& row : comparison.rows) most = std::max(most, row.passing(Test::fermat));
  return most;
}

std::string share_chart(const Comparison& comparison) {
  constexpr double kBarWidth = 0.2;
  const double highest = comparison.percent_of_primes(most_passing(comparison));
  html::Chart chart(base_axis(comparison), html::linear_axis("% of the primes", 0, highest), html::Chart::kWholePage);
  for (const Test test : kTestsWithBases) {
    const int series = static_cast<int>(test);
    chart.add_legend(series, name_of(test));
    double left = kBarWidth * (series + 0.5);
    for (const BaseCounts& row : comparison.rows) {
      chart.add_box(series, {left, 0}, {left + kBarWidth, comparison.percent_of_primes(row.passing(test))},
                    fmt::format("{}, base {}: {}", name_of(test), row.base, row.passing(test)));
      left += 1;
    }
  }
  return chart.html("Pseudoprimes as a percentage of the primes, by base and test");
}

std::string reported_chart(const Comparison& comparison) {
  constexpr int kTruthSeries = 5;
  constexpr std::size_t kMostDots = 120;
  const auto primes = static_cast<double>(comparison.primes);
  // With room for whole steps, since these are counts.
  const double span = std::max(6.0, static_cast<double>(most_passing(comparison)));
  const html::Axis bases = base_axis(comparison);
  html::Chart chart(bases, html::linear_axis("numbers taken for primes", primes, primes + span),
                    html::Chart::kWholePage);
  for (const Test test : kTestsWithBases) {
    const int series = static_cast<int>(test);
    std::vector<html::Point> points;
    for (const BaseCounts& row : comparison.rows) {
      const u64 reported = comparison.reported_primes(row, test);
      points.push_back({static_cast<double>(points.size()) + 0.5, static_cast<double>(reported)});
      if (comparison.rows.size() > kMostDots) continue;
      chart.add_dot(series, points.back(), fmt::format("{}, base {}: {}", name_of(test), row.base, reported));
    }
    chart.add_legend(series, name_of(test));
    chart.add_curve(series, points);
  }
  chart.add_legend(kTruthSeries, fmt::format("the truth, π(x) = {}", comparison.primes));
  chart.add_curve(kTruthSeries, {{bases.low, primes}, {bases.high, primes}});
  return chart.html("The number of primes that each test reports, by base, against the true number");
}

}  // namespace

std::string comparison_page(const Comparison& comparison) {
  const std::string title = "Primality tests compared up to " + html::with_commas(comparison.to);
  std::string body = comparison.bases_left_out.empty() ? "" : html::element("span", "Incomplete", "incomplete");
  body += html::element("h1", title) + html::element("p", comparison_caption(comparison), "claim");
  body += html::figures({{html::with_commas(comparison.primes), "primes"},
                         {html::with_commas(comparison.carmichael_numbers), "Carmichael numbers"},
                         {html::with_commas(comparison.rows.size()), "bases, each on its own"}});
  body += html::section(
      "shares", "Composites that pass",
      html::note("euler-jacobi is the Solovay–Strassen test, and strong is Miller–Rabin.") + share_chart(comparison));
  body += html::section("reported", "“Primes” that each test reports", reported_chart(comparison));
  body += html::section("counts", "The counts",
                        html::note("For each test: the composites that pass, as a percentage of the primes, and the "
                                   "primes and those composites together.") +
                            html::table(comparison_cells(comparison), "r"));
  return html::page(title, body);
}

}  // namespace psphunt
