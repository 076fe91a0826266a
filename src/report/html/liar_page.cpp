// The page of a census of liars: each composite's share of lying bases, for each test.
#include <fmt/format.h>

#include "report/comparison.hpp"
#include "report/html/chart.hpp"
#include "report/html/markup.hpp"
#include "report/html/pages.hpp"

namespace psphunt {
namespace {

std::string liar_hint(const CompositeLiars& composite, Test test) {
  return fmt::format("{} = {}: {} of {} bases lie", composite.n, product_text(composite, " · "), composite.of(test),
                     composite.n - 1);
}

std::string bound_in_words(Test test) {
  const auto odds = traits_of(test).odds_against_a_liar;
  if (!odds) {
    return fmt::format("The share can be near 1. For {}, every base that shares no factor with n is a liar.",
                       test == Test::fermat ? "a Carmichael number" : "some Carmichael numbers");
  }
  return fmt::format(
      "The share is never above 1/{0}, so a composite passes k random bases with a chance of at most "
      "(1/{0})ᵏ.",
      *odds);
}

std::string liar_chart(const LiarCensus& census, Test test) {
  // Below this share the dots are too dense to point at.
  constexpr double kShareWorthAHint = 0.1;
  const html::Axis shares{
      "share of liars", 0, 1, false, {{0, "0"}, {0.25, "1/4"}, {0.5, "1/2"}, {0.75, "3/4"}, {1, "1"}}};
  const html::Axis numbers = html::linear_axis("n", 0, static_cast<double>(census.to));
  html::Chart chart(numbers, shares);
  const int series = static_cast<int>(test);
  const auto place = [&](const CompositeLiars& row) {
    return html::Point{static_cast<double>(row.n), row.share(test)};
  };

  std::vector<html::Point> crowd;
  for (const CompositeLiars& row : census.composites) {
    if (row.n % 2 == 0 && !admits_even_numbers(test)) continue;
    if (row.share(test) < kShareWorthAHint) {
      crowd.push_back(place(row));
    } else {
      chart.add_dot(series, place(row), liar_hint(row, test), html::Chart::Dot::small);
    }
  }
  chart.add_cloud(series, crowd);
  for (const double bound : {0.25, 0.5}) chart.add_level(bound);
  for (const CompositeLiars& row : census.carmichael_numbers()) {
    chart.add_dot(html::kGreySeries, place(row), liar_hint(row, test), html::Chart::Dot::ring);
  }
  chart.add_legend(series, admits_even_numbers(test) ? "a composite" : "an odd composite");
  chart.add_legend(html::kGreySeries, "a Carmichael number", html::Chart::Dot::ring);
  return chart.html(
      fmt::format("The share of liars of each composite under the {} test, with lines at 1/4 and 1/2", name_of(test)));
}

}  // namespace

std::string census_page(const LiarCensus& census) {
  const std::string title = "The liars of every composite up to " + html::with_commas(census.to);
  const Cells carmichael = carmichael_cells(census);
  std::string body = html::element("h1", title) + html::element("p", kMeaningOfLiars, "claim");
  body += html::figures({{html::with_commas(census.composites.size()), "composites"},
                         {html::with_commas(carmichael.size() - 1), "Carmichael numbers"}});
  std::string plots;
  std::vector<ComparedTest> defined;
  for (const Test test : census.tests) {
    plots += html::section(name_of(test), name_of(test), html::note(bound_in_words(test)) + liar_chart(census, test));
    defined.push_back({std::string(name_of(test)), {test, {}}});
  }
  body += html::side_by_side(plots);
  body += html::section("worst", "The worst cases",
                        html::note("The last two columns count the composites whose share is above each line.") +
                            html::table(worst_case_cells(census), "lr"));
  if (carmichael.size() > 1) {
    body += html::section("carmichael", "The share of liars of each Carmichael number", html::table(carmichael, "r"));
  }
  return html::page(title, body + html::definitions_section(defined));
}

}  // namespace psphunt
