#include "engine/construct/fraction_bound.hpp"

#include <gtest/gtest.h>

#include "engine/construct/plain_orders.hpp"

namespace psphunt::construct {
namespace {

using namespace psphunt::testing;

u64 count_fractions(const std::vector<u64>& coprime_bases, u64 height) {
  std::vector<u64> smooth;
  for (u64 u = 1; u <= height; ++u) {
    u64 rest = u;
    for (const u64 base : coprime_bases) {
      while (rest % base == 0) rest /= base;
    }
    if (rest == 1) smooth.push_back(u);
  }
  u64 pairs = 0;
  for (const u64 u : smooth) pairs += std::ranges::count_if(smooth, [u](u64 w) { return std::gcd(u, w) == 1; });
  return pairs;
}

TEST(FractionCounter, CountsCoprimePairs) {
  EXPECT_EQ(FractionCounter({2, 3, 5}).fractions_up_to(100), 275U);
  FractionCounter nine(first_primes(9));
  EXPECT_EQ(nine.fractions_up_to(1000), 39229U);
  EXPECT_EQ(nine.fractions_up_to(1'000'000), 9130253U);
  FractionCounter composite({4, 15, 77});
  for (u64 height = 1; height < 3000; height += 7)
    EXPECT_EQ(composite.fractions_up_to(height), count_fractions({4, 15, 77}, height));
}

TEST(FractionCounter, UsesACoprimeSubsetOfTheBasesThemselves) {
  EXPECT_EQ(FractionCounter({6, 10, 15}).fractions_up_to(5000), count_fractions({6}, 5000));
  EXPECT_EQ(FractionCounter({2, 4, 6, 9, 21, 35}).fractions_up_to(5000), count_fractions({2, 9, 35}, 5000));
}

// For each prime r, the least odd and the least even k that could have it as their last prime.
TEST(FractionBound, CapsHoldForEveryPrime) {
  const std::vector<std::vector<u64>> sets = {{2},    {3},         {7},       {2, 3},       {3, 5},
                                              {2, 4}, {6, 10, 15}, {2, 3, 5}, {3, 5, 7, 11}};
  for (const auto& bases : sets) {
    const FractionBound bound(bases, 1'000'000'000'000);
    for (const u64 r : primes_between(3, 20'000)) {
      const u64 lambda = plain_lambda(bases, r);
      if (lambda == 0) continue;
      ASSERT_GE(bound.last_prime_cap(lambda + 1), r) << bases[0];
      ASSERT_GE(bound.last_prime_cap(2 * lambda + 1), r) << bases[0];
      ASSERT_GE(bound.index_cap(r, r), (r - 1) / std::lcm<u64>(2, lambda)) << bases[0] << " mod " << r;
    }
  }
}

TEST(FractionBound, CapsAreThoseOfTheTheorem) {
  const FractionBound bound({2, 3, 5}, 1'000'000'000'000);
  for (u64 k = 2; k < 900; ++k) {
    const u64 height = square_root(bound.last_prime_cap(k) / 2);
    ASSERT_EQ(2 * u128{height} * height, bound.last_prime_cap(k));
    const u64 needed = k % 2 == 1 ? k - 1 : 2 * (k - 1);
    EXPECT_GT(2 * count_fractions({2, 3, 5}, height), needed);
    EXPECT_LE(2 * count_fractions({2, 3, 5}, height * 5 / 6 - (height > 1 ? 1 : 0)), needed) << "a weak cap for " << k;
  }
  for (u64 p = 3; p < 100'000; p += 194) {
    EXPECT_GE(bound.index_cap(p, p), (p - 1) / (2 * count_fractions({2, 3, 5}, square_root((p - 1) / 2))));
  }
}

}  // namespace
}  // namespace psphunt::construct
