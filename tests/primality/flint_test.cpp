#include "primality/flint.hpp"

#include <flint/flint.h>
#include <gmp.h>
#include <gtest/gtest.h>

#include <cstdlib>

namespace psphunt {
namespace {

TEST(OutOfMemoryDeathTest, GmpAndFlintCallTheHandler) {
  constexpr std::size_t kTooMuch = std::size_t{1} << 62;
  const auto exhaust = [](bool in_gmp) {
    flint::on_out_of_memory([] { std::_Exit(4); });
    void* (*allocate)(std::size_t) = flint_malloc;
    if (in_gmp) mp_get_memory_functions(&allocate, nullptr, nullptr);
    allocate(kTooMuch);
  };
  EXPECT_EXIT(exhaust(true), ::testing::ExitedWithCode(4), "");
  EXPECT_EXIT(exhaust(false), ::testing::ExitedWithCode(4), "");
}

}  // namespace
}  // namespace psphunt
