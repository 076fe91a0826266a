// Real searches on several threads, with the store's saver among them. ThreadSanitizer runs these too.
#include <gtest/gtest.h>

#include <chrono>
#include <thread>

#include "psphunt/tasks.hpp"
#include "store/sample_store.hpp"

namespace psphunt {
namespace {

constexpr unsigned kThreads = 4;

// The first unit of each thread builds the tables that all share, or waits for them.
TEST(Threads, ShareTheTablesOfEachEngine) {
  using enum psphunt::Test;
  using enum EngineKind;
  const Criterion several_bases{strong, {2, 3, 5}};
  const Criterion lucas{.test = none, .bases = {}, .lucas = LucasCriterion{LucasTest::lucas}};
  const Criterion hashed{
      .test = strong, .bases = {}, .zero_base = ZeroBase::pass, .table = BaseTable("n % 3", {{3}, {64}, {729}})};
  const std::vector<SearchRequest> requests = {
      {.criterion = {fermat, {2}, ZeroBase::pass},
       .range = {1, 1'000'000'000},
       .engine = construct,
       .tuning = "units=40"},
      {.criterion = several_bases, .range = {1, 100'000'000'000}, .engine = construct, .tuning = "units=40"},
      {.criterion = {carmichael, {}}, .range = {1, 1'000'000'000}, .engine = construct, .tuning = "units=40"},
      {.criterion = lucas, .range = {1, 100'000'000}, .engine = construct, .tuning = "units=40"},
      {.criterion = {fermat, {3}}, .range = {1, 10'000'000}, .engine = sieve, .tuning = "intervals=8"},
      {.criterion = lucas, .range = {1, 10'000'000}, .engine = sieve, .tuning = "intervals=8"},
      {.criterion = hashed, .range = {1, 10'000'000}, .engine = rows},
      {.criterion = {.test = strong, .bases = {}, .trial_limit = 7, .table = hashed.table},
       .range = {1, 140'000'000},
       .engine = sieve}};
  for (const SearchRequest& request : requests) {
    const SearchResult together = run_search(request, {.threads = kThreads});
    EXPECT_GT(together.count, 10U);
    EXPECT_TRUE(together.finds == run_search(request, {.threads = 1}).finds);
  }
}

TEST(Threads, GoOnWhileTheSaverWritesAndTidies) {
  const testing::ScratchFolder folder;
  // Every divisor of the base less one is a find: enough of them for the store to have runs.
  const SearchRequest request{.criterion = {psphunt::Test::fermat, {18'401'055'938'125'660'801U}},
                              .range = {1, 130'000'000},
                              .store = folder / "s.h5",
                              .engine = EngineKind::sieve,
                              .tuning = "intervals=400"};
  // On a quick machine, the search would be over before the saver has had a turn.
  const auto linger = [last_share = 0.0](double share_done, u64 /*finds*/) mutable {
    if (share_done < last_share + 0.1) return;
    last_share = share_done;
    std::this_thread::sleep_for(std::chrono::milliseconds(150));
  };
  const SearchResult saved = run_search(request, {.threads = kThreads, .progress = linger});
  EXPECT_TRUE(saved.complete);
  EXPECT_EQ(saved.count, run_search({.criterion = request.criterion, .range = request.range}).count);
  EXPECT_GT(saved.count, 1U << 16);
}

}  // namespace
}  // namespace psphunt
