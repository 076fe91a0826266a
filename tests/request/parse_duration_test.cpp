#include "request/values.hpp"

#include <gtest/gtest.h>

#include "psphunt/types.hpp"

namespace psphunt::request {
namespace {

TEST(ParseDuration, ReadsUnitsAndClocks) {
  for (const char* text : {"5400s", "90m", "90 min", "1.5h", "1h30m", "1 Hour 30 mins", "0.0625d", "01:30:00"}) {
    EXPECT_EQ(parse_duration(text).count(), 5400) << text;
  }
  EXPECT_DOUBLE_EQ(parse_duration("250ms").count(), 0.25);
}

TEST(ParseDuration, RefusesWhatIsAmbiguousOrEndless) {
  for (const char* text : {"", "90", "1:30", "h", "1h30", "-5s", "0s", "5 months", "1.2.3s", "99999999d", "1:2:3:4"}) {
    EXPECT_THROW(parse_duration(text), InputError) << text;
  }
}

}  // namespace
}  // namespace psphunt::request
