#include "arith/montgomery.hpp"

#include <gtest/gtest.h>

#include "arith/big.hpp"

namespace psphunt {
namespace {

TEST(Montgomery, IsRightForEveryModulusAndOperandAtEightBits) {
  for (unsigned m = 3; m < 256; m += 2) {
    const Montgomery<std::uint8_t> ring(static_cast<std::uint8_t>(m));
    for (unsigned a = 0; a < 256; ++a) {
      const auto x = ring.to_form(static_cast<std::uint8_t>(a));
      unsigned power = 1;
      for (unsigned b = 0; b < m; ++b, power = power * a % m) {
        const auto y = ring.to_form(static_cast<std::uint8_t>(b));
        const bool right = ring.from_form(ring.multiply(x, y)) == a * b % m &&
                           ring.from_form(ring.add(x, y)) == (a + b) % m &&
                           ring.from_form(ring.power(x, static_cast<std::uint8_t>(b))) == power;
        ASSERT_TRUE(right) << a << " and " << b << " mod " << m;
      }
    }
  }
}

TEST(Montgomery, WideProductCarriesAtTheEdges) {
  const std::vector<u128> edges = {0, 1, kMaxU64, u128{kMaxU64} + 1, u128{kMaxU64} << 64, kMaxU128 / 2, kMaxU128};
  for (const u128 a : edges) {
    for (const u128 b : edges) {
      const auto product = wide_product(a, b);
      EXPECT_EQ((to_big(product.high) << 128) + to_big(product.low), to_big(a) * to_big(b));
    }
  }
}

TEST(Integer, RootsAreFloorsAtTheEdges) {
  EXPECT_EQ(square_root(kMaxU128), kMaxU64);
  EXPECT_EQ(square_root(u128{kMaxU64} * kMaxU64 - 1), kMaxU64 - 1);
  EXPECT_EQ(cube_root(u128{1} << 126), u64{1} << 42);
  EXPECT_EQ(cube_root((u128{1} << 126) - 1), (u64{1} << 42) - 1);
}

}  // namespace
}  // namespace psphunt
