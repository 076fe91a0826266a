#include "cluster/coordinator.hpp"

#include <gmock/gmock.h>

#include "cluster/scripted_link.hpp"

namespace psphunt::cluster {

TEST(Team, AWorkerOfAnotherBuildIsRefused) {
  testing::ScriptedLink link(1, {{0, Hello{"0.9 (commit abc)", {"far", {0}}}}});
  EXPECT_THAT([&] { Team(link).begin_run(); },
              ::testing::ThrowsMessage<std::runtime_error>(::testing::HasSubstr("rank 1 on far runs psphunt 0.9")));
}

TEST(Team, AWorkerThatNeverSaysGoodbyeIsNamed) {
  testing::ScriptedLink link(1, {{0, Hello{this_build(), {"far", {0}}}}});
  EXPECT_THAT(Team(link).dismiss(std::chrono::milliseconds(10)), ::testing::ElementsAre(1));
}

}  // namespace psphunt::cluster
