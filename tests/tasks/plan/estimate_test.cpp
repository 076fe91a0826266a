#include "tasks/plan/plan.hpp"

#include <gtest/gtest.h>

#include <set>

namespace psphunt::tasks {
namespace {

TEST(SliceOfUnit, SlicesTogetherDoTheWorkOfTheUnit) {
  const StopFlag stop{false};
  const Criterion base_two{psphunt::Test::fermat, {2}};
  for (const auto& [job, unit] :
       {std::pair{Job{base_two, {1, 1'000'000'000}, EngineKind::construct, {}, ""}, Unit{0, 9000, 31'622, 0, 1}},
        {{base_two, {1, 1'000'000'000}, EngineKind::construct, {}, ""}, {0, 100, 200, 0, 1}},
        {{base_two, {1, 1'000'000}, EngineKind::sieve, {}, ""}, {0, 1, 1'000'000, 1, 2}}}) {
    const auto engine = make_engine(job);
    std::set<u128> whole;
    std::set<u128> sliced;
    const UnitResult result = engine->run(unit, stop).value();
    for (const Pseudoprime& record : result.finds) whole.insert(record.n);
    for (u64 index = 0; index < 7; ++index) {
      const UnitResult slice = engine->run(engine->slice(unit, index, 7), stop).value();
      EXPECT_LT(slice.finds.size(), whole.size());
      for (const Pseudoprime& record : slice.finds) sliced.insert(record.n);
    }
    EXPECT_EQ(sliced, whole);
  }
}

TEST(EstimateTime, FallsBackOnTheModelWhenOutOfPatience) {
  const Job job{{psphunt::Test::strong, {2}}, {1, kMaxU128}, EngineKind::sieve, {}, ""};
  const auto engine = make_engine(job);
  const Estimate estimate = estimate_time(*engine, [] { return true; });
  EXPECT_EQ(estimate.samples, 0U);
  EXPECT_EQ(estimate.core_seconds, engine->total_seconds());
}

TEST(SuggestResources, LeavesTimeForTheWork) {
  const auto engine = make_engine({{psphunt::Test::strong, {2}}, {1, 1000}, EngineKind::sieve, {}, ""});
  for (double seconds = 0.1; seconds < 1e14; seconds *= 7) {
    const SlurmRequest request = suggest_resources({seconds, 0, 0, 0}, *engine);
    EXPECT_GT(request.runs * static_cast<double>(60 * request.minutes * request.nodes * request.cpus_per_task),
              seconds);
    EXPECT_LE(request.minutes, 24U * 60);
  }
  EXPECT_EQ((SlurmRequest{2, 32, 900, 65, 1}.flags()),
            "--nodes=2 --ntasks-per-node=1 --cpus-per-task=32 --mem=900M --time=1:05:00");
}

}  // namespace
}  // namespace psphunt::tasks
