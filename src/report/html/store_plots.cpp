// The three plots on a store's page: the growth of the counts, the survivors of further bases, and the work of the
// ranks.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "criteria/lucas_rules.hpp"
#include "criteria/names.hpp"
#include "criteria/test_kinds.hpp"
#include "model/ledger.hpp"
#include "report/html/chart.hpp"
#include "report/html/markup.hpp"
#include "report/html/pages.hpp"
#include "tasks/query/query.hpp"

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

// The test that was searched, and then those that are stronger in one half.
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

std::vector<u64> next_prime_bases(const std::vector<u64>& searched) {
  constexpr std::size_t kMostFurtherBases = 10;
  std::vector<u64> primes = first_primes(searched.size() + kMostFurtherBases);
  std::erase_if(primes, [&](u64 prime) { return std::binary_search(searched.begin(), searched.end(), prime); });
  primes.resize(kMostFurtherBases);
  return primes;
}

// Element i counts the finds that pass the first i bases. The list ends at the first 0.
std::vector<u64> survivor_counts(const Query& everything, const std::vector<u64>& bases) {
  constexpr std::size_t kBatch = 4096;
  std::vector<u64> counts(bases.size() + 1);
  const RecordStream next = everything.records();
  for (const Pseudoprime* record = next(); record != nullptr;) {
    std::vector<u128> batch;
    for (; record != nullptr && batch.size() < kBatch; record = next()) batch.push_back(record->n);
    counts[0] += batch.size();
    for (std::size_t i = 0; i < bases.size(); ++i) {
      keep_passing(batch, everything.base_test(), {bases[i]}, everything.criterion().zero_base);
      counts[i + 1] += batch.size();
    }
  }
  if (const auto none = std::find(counts.begin(), counts.end(), 0); none != counts.end()) {
    counts.erase(none + 1, counts.end());
  }
  return counts;
}

