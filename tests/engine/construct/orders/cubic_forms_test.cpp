#include "engine/construct/orders/order_finder.hpp"

#include <gtest/gtest.h>

#include "engine/construct/plain_orders.hpp"

namespace psphunt::construct {
namespace {

using namespace psphunt::testing;

// Returns how many primes there are of which all the bases are cubes.
std::size_t expect_just_the_cubic_primes(const std::vector<u64>& bases, u64 first, u64 width, u64 step) {
  CubicForms forms(bases, first + width - 1);
  std::vector<u64> listed;
  for (u64 start = first; start < first + width; start += step) {
    std::ranges::copy_if(forms.values(start, start + step - 1), std::back_inserter(listed), is_proved_prime);
  }
  std::ranges::sort(listed);
  std::vector<u64> expected = primes_between(first, first + width - 1);
  std::erase_if(expected, [&](u64 p) {
    return p % 3 != 1 || std::ranges::any_of(bases, [p](u64 base) { return power_mod(base, p / 3, p) != 1; });
  });
  EXPECT_EQ(listed, expected) << "from " << first;
  return expected.size();
}

TEST(CubicForms, HoldJustThePrimesOfWhichTheBasesAreCubes) {
  EXPECT_GT(expect_just_the_cubic_primes({2, 3, 5}, 1, 2'000'000, 1000), 2500U);
  EXPECT_GT(expect_just_the_cubic_primes({2, 3, 5, 7}, 1, 3'000'000, 300'000), 1200U);
  EXPECT_GT(expect_just_the_cubic_primes({2, 3, 5, 7}, 1'800'000'000'000, 1'000'000, 250'000), 180U);
  // Here a double no longer holds every integer.
  EXPECT_GT(expect_just_the_cubic_primes({2, 3, 5}, 10'000'000'000'000'000, 300'000, 100'000), 100U);
}

TEST(CubicForms, KeepAValueAtEitherEndOfAStretch) {
  constexpr u64 kPrime = 1 + 243 * 70 * 70;
  EXPECT_EQ(CubicForms({2, 3, 5, 7}, kPrime).values(kPrime, kPrime), std::vector<u64>{kPrime});
}

TEST(CubicForms, SuitOnlyTheBasesOfTheCriteria) {
  EXPECT_TRUE(CubicForms::suit({2, 3, 5, 11}));
  EXPECT_FALSE(CubicForms::suit({2, 3, 7, 125}));
  EXPECT_FALSE(CubicForms::suit({2, 5, 7, 27}));
  EXPECT_FALSE(CubicForms::suit({3, 5, 7, 8}));
}

}  // namespace
}  // namespace psphunt::construct
