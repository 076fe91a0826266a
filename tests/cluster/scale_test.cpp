// The real scheduler and the real units of the open record searches, on simulated clusters.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <random>

#include "arith/big.hpp"
#include "cluster/simulation.hpp"
#include "criteria/names.hpp"
#include "engine/engine.hpp"
#include "model/stop.hpp"

namespace psphunt::cluster {
namespace {

using psphunt::testing::simulated_efficiency;
using psphunt::testing::SimulatedRun;

// Each is above what a real run shows on one node.
constexpr double kLatencySeconds = 0.003;
constexpr double kServiceSeconds = 50e-6;
constexpr double kLaunchSeconds = 2;
constexpr unsigned kCoresOfANode = 40;

struct RecordSearch {
  std::size_t primes;
  const char* bound;
  unsigned cores;
  double least_efficiency;
};

constexpr std::array<RecordSearch, 2> kRecordSearches = {
    {{14, "6003094289670105800312596501", 1'000, 0.95}, {15, "59276361075595573263446330101", 10'000, 0.90}}};

Job job_of(const RecordSearch& search) {
  Job job;
  job.criterion.bases = first_primes(search.primes);
  job.range.to = to_u128(mpz_class(search.bound));
  return job;
}

// A unit takes its estimated time by the factor of its stretch of ids, and by a random ±30%.
struct UnitCosts {
  std::vector<double> factors;
  double table_seconds = 0;  // CPU time, which the threads of a rank share
};

double efficiency_with(unsigned threads, const RecordSearch& search, const Engine& engine, const UnitCosts& costs) {
  std::mt19937_64 random(1);
  const auto unit_seconds = [&](u64 id) {
    const double factor = costs.factors[id * costs.factors.size() / engine.unit_count()];
    return engine.unit_seconds(id) * factor * (0.7 + 0.6 * static_cast<double>(random() % 1000) / 1000);
  };
  const double efficiency =
      simulated_efficiency({engine.unit_count(), unit_seconds, search.cores / threads, threads,
                            kLaunchSeconds + costs.table_seconds / threads, kLatencySeconds, kServiceSeconds});
  fmt::print("psi{}: {} units, tables {:.1f} s, {} ranks of {} threads: efficiency {:.1f}%\n", search.primes,
             engine.unit_count(), costs.table_seconds, search.cores / threads, threads, 100 * efficiency);
  return efficiency;
}

double timed_unit(const Engine& engine, u64 id) {
  const StopFlag never{false};
  const double began = thread_cpu_seconds();
  EXPECT_TRUE(engine.run(engine.unit(id), never).has_value());
  return thread_cpu_seconds() - began;
}

// The pivots at the cube root of the bound need the whole table, so that is what their first run takes beyond a rerun.
double measured_table_seconds(const Engine& engine, u128 bound) {
  u64 id = 0;
  while (engine.unit(id).last < cube_root(bound)) ++id;
  const double cold = timed_unit(engine, id);
  return std::max(0.0, cold - timed_unit(engine, id));
}

UnitCosts measured_costs(const Engine& engine, u128 bound) {
  constexpr u64 kSamples = 9;
  UnitCosts costs{{}, measured_table_seconds(engine, bound)};
  for (u64 sample = 0; sample < kSamples; ++sample) {
    const u64 id = (2 * sample + 1) * engine.unit_count() / (2 * kSamples);
    const double seconds = timed_unit(engine, id);
    costs.factors.push_back(seconds / engine.unit_seconds(id));
    fmt::print("unit {}: {:.2f} s, estimated {:.2f} s\n", id, seconds, engine.unit_seconds(id));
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
  for (const RecordSearch& search : kRecordSearches) {
    EXPECT_GE(efficiency_with(1, search, *make_engine(job_of(search)), {{1}, 0}), search.least_efficiency);
  }
}

TEST(Scale, TheRecordSearchesScaleWithMeasuredCosts) {
  if (std::getenv("PSPHUNT_LONG_TESTS") == nullptr) GTEST_SKIP() << "a long test: set PSPHUNT_LONG_TESTS=1";
  for (const RecordSearch& search : kRecordSearches) {
    const Job job = job_of(search);
    const std::unique_ptr<Engine> engine = make_engine(job);
    const UnitCosts costs = measured_costs(*engine, job.range.to);
    const double rank_a_node = efficiency_with(kCoresOfANode, search, *engine, costs);
    EXPECT_GE(rank_a_node, search.least_efficiency);
    EXPECT_GE(rank_a_node, efficiency_with(1, search, *engine, costs) - 0.01) << "jobs/ has the wrong layout";
  }
}

}  // namespace
}  // namespace psphunt::cluster
