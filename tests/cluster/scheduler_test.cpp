#include "cluster/scheduler.hpp"

#include <gmock/gmock.h>

#include <random>

namespace psphunt::cluster {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::SizeIs;

TEST(Scheduler, SkipsWhatWasFinishedBefore) {
  Scheduler scheduler(6, {0, 2, 3, 5}, {8});
  EXPECT_THAT(scheduler.assign(0, 0), ElementsAre(1, 4));
  EXPECT_TRUE(scheduler.finish(0, 4, 1));
  EXPECT_FALSE(scheduler.done());
  EXPECT_TRUE(scheduler.finish(0, 1, 1));
  EXPECT_TRUE(scheduler.done());
}

TEST(Scheduler, IsDoneAtOnceWithNothingToDo) {
  EXPECT_TRUE(Scheduler(0, {}, {1}).done());
  EXPECT_TRUE(Scheduler(2, {0, 1}, {1}).done());
}

TEST(Scheduler, HandsOutAnyNumberOfTicketsLazily) {
  EXPECT_THAT(Scheduler(kMaxU64, {}, {1}).assign(0, 0), ElementsAre(0, 1));
}

TEST(Scheduler, KeepsMoreSpareTicketsForShorterUnits) {
  const auto held_after_a_unit_of = [](double seconds) {
    Scheduler scheduler(10'000, {}, {1});
    const std::size_t first = scheduler.assign(0, 0).size();
    scheduler.finish(0, 0, seconds);
    return first - 1 + scheduler.assign(0, seconds).size();
  };
  EXPECT_EQ(held_after_a_unit_of(2), 2U);
  EXPECT_EQ(held_after_a_unit_of(0.01), 4U);
}

TEST(Scheduler, GivesNoSpareWhileAnotherThreadWouldIdle) {
  Scheduler scheduler(5, {}, {2, 1, 2});
  EXPECT_THAT(scheduler.assign(0, 0), SizeIs(2));
  EXPECT_THAT(scheduler.assign(1, 0), SizeIs(1));
  EXPECT_THAT(scheduler.assign(2, 0), SizeIs(2));
}

TEST(Scheduler, GivesAStalledTicketToAnotherRankAndCountsItOnce) {
  Scheduler scheduler(2, {}, {2, 1, 1});
  EXPECT_THAT(scheduler.assign(0, 0), ElementsAre(0, 1));
  EXPECT_TRUE(scheduler.finish(0, 1, 10));
  EXPECT_THAT(scheduler.assign(1, 30), IsEmpty()) << "a unit may take a few times the longest so far";
  EXPECT_THAT(scheduler.assign(0, 50), IsEmpty()) << "not to the rank that has it";
  EXPECT_THAT(scheduler.assign(1, 50), ElementsAre(0));
  EXPECT_THAT(scheduler.assign(2, 100), IsEmpty()) << "a third copy waits longer";
  EXPECT_THAT(scheduler.assign(2, 150), ElementsAre(0));
  EXPECT_TRUE(scheduler.finish(1, 0, 10));
  EXPECT_TRUE(scheduler.done());
  EXPECT_FALSE(scheduler.finish(0, 0, 10));
}

TEST(Scheduler, AcceptsEachTicketOnceWhateverTheOrderAndTheStalls) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<unsigned> threads(1 + random() % 6);
    for (unsigned& count : threads) count = 1 + random() % 4;
    std::vector<int> accepted(random() % 200);
    std::vector<u64> before;
    for (u64 ticket = 0; ticket < accepted.size(); ++ticket) {
      if (random() % 4 == 0) accepted[before.emplace_back(ticket)] = 1;
    }

    Scheduler scheduler(accepted.size(), before, threads);
    std::vector<std::vector<u64>> held(threads.size());
    std::vector<bool> stalled(threads.size());
    for (int step = 0; !scheduler.done(); ++step) {
      ASSERT_LT(step, 100'000) << "trial " << trial;
      const std::size_t rank = random() % threads.size();
      for (const u64 ticket : scheduler.assign(rank, step)) held[rank].push_back(ticket);
      if (rank != 0 && random() % 40 == 0) stalled[rank] = !stalled[rank] || trial % 2 == 0;
      if (stalled[rank] || held[rank].empty()) continue;
      std::swap(held[rank].back(), held[rank][random() % held[rank].size()]);
      if (scheduler.finish(rank, held[rank].back(), 0.01)) ++accepted.at(held[rank].back());
      held[rank].pop_back();
    }
    EXPECT_THAT(accepted, Each(1)) << "trial " << trial;
  }
}

}  // namespace
}  // namespace psphunt::cluster
