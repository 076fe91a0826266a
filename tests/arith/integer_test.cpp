#include "arith/integer.hpp"

#include <gtest/gtest.h>

namespace psphunt {
namespace {

TEST(Integer, SlicesTileTheRange) {
  for (const Range range : {Range{5, 5}, Range{1, 10}, Range{0, kMaxU128}, Range{kMaxU128 - 3, kMaxU128}}) {
    for (const u64 count : {1, 2, 3, 7, 10, 11, 64}) {
      u128 next = range.from;
      u128 last = 0;
      for (u64 index = 0; index < count; ++index) {
        const auto slice = slice_of(range, index, count);
        if (!slice) continue;
        EXPECT_EQ(slice->from, next);
        EXPECT_LE(slice->from, slice->to);
        last = slice->to;
        next = last + 1;
      }
      EXPECT_EQ(last, range.to);
    }
  }
}

}  // namespace
}  // namespace psphunt