// Short enough to stand over a bar.
std::string short_count(u64 count) {
  const auto amount = static_cast<double>(count);
  if (count < 10'000) return std::to_string(count);
  if (count < 999'500) return fmt::format("{:.0f}k", amount / 1e3);
  return fmt::format("{:.{}f}M", amount / 1e6, count < 9'950'000 ? 1 : 0);
}

constexpr std::size_t kTimeSlots = 150;
constexpr std::size_t kMostLanes = 24;

// Where each run of the program, known by its start, lies on a clock that stands still while nothing runs.
struct RunClock {
  std::map<i64, double> offsets;
  double length = 0;
};

RunClock clock_of(const Ledger& ledger) {
  constexpr double kShortestRun = 1e-3;
  std::map<i64, double> lengths;
  for (const Segment& segment : ledger.segments) {
    for (const LedgerEntry& entry : segment.finished) {
      double& length = lengths[ledger.contributors[entry.contributor].started];
      length = std::max<double>({length, entry.finished, kShortestRun});
    }
  }
  RunClock clock;
  auto previous_start = static_cast<double>(lengths.begin()->first);
  double offset = 0;
  for (const auto& [start, length] : lengths) {
    offset = std::min(clock.length, offset + (static_cast<double>(start) - previous_start));
    previous_start = static_cast<double>(start);
    clock.offsets[start] = offset;
    clock.length = std::max(clock.length, offset + length);
  }
  return clock;
}

// A lane for each rank of each host, or for a few neighbours if there are many.
struct Lanes {
  std::vector<std::size_t> of_contributor;
  std::vector<std::string> names;
};

Lanes lanes_of(const Ledger& ledger) {
  std::map<std::pair<u32, std::string>, std::size_t> places;
  for (const Contributor& who : ledger.contributors) places[{who.rank, who.host}] = 0;
  const std::size_t share = (places.size() + kMostLanes - 1) / kMostLanes;
  Lanes lanes;
  std::size_t index = 0;
  u32 first_rank = 0;
  for (auto& [process, lane] : places) {
    const u32 rank = process.first;
    if (index % share == 0) {
      first_rank = rank;
      lanes.names.emplace_back();
    }
    lanes.names.back() = rank == first_rank ? std::to_string(rank) : fmt::format("{}–{}", first_rank, rank);
    lane = index++ / share;
  }
  for (const Contributor& who : ledger.contributors) lanes.of_contributor.push_back(places.at({who.rank, who.host}));
  return lanes;
}

// The cores at work in each lane and slot, taking a unit to have run without a pause until it finished.
std::vector<std::vector<double>> busy_cores(const Ledger& ledger, const RunClock& clock, const Lanes& lanes) {
  std::vector<std::vector<double>> cores(lanes.names.size(), std::vector<double>(kTimeSlots));
  const double slot_seconds = clock.length / kTimeSlots;
  for (const Segment& segment : ledger.segments) {
    for (const LedgerEntry& entry : segment.finished) {
      const double offset = clock.offsets.at(ledger.contributors[entry.contributor].started);
      const double end = (offset + entry.finished) / slot_seconds;
      const double begin = std::clamp<double>(end - entry.core_seconds / slot_seconds, 0, kTimeSlots);
      for (auto slot = static_cast<std::size_t>(begin); slot < kTimeSlots && static_cast<double>(slot) < end; ++slot) {
        const auto from = static_cast<double>(slot);
        cores[lanes.of_contributor[entry.contributor]][slot] += std::min(end, from + 1) - std::max(begin, from);
      }
    }
  }
  return cores;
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

std::string survival_plot(const StoreReader& store) {
  constexpr double kFewestPlaces = 5;
  Selection all;
  all.range = range_of(store.ledger());
  const Query everything(store, all);
  const std::vector<u64> bases = next_prime_bases(everything.criterion().bases);
  const std::vector<u64> counts = survivor_counts(everything, bases);

  std::vector<std::string> names = {"all"};
  for (std::size_t i = 1; i < counts.size(); ++i) names.push_back(fmt::format("+{}", bases[i - 1]));
  Axis steps = category_axis("further base", names);
  steps.high = std::max(steps.high, kFewestPlaces);
  Axis left = log_axis("survivors", 1, static_cast<double>(counts[0]));
  left.low = 0.5;  // gives a count of 1 a bar
  Chart chart(steps, left);
  const int series = static_cast<int>(everything.base_test());
  chart.add_legend(series, fmt::format("pass the {} test for each base so far", name_of(everything.base_test())));
  std::vector<Chart::Label> labels;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const auto x = static_cast<double>(i);
    const auto y = static_cast<double>(counts[i]);
    chart.add_box(series, {x + 0.15, 0}, {x + 0.85, y}, fmt::format("{}: {}", names[i], with_commas(counts[i])));
    labels.push_back({{x + 0.5, y}, short_count(counts[i])});
  }
  chart.add_labels(labels);
  const std::string outcome =
      fmt::format("{}{} {}", counts.back() == 0 ? "none" : with_commas(counts.back()),
                  is_complete(store.ledger()) ? "" : " of the finds so far", counts.back() <= 1 ? "is" : "are");
  return note(fmt::format("With the primes up to {} as bases too, {} left.", bases[counts.size() - 2], outcome)) +
         chart.html("How many of the numbers are left after each further prime base");
}

std::string work_plot(const Ledger& ledger) {
  const RunClock clock = clock_of(ledger);
  const Lanes lanes = lanes_of(ledger);
  const std::vector<std::vector<double>> cores = busy_cores(ledger, clock, lanes);
  double peak = 0;
  for (const auto& lane : cores) peak = std::max(peak, std::ranges::max(lane));

  const auto [unit, unit_seconds] = clock.length > 3 * 3600 ? std::pair("hours", 3600.0)
                                    : clock.length > 300    ? std::pair("minutes", 60.0)
                                                            : std::pair("seconds", 1.0);
  const auto lane_count = static_cast<double>(cores.size());
  Axis ranks{"rank", lane_count, 0, false, {}, false};
  for (const std::string& name : lanes.names)
    ranks.ticks.push_back({static_cast<double>(ranks.ticks.size()) + 0.5, name});
  Chart chart(linear_axis(fmt::format("{} of running time", unit), 0, clock.length / unit_seconds), ranks,
              90 + 16 * lane_count);
  const double slot_width = clock.length / unit_seconds / kTimeSlots;
  for (std::size_t lane = 0; lane < cores.size(); ++lane) {
    for (std::size_t slot = 0; slot < kTimeSlots; ++slot) {
      if (cores[lane][slot] <= 0) continue;
      const Point corner = {static_cast<double>(slot) * slot_width, static_cast<double>(lane) + 0.08};
      chart.add_box(0, corner, {corner.x + slot_width, corner.y + 0.84}, "", cores[lane][slot] / peak);
    }
  }
  return note(fmt::format("The stronger the colour, the more cores were at work: at most {:.1f} in a row of the plot. "
                          "Pauses between runs are left out.",
                          peak)) +
         chart.html("The cores at work in each rank over time");
}

}  // namespace psphunt::html
