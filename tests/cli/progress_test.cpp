#include "cli/terminal.hpp"

#include <gtest/gtest.h>

namespace psphunt::cli {

TEST(Progress, TheTimeLeftFollowsFromThisRunsPaceAlone) {
  EXPECT_EQ(progress_text({100, 50, 10, 7}, 20), "60.0% done, 7 found, 20 s elapsed, about 80 s left");
  EXPECT_EQ(progress_text({100, 50, 0, 7}, 20), "50.0% done, 7 found, 20 s elapsed");
}

TEST(Progress, OnlyAFinishedRunShowsAHundredPercent) {
  EXPECT_TRUE(progress_text({1e6, 0, 999'999, 0}, 20).starts_with("99.9% done"));
  EXPECT_EQ(progress_text({0.3, 0.1, 0.2, 1}, 20), "100.0% done, 1 found, 20 s elapsed");
  EXPECT_EQ(progress_text({0, 0, 0, 0}, 20), "100.0% done, 0 found, 20 s elapsed");
}

}  // namespace psphunt::cli
