#include "engine/sieve/segment_sieve.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

namespace psphunt::sieve {
namespace {

using enum psphunt::Test;

u32 order_by_counting(u64 base, u32 q) {
  u32 order = 1;
  for (u64 power = base % q; power != 1; power = power * (base % q) % q) ++order;
  return order;
}

TEST(SieveOrders, AreThoseFoundByCounting) {
  for (const std::vector<u64>& bases : {std::vector<u64>{2}, {3}, {4, 64}, {6, 10, 15}, {kMaxU64}}) {
    for (const SievingPrime& prime : sieving_primes({fermat, bases}, 4000)) {
      u32 order = 1;
      for (const u64 base : bases) order = base % prime.q == 0 ? 0 : std::lcm(order, order_by_counting(base, prime.q));
      EXPECT_EQ(prime.order, order) << prime.q;
    }
  }
}

TEST(SieveOrders, AllowSquaresOnlyOfWieferichPrimes) {
  std::vector<u32> allowed;
  for (const SievingPrime& prime : sieving_primes({strong, {2}}, 10'000)) {
    if (prime.square_allowed) allowed.push_back(prime.q);
  }
  EXPECT_EQ(allowed, (std::vector<u32>{1093, 3511}));
}

struct Survivors {
  std::vector<u128> rough;
  std::vector<u128> multiples;
};

void append(NumberList list, std::vector<u128>& numbers) {
  for (const u32 offset : list.offsets) numbers.push_back(list.first + offset);
}

Survivors survivors_by_division(const std::vector<SievingPrime>& primes, int twos, unsigned parity, Range window) {
  Survivors survivors;
  for (u128 offset = 0; offset <= window.to - window.from; ++offset) {
    const u128 n = window.from + offset;
    if (n % 2 != parity || two_adic(n) > twos) continue;
    bool is_multiple = false;
    const bool survives = std::all_of(primes.begin(), primes.end(), [&](const SievingPrime& prime) {
      if (n % prime.q != 0) return true;
      is_multiple = true;
      if (prime.q > primes[kPatternPrimes - 1].q) return false;
      if (prime.q <= 7 && !prime.square_allowed && n / prime.q % prime.q == 0) return false;
      return prime.order != 0 && (n - 1) % prime.order == 0;
    });
    if (survives) (is_multiple ? survivors.multiples : survivors.rough).push_back(n);
  }
  return survivors;
}

// Too few survivors would lose finds, and too many only time, which no other test would notice.
TEST(SegmentSieve, LeavesExactlyWhatF1Allows) {
  for (const auto& [base, window] : {std::pair(u64{2}, Range{1003, 1'200'000}),
                                     {3, {1004, 100'001}},
                                     {21, {7, 9000}},
                                     {19, {kMaxU128 - 40'001, kMaxU128}}}) {
    const Criterion criterion{fermat, {base}};
    const auto primes = sieving_primes(criterion, base == 2 ? 600 : 9000);
    const int twos = allowed_twos(criterion);
    for (unsigned parity = twos > 0 ? 0 : 1; parity < 2; ++parity) {
      Survivors sieved;
      for (SegmentSieve sieve(primes, twos, parity, window); sieve.sieve_next_segment();) {
        append(sieve.rough_numbers(), sieved.rough);
        append(sieve.multiples(), sieved.multiples);
      }
      const Survivors divided = survivors_by_division(primes, twos, parity, window);
      EXPECT_EQ(sieved.rough, divided.rough) << base;
      EXPECT_EQ(sieved.multiples, divided.multiples) << base;
    }
  }
}

}  // namespace
}  // namespace psphunt::sieve
