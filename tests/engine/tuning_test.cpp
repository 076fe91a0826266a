#include "engine/tuning.hpp"

#include <gtest/gtest.h>

#include "psphunt/types.hpp"

namespace psphunt {
namespace {

TEST(TuningText, GivesEachSettingOnce) {
  TuningText tuning("route=walk,limit=12");
  EXPECT_EQ(tuning.take_number("limit", 12, 12), 12U);
  EXPECT_THROW(tuning.finish(), InputError);
  EXPECT_EQ(tuning.take("route"), "walk");
  EXPECT_EQ(tuning.take("route"), std::nullopt);
  EXPECT_NO_THROW(tuning.finish());
}

TEST(TuningText, RefusesWhatItCannotRead) {
  for (const char* text : {"limit", "limit=1,limit=2", "limit=", "limit=1x", "limit=-1", "limit=0", "limit=10"}) {
    EXPECT_THROW(TuningText(text).take_number("limit", 1, 9), InputError) << text;
  }
}

}  // namespace
}  // namespace psphunt
