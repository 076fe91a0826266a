#include "model/wording.hpp"

#include <gtest/gtest.h>

namespace psphunt {

TEST(Quantities, DurationsTakeTheMeasureThatSuitsThem) {
  EXPECT_EQ(format_duration(0.354), "0.35 s");
  EXPECT_EQ(format_duration(9.97), "10 s");
  EXPECT_EQ(format_duration(270), "4.5 min");
  EXPECT_EQ(format_duration(40 * 3600), "40 h");
  EXPECT_EQ(format_duration(17 * 86400), "17 days");
  EXPECT_EQ(format_duration(6.63e13), "2.1e+06 years");
}

TEST(Quantities, BytesAreDecimal) {
  EXPECT_EQ(format_bytes(512), "512 B");
  EXPECT_EQ(format_bytes(1.5e6), "1.5 MB");
  EXPECT_EQ(format_bytes(2.3e15), "2300 TB");
}

}  // namespace psphunt
