#include "tasks/search/work.hpp"

#include <gmock/gmock.h>

namespace psphunt::tasks {

TEST(Shard, TheShardsHoldEveryUnitOnceEvenIfTheyOutnumberThem) {
  for (u64 unit_count = 1; unit_count <= 12; ++unit_count) {
    for (u64 count = 1; count <= 15; ++count) {
      std::vector<int> holders(unit_count);
      for (ShardUnits shard{{1, count}}; shard.index <= count; ++shard.index) {
        for (u64 ticket = 0; ticket < shard.size(unit_count); ++ticket) {
          const u64 id = shard.unit_id_of(ticket);
          EXPECT_TRUE(shard.holds(id));
          EXPECT_EQ(shard.ticket_of(id), ticket);
          ++holders.at(id);
        }
      }
      EXPECT_THAT(holders, ::testing::Each(1));
    }
  }
}

TEST(SearchWork, ItsTermsArriveWhole) {
  const Job job{{psphunt::Test::euler,
                 {2, kMaxU64},
                 ZeroBase::pass,
                 97,
                 3,
                 5,
                 LucasCriterion{LucasTest::frobenius, {LucasRule::fixed, -3, -5, -1, ZeroSymbol::skip}}},
                {from_words(3, 4), kMaxU128},
                EngineKind::sieve,
                PrimeRule::baillie_psw,
                "parts=2"};
  const SearchTerms sent{job, {2, 3}, {{8, from_words(1, 2), from_words(3, 4), 5, 6}}};
  const auto received = cluster::from_bytes<SearchTerms>(cluster::to_bytes(sent));
  EXPECT_TRUE(received.job == job && received.replayed == sent.replayed);
  EXPECT_EQ(std::pair(received.shard.index, received.shard.count), std::pair(u64{2}, u64{3}));
}

TEST(SearchWork, AResultArrivesWhole) {
  const ComputedUnit sent{{8, from_words(1, 2), from_words(3, 4), 5, 6},
                          {{1, 2, 3}, {{from_words(7, 8), {3, from_words(9, 1)}, 15}, {341, {11, 31}, 3, 17}}}};
  const auto received = cluster::from_bytes<ComputedUnit>(cluster::to_bytes(sent));
  EXPECT_TRUE(received.unit == sent.unit);
  EXPECT_TRUE(received.result.evidence == sent.result.evidence);
  EXPECT_TRUE(received.result.finds == sent.result.finds);
}

TEST(SearchWork, AUnitOfAnotherCutIsRefused) {
  const auto cut_into = [](const char* tuning) {
    return SearchTerms{{{psphunt::Test::strong, {2}}, {1, 100'000}, EngineKind::sieve, PrimeRule::proof, tuning}};
  };
  const SearchWork own(cut_into("intervals=4"));
  const StopFlag stop = false;
  cluster::Completion same{1, SearchWork(cut_into("intervals=4")).run(1, stop).value()};
  cluster::Completion other{1, SearchWork(cut_into("intervals=5")).run(1, stop).value()};
  EXPECT_EQ(own.take_unit(same).unit.id, 1U);
  EXPECT_THROW(static_cast<void>(own.take_unit(other)), std::runtime_error);
}

}  // namespace psphunt::tasks
