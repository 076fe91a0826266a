#include "arith/logarithms.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace psphunt {
namespace {

TEST(FixedLog, BoundsTheLogarithmAndThePowerClosely) {
  std::mt19937_64 random(1);
  for (int i = 0; i < 100'000; ++i) {
    const u128 any = std::max<u128>(1, from_words(random(), random()) >> (i % 128));
    const u128 n = i < 128 ? kMaxU128 >> i : i < 256 ? u128{1} << (i - 128) : any;
    const long double exact = std::ldexp(std::log2(static_cast<long double>(n)), kLogPlaces);
    ASSERT_LE(log_below(n), exact) << to_string(n);
    ASSERT_GE(log_above(n), exact) << to_string(n);
    ASSERT_LE(log_above(n) - log_below(n), 2);
    ASSERT_GE(power_above(log_above(n)), static_cast<double>(n));
    ASSERT_LE(power_above(log_above(n)), 1.07 * static_cast<double>(n));
  }
}

}  // namespace
}  // namespace psphunt
