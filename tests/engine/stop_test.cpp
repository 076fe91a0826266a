#include "model/stop.hpp"

#include <gtest/gtest.h>

#include <future>

namespace psphunt {
namespace {

TEST(SideThread, IsLeftBehindAtAStop) {
  const auto release = std::make_shared<std::promise<void>>();
  const auto stop = std::make_shared<StopFlag>(false);
  const auto wait_for_release = [stop, released = release->get_future().share()] {
    *stop = true;
    released.wait();
  };
  EXPECT_FALSE(run_on_side_thread(wait_for_release, *stop));
  release->set_value();
}

TEST(SideThread, PassesOnItsFailureAndItsCpuTime) {
  const StopFlag stop{false};
  EXPECT_THROW(run_on_side_thread([] { throw std::length_error("failed"); }, stop), std::length_error);
  const double before = thread_cpu_seconds();
  const auto spin = [] {
    while (thread_cpu_seconds() < 0.05) continue;
  };
  EXPECT_TRUE(run_on_side_thread(spin, stop));
  EXPECT_GE(thread_cpu_seconds() - before, 0.049);
}

}  // namespace
}  // namespace psphunt
