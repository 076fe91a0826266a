#include "cluster/machine.hpp"

#include <gmock/gmock.h>

#include "cluster/fake_work.hpp"

namespace psphunt::cluster {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Optional;
using ::testing::ThrowsMessage;

TEST(Placement, RanksShareTheCoresOfTheirOwnHost) {
  const Machine a{"a", {0, 1, 2, 3, 4}};
  const Machine b{"b", {0, 1, 2}};
  EXPECT_THAT(threads_of_ranks({a, b, a}, 0), ElementsAre(3, 3, 2));
  EXPECT_THAT(threads_of_ranks({b, b, b, b}, 0), ElementsAre(1, 1, 1, 1));
  EXPECT_THAT(threads_of_ranks({a, b}, 7), ElementsAre(7, 7));
}

TEST(Placement, PinnedRanksKeepTheirOwnCores) {
  const Machine first_socket{"a", {0, 1, 2, 3}};
  const Machine second_socket{"a", {4, 5, 6, 7}};
  EXPECT_THAT(threads_of_ranks({first_socket, second_socket, first_socket}, 0), ElementsAre(2, 4, 2));
}

TEST(Placement, AQuotaCapsTheThreadsOfAHost) {
  const Machine container{"a", {0, 1, 2, 3, 4, 5, 6, 7}, 0, 2.5};
  EXPECT_THAT(threads_of_ranks({container}, 0), ElementsAre(3));
  EXPECT_THAT(threads_of_ranks({container, container}, 0), ElementsAre(1, 2));
}

TEST(Placement, AdvisesOnlyWherePinningCostsSomething) {
  const std::vector<Machine> pinned = {{"a", {0}, 8}, {"a", {1}, 8}};
  EXPECT_THAT(pinning_advice(pinned, 4), Optional(HasSubstr("4 threads of rank 0 are pinned to 1 core")));
  EXPECT_THAT(pinning_advice(pinned, 0), Optional(HasSubstr("2 of its 8 cores")));
  EXPECT_EQ(pinning_advice({{"a", {0}, 8, 1}}, 0), std::nullopt) << "only one core was granted";
  EXPECT_EQ(pinning_advice(pinned, 1), std::nullopt);
  EXPECT_EQ(pinning_advice({{"a", {0}, 2}, {"a", {1}, 2}}, 0), std::nullopt);
  EXPECT_EQ(pinning_advice({{"a", {0, 1}, 2}}, 4), std::nullopt) << "too many threads, but nothing is pinned";
}

TEST(Placement, TheRanksOfAHostMustFitTogether) {
  const testing::FakeWork work(1);
  const Machine a{.host = "a", .cpus = {0}, .host_memory = 2e9};
  const Machine b{.host = "b", .cpus = {0}, .host_memory = 2e9};
  EXPECT_NO_THROW(require_memory(work, {a, b}, {2, 2}));
  EXPECT_THAT(([&] {
                require_memory(work, {a, b, b}, {2, 2, 2});
              }),
              ThrowsMessage<InputError>(AllOf(HasSubstr("2.4 GB of memory on b"), HasSubstr("only 2 GB"))));
  EXPECT_THROW(require_memory(work, {{.host = "a", .cpus = {0}, .process_memory = 1e9}}, {1}), InputError);
}

}  // namespace
}  // namespace psphunt::cluster
