#include <fmt/format.h>

#include <algorithm>

#include "criteria/base_list.hpp"
#include "criteria/batch_tests.hpp"
#include "model/coverage.hpp"
#include "report/html/chart.hpp"
#include "report/html/markup.hpp"
#include "report/html/store_page.hpp"
#include "tasks/query/query.hpp"

namespace psphunt::html {
namespace {

std::vector<u64> next_prime_bases(const std::vector<u64>& searched) {
  constexpr std::size_t kMostFurtherBases = 10;
  std::vector<u64> primes = first_primes(searched.size() + kMostFurtherBases);
  std::erase_if(primes, [&](u64 prime) { return std::binary_search(searched.begin(), searched.end(), prime); });
  primes.resize(kMostFurtherBases);
  return primes;
}

// Element i counts those that pass the first i bases. It ends at the first 0.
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

}  // namespace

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

}  // namespace psphunt::html
