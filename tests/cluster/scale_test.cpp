// The real scheduler and the real units of the open record searches, on simulated clusters.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <random>

#include "arith/big.hpp"
#include "cluster/machine.hpp"
#include "cluster/simulation.hpp"
#include "engine/engine.hpp"
#include "primality/base_list.hpp"

namespace psphunt::cluster {
namespace {

using psphunt::testing::simulated_efficiency;
using psphunt::testing::SimulatedRun;

// Above what was measured: see docs/performance.md.
constexpr double kLatencySeconds = 0.003;
constexpr double kServiceSeconds = 50e-6;
constexpr double kLaunchSeconds = 5;

struct RecordSearch {
  std::size_t primes;
  const char* bound;
  unsigned cores;
  double least_efficiency;
};

constexpr std::array<RecordSearch, 2> kRecordSearches = {
    {{14, "6003094289670105800312596501", 1'000, 0.95}, {15, "59276361075595573263446330101", 10'000, 0.90}}};

std::unique_ptr<Engine> engine_of(const RecordSearch& search) {
  Job job;
  job.criterion.bases = first_primes(search.primes);
  job.range.to = to_u128(mpz_class(search.bound));
  return make_engine(job);
}

// A unit takes its estimated time by the factor of the sample nearest to it, and by a random ±30%.
struct UnitCosts {
  std::vector<double> factors;  // at evenly spaced ids, from the first to the last
  double table_seconds = 0;
};

void expect_to_scale(const RecordSearch& search, const Engine& engine, const UnitCosts& costs) {
  std::mt19937_64 random(1);
  const auto unit_seconds = [&](u64 id) {
    const u64 nearest = (id * (costs.factors.size() - 1) + engine.unit_count() / 2) / engine.unit_count();
    return engine.unit_seconds(id) * costs.factors[nearest] * (0.7 + 0.6 * static_cast<double>(random() % 1000) / 1000);
  };
  for (const unsigned threads : {1U, 50U}) {
    const double efficiency =
        simulated_efficiency({engine.unit_count(), unit_seconds, search.cores / threads, threads,
                              kLaunchSeconds + costs.table_seconds, kLatencySeconds, kServiceSeconds});
    fmt::print("psi{}: {} units, {} ranks of {} threads, tables {:.1f} s: efficiency {:.1f}%\n", search.primes,
               engine.unit_count(), search.cores / threads, threads, costs.table_seconds, 100 * efficiency);
    EXPECT_GE(efficiency, search.least_efficiency);
  }
}

double timed_unit(const Engine& engine, u64 id) {
  const StopFlag never{false};
  const double began = thread_cpu_seconds();
  EXPECT_TRUE(engine.run(engine.unit(id), never).has_value());
  return thread_cpu_seconds() - began;
}

// What a unit's first run takes beyond its second went into tables, which every rank is charged in full.
UnitCosts measured_costs(const Engine& engine) {
  constexpr u64 kSamples = 9;
  UnitCosts costs;
  for (u64 sample = 0; sample < kSamples; ++sample) {
    const u64 id = sample * (engine.unit_count() - 1) / (kSamples - 1);
    const double cold = timed_unit(engine, id);
    const double warm = sample < 3 ? timed_unit(engine, id) : cold;
    costs.table_seconds += std::max(0.0, cold - warm);
    costs.factors.push_back(warm / engine.unit_seconds(id));
    fmt::print("unit {}: {:.2f} s, estimated {:.2f} s\n", id, warm, engine.unit_seconds(id));
  }
  return costs;
}

TEST(Scale, TheSimulationChargesForStartUpTheTailAndABusyCoordinator) {
  const auto one_second = [](u64 /*id*/) { return 1.0; };
  EXPECT_DOUBLE_EQ(simulated_efficiency({100, one_second, 5, 2}), 1);
  EXPECT_DOUBLE_EQ(simulated_efficiency({100, one_second, 5, 2, 10}), 0.5);
  EXPECT_DOUBLE_EQ(simulated_efficiency({11, one_second, 5, 2}), 0.55);
  EXPECT_LT(simulated_efficiency({100, one_second, 5, 2, 0, 0, 0.5}), 0.2);
}

TEST(Scale, SpareTicketsHideTheLatencyFromShortUnits) {
  const auto ten_milliseconds = [](u64 /*id*/) { return 0.01; };
  EXPECT_GT(simulated_efficiency({256, ten_milliseconds, 2, 1, 0, kLatencySeconds, kServiceSeconds}), 0.98);
}

TEST(Scale, TheRecordSearchesScaleWithEstimatedCosts) {
  for (const RecordSearch& search : kRecordSearches) expect_to_scale(search, *engine_of(search), {{1}, 0});
}

TEST(Scale, TheRecordSearchesScaleWithMeasuredCosts) {
  if (std::getenv("PSPHUNT_LONG_TESTS") == nullptr) GTEST_SKIP() << "a long test: set PSPHUNT_LONG_TESTS=1";
  for (const RecordSearch& search : kRecordSearches) {
    const std::unique_ptr<Engine> engine = engine_of(search);
    expect_to_scale(search, *engine, measured_costs(*engine));
  }
}

}  // namespace
}  // namespace psphunt::cluster
