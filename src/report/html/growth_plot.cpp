#include <fmt/format.h>

#include <array>

#include "criteria/conditions.hpp"
#include "criteria/lucas_kinds.hpp"
#include "criteria/lucas_rules.hpp"
#include "criteria/test_kinds.hpp"
#include "criteria/test_names.hpp"
#include "model/coverage.hpp"
#include "report/html/chart.hpp"
#include "report/html/markup.hpp"
#include "report/html/store_page.hpp"

namespace psphunt::html {
namespace {

constexpr u64 kMostDottedFinds = 30;

// A running count as a staircase, without the steps that would be finer than a pixel.
class Staircase {
 public:
  void add(double x) {
    constexpr double kVisibleRatio = 1.02;
    count_ += 1;
    if (!steps_.empty() && count_ < steps_.back().y * kVisibleRatio && x < steps_.back().x * kVisibleRatio) return;
    steps_.push_back({x, count_});
  }

  [[nodiscard]] u64 count() const { return static_cast<u64>(count_); }
  [[nodiscard]] const std::vector<Point>& steps() const { return steps_; }

  [[nodiscard]] std::vector<Point> outline(double end) const {
    std::vector<Point> points;
    for (const Point step : steps_) {
      if (step.y > 1) points.push_back({step.x, step.y - 1});
      points.push_back(step);
    }
    if (!points.empty()) points.push_back({end, count_});
    return points;
  }

 private:
  double count_ = 0;
  std::vector<Point> steps_;
};

// The one searched, and then those that are stronger in one half.
std::vector<WholeTest> tests_held_in_full(const Criterion& searched) {
  const WholeTest whole = whole_test_of(searched);
  std::vector<WholeTest> tests = {whole};
  for (const Test test : kTestsWithBases) {
    if (test != whole.test && implies(test, whole.test)) tests.push_back({test, whole.lucas});
  }
  if (!searched.lucas) return tests;
  for (const LucasTest test : kLucasTests) {
    const LucasCriterion other{test, searched.lucas->parameters};
    if (test != whole.lucas && implies(other, *searched.lucas) && flaw_of(other).empty())
      tests.push_back({whole.test, test});
  }
  return tests;
}

}  // namespace

std::string growth_plot(const StoreReader& store) {
  const Range range = range_of(store.ledger());
  // A window far from 1 would be a sliver of a logarithmic axis.
  const u128 origin = range.from > range.to / 10 ? range.from - 1 : 0;
  const auto place = [origin](u128 n) { return static_cast<double>(n - origin); };

  const Criterion& searched = criterion_of(store.ledger());
  std::vector<std::pair<WholeTest, Staircase>> by_test;
  for (const WholeTest test : tests_held_in_full(searched)) by_test.push_back({test, {}});
  const RecordStream next = store.records();
  while (const Pseudoprime* record = next()) {
    for (auto& [test, stairs] : by_test) {
      const bool passes_bases = test.test == Test::none || record->passes(test.test);
      if (passes_bases && (!test.lucas || record->passes(*test.lucas))) stairs.add(place(record->n));
    }
  }

  const u128 least = store.records()()->n;
  const bool has_few = store.count() <= kMostDottedFinds;
  const double start = place(has_few ? range.from : least);
  Axis counts = log_axis("count", 1, static_cast<double>(store.count()));
  counts.low = 0.7;  // lifts a count of 1 off the axis
  Chart chart(log_axis(origin == 0 ? "bound" : "bound − " + to_string(origin), start, place(range.to)), counts);
  // A test with bases has the same colour on every page.
  auto colour = searched.test == Test::none ? std::size_t{0} : static_cast<std::size_t>(searched.test);
  for (const auto& [test, stairs] : by_test) {
    const int series = coloured_series(colour++);
    const std::string name = name_of(test);
    chart.add_legend(series, fmt::format("{}: {}", name, with_commas(stairs.count())));
    chart.add_curve(series, stairs.outline(place(range.to)));
    if (!has_few) continue;
    for (const Point step : stairs.steps()) chart.add_dot(series, step, fmt::format("{}, number {:.0f}", name, step.y));
  }
  const std::string caption =
      !is_complete(store.ledger())
          ? "These are the finds so far, of which {} is the smallest. The true counts may be higher, at any bound."
      : range.from > kLeastComposite ? "The least in this range is {}."
                                     : "The least is {}.";
  return note(fmt::format(fmt::runtime(caption), least)) +
         chart.html("The number of pseudoprimes up to each bound, by test, on logarithmic axes");
}

}  // namespace psphunt::html
