#include "cluster/coordinator.hpp"

#include <gmock/gmock.h>

#include <atomic>
#include <set>

#include "cluster/fake_work.hpp"
#include "cluster/local_ranks.hpp"
#include "cluster/scripted_link.hpp"

namespace psphunt::cluster {
namespace {

using psphunt::testing::FakeWork;
using psphunt::testing::LocalRanks;
using ::testing::Each;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

WorkMaker maker_of(const FakeWork::Hook& hook = {}) {
  return [hook](const Brief& brief) { return std::make_unique<FakeWork>(from_bytes<u64>(brief.bytes), hook); };
}

void hang_until_stopped(const StopFlag& stop) {
  while (!stop) std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

struct Observed {
  bool finished = false;
  std::vector<int> results;  // how many of each unit
  std::set<std::size_t> ranks;
};

Observed run_fake_job(
    Team& team, u64 units, const FakeWork::Hook& own_hook = {},
    const std::function<bool()>& should_stop = [] { return false; }) {
  const FakeWork work(units, own_hook);
  Observed observed{false, std::vector<int>(units), {}};
  std::set<std::size_t> joined;
  const Observer observer{[&](std::size_t rank, const std::string& /*kernel*/) { joined.insert(rank); },
                          [&](std::size_t rank, Completion completion) {
                            const std::vector<u64> outcome = FakeWork::take_outcome(completion);
                            EXPECT_TRUE(joined.contains(rank));
                            EXPECT_EQ(outcome.at(0), units) << "a result of another job";
                            observed.ranks.insert(rank);
                            ++observed.results.at(outcome.at(1));
                          },
                          should_stop};
  const std::vector<unsigned> threads(team.machines().size(), 3);
  observed.finished = Coordinator(team, work, {units}, threads, observer).run();
  return observed;
}

TEST(Coordinator, AloneItComputesEveryUnitOnce) {
  Team team;
  const Observed observed = run_fake_job(team, 5000);
  EXPECT_TRUE(observed.finished);
  EXPECT_THAT(observed.results, Each(1));
}

TEST(Coordinator, AllRanksComputeInRunAfterRun) {
  LocalRanks ranks({{maker_of()}, {maker_of()}, {maker_of()}});
  for (const u64 units : {3000, 100, 2000}) {
    const Observed observed = run_fake_job(ranks.team(), units);
    EXPECT_TRUE(observed.finished);
    EXPECT_THAT(observed.results, Each(1));
    EXPECT_EQ(observed.ranks.size(), 4U);
  }
  EXPECT_THAT(ranks.team().dismiss(std::chrono::minutes(10)), ::testing::IsEmpty());
}

TEST(Coordinator, StopsInTheMiddleOfUnits) {
  LocalRanks ranks({{maker_of(hang_until_stopped)}});
  int turns = 0;
  const Observed observed = run_fake_job(ranks.team(), 100, hang_until_stopped, [&] { return ++turns > 10; });
  EXPECT_FALSE(observed.finished);
  EXPECT_THAT(observed.results, Each(0));
}

TEST(Coordinator, LateResultsOfAStoppedRunStayOutOfTheNext) {
  LocalRanks ranks({{maker_of()}, {maker_of()}});
  for (int stop_turn = 1; stop_turn < 10; ++stop_turn) {
    int turns = 0;
    run_fake_job(ranks.team(), 10'000, {}, [&] { return ++turns > stop_turn; });
    EXPECT_THAT(run_fake_job(ranks.team(), 50).results, Each(1));
  }
}

TEST(Coordinator, AStalledWorkersUnitsGoToAnother) {
  LocalRanks ranks({{maker_of(hang_until_stopped)}});
  const Observed observed = run_fake_job(ranks.team(), 100);
  EXPECT_TRUE(observed.finished);
  EXPECT_THAT(observed.results, Each(1));
}

TEST(Coordinator, AWorkerAsksAfterASilentCoordinatorAndThenGivesUp) {
  testing::ScriptedLink link(0, {{1, Start{FakeWork(1).brief()}}});
  Worker worker(
      link, maker_of(), [] { return false; }, std::chrono::milliseconds(100));
  EXPECT_THAT([&] { worker.serve(); }, ThrowsMessage<std::runtime_error>(HasSubstr("rank 0 does not answer")));
  EXPECT_EQ(link.sent<Report>().size(), 1U);
}

TEST(Coordinator, AnswersAWorkerThatAsksAfterIt) {
  testing::ScriptedLink link(1, {{0, Hello{this_build(), {}}}, {1, Report{}}});
  Team team(link);
  EXPECT_TRUE(run_fake_job(team, 1).finished);
  EXPECT_EQ(link.sent<Assign>().size(), 1U);
}

TEST(Coordinator, ASignalToOneWorkerStopsTheRun) {
  LocalRanks ranks({{maker_of(hang_until_stopped), [] { return true; }}});
  EXPECT_FALSE(run_fake_job(ranks.team(), 100, hang_until_stopped).finished);
}

TEST(Coordinator, AWorkerWithAWrongKernelFailsTheRun) {
  const WorkMaker faulty = [](const Brief&) -> std::unique_ptr<Work> {
    throw std::runtime_error("the kernel is wrong");
  };
  LocalRanks ranks({{maker_of()}, {faulty}});
  EXPECT_THAT(
      [&] { run_fake_job(ranks.team(), 100, hang_until_stopped); },
      ThrowsMessage<std::runtime_error>(::testing::AllOf(HasSubstr("rank 2 on "), HasSubstr("kernel is wrong"))));
}

TEST(Coordinator, AFailedUnitFailsTheRunOnAnyRank) {
  const FakeWork::Hook fail = [](const StopFlag&) { throw std::runtime_error("broken unit"); };
  Team alone;
  EXPECT_THAT([&] { run_fake_job(alone, 100, fail); }, ThrowsMessage<std::runtime_error>(HasSubstr("broken unit")));
  LocalRanks ranks({{maker_of(fail)}});
  EXPECT_THAT([&] { run_fake_job(ranks.team(), 100, hang_until_stopped); },
              ThrowsMessage<std::runtime_error>(HasSubstr("broken unit")));
}

}  // namespace
}  // namespace psphunt::cluster
