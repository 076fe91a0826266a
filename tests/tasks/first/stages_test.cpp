#include "tasks/first/stages.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "arith/integer.hpp"

namespace psphunt::tasks {
namespace {

TEST(Stages, CostAboutThreeSearchesEvenIfAHigherStartSavesNothing) {
  const SecondsOf seconds_of = [](Range range) { return 1e-10 * std::pow(static_cast<double>(range.to), 2.0 / 3); };
  double sum_of_ratios = 0;
  constexpr int kAnswers = 200;
  for (int i = 0; i < kAnswers; ++i) {
    const auto answer = static_cast<u128>(1e16 * std::pow(1.1, i));
    double seconds = 0;
    for (u128 end = 0; end < answer;) {
      end = next_stage_end({1, kMaxU128}, end, seconds_of);
      seconds += seconds_of({1, end});
    }
    const double ratio = seconds / seconds_of({1, answer});
    EXPECT_LT(ratio, 4.1);
    sum_of_ratios += ratio;
  }
  EXPECT_LT(sum_of_ratios / kAnswers, 3);
}

TEST(Stages, ReachTheEndOfAnyRangeWhateverTheModel) {
  const SecondsOf flat = [](Range) { return 5.0; };
  const SecondsOf steep = [](Range range) { return std::pow(static_cast<double>(range.to - range.from + 1), 7); };
  for (const SecondsOf& seconds_of : {flat, steep}) {
    for (const Range whole : {Range{1, 1}, Range{1, kMaxU128}, Range{kMaxU128 - 5000, kMaxU128}}) {
      u128 end = whole.from - 1;
      for (int stage = 0; end != whole.to; ++stage) {
        const u128 next = next_stage_end(whole, end, seconds_of);
        ASSERT_TRUE(next > end && next <= whole.to && stage < 400);
        end = next;
      }
    }
  }
}

}  // namespace
}  // namespace psphunt::tasks
