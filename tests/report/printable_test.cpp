#include "report/text.hpp"

#include <gtest/gtest.h>

namespace psphunt {
namespace {

TEST(Printable, KeepsTextAndWritesOutTheRest) {
  EXPECT_EQ(printable("ψ₉ é 𝔸"), "ψ₉ é 𝔸");
  EXPECT_EQ(printable("a\n\x1b\x7f\xc2\x9b"), R"(a\x0a\x1b\x7f\xc2\x9b)");
  EXPECT_EQ(printable("\xe9t\xc0\xaf\xed\xa0\x80\xe2\x82"), R"(\xe9t\xc0\xaf\xed\xa0\x80\xe2\x82)");
}

}  // namespace
}  // namespace psphunt
