#include "engine/engine.hpp"

#include "engine/run_units.hpp"
#include "support/brute_force.hpp"

namespace psphunt::testing {
namespace {

using enum psphunt::Test;

TEST(Engine, AddsTheDivisorsThatPassAsZeroBases) {
  const std::vector<std::vector<u64>> base_sets = {{350, 3958281543}, {720720}, {30, 60, 91}, {4, 9375}};
  for (const auto test : {fermat, euler_jacobi, strong}) {
    for (const auto& bases : base_sets) {
      const Criterion criterion{test, bases, ZeroBase::pass};
      const auto expected = brute_force(criterion, {1, 20'000});
      EXPECT_EQ(run_units(sieve_job(criterion, {1, 20'000}, "intervals=7,parts=3")), expected);
    }
  }
}

TEST(Engine, TwentyFivePassesOnlyUnderTheRoutinesRule) {
  Criterion criterion{strong, {350, 3958281543}, ZeroBase::pass};
  EXPECT_EQ(run_units(sieve_job(criterion, {1, 30})), std::vector<u128>{25});
  criterion.trial_limit = 5;
  EXPECT_TRUE(run_units(sieve_job(criterion, {1, 30})).empty());
  EXPECT_TRUE(run_units(sieve_job({strong, {350, 3958281543}}, {1, 30})).empty());
}

TEST(Engine, ANarrowWindowIsCheaperToSieve) {
  const u128 height = u128{1} << 100;
  EXPECT_EQ(cheaper_engine(sieve_job({strong, {2}}, {height, height + 1000})), EngineKind::sieve);
}

}  // namespace
}  // namespace psphunt::testing
