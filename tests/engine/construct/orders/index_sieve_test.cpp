// Few primes have a large ℓ in their index, so a lost trial would seldom change an order. These compare the trials.
#include "engine/construct/orders/order_finder.hpp"

#include <gtest/gtest.h>

#include "engine/construct/plain_orders.hpp"

namespace psphunt::construct {
namespace {

using namespace psphunt::testing;

using PrimesAndDivisors = std::vector<std::pair<u64, u64>>;

struct CappedBlock {
  u64 width;
  u64 cap;
};

PrimeBlock block_between(const Characters& characters, u64 first, u64 last) {
  PrimeBlock block(characters);
  block.primes = primes_between(first, last);
  for (const u64 p : block.primes) block.offsets.push_back(static_cast<u32>((p - block.primes.front()) / 2));
  return block;
}

PrimesAndDivisors listed_trials(IndexSieve& sieve, const PrimeBlock& block, u64 cap) {
  PrimesAndDivisors pairs;
  Trials trials;
  const auto drain = [&] {
    for (std::size_t i = 0; i < trials.size; ++i) {
      const u64 p = trials.moduli[i];
      EXPECT_EQ(p / 2 % trials.exponents[i], 0U) << p;
      pairs.emplace_back(p, p / 2 / trials.exponents[i]);
    }
    trials.size = 0;
  };
  sieve.list_trials(block, cap, trials, drain);
  drain();
  std::ranges::sort(pairs);
  return pairs;
}

PrimesAndDivisors odd_divisors_by_factoring(const std::vector<u64>& primes) {
  PrimesAndDivisors pairs;
  for (const u64 p : primes) {
    for (const u128 factor : prime_factors(p - 1)) {
      if (factor != 2) pairs.emplace_back(p, low_word(factor));
    }
  }
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

// The blocks follow one another from `first`. Returns how many trials were due.
std::size_t expect_trials_of_factoring(u64 first, const std::vector<CappedBlock>& blocks) {
  const Facts facts({psphunt::Test::strong, {2}});
  const Characters characters(facts);
  u64 last = first - 1;
  for (const CappedBlock& block : blocks) last += block.width;
  const auto kernels = available_kernels();
  std::vector<IndexSieve> sieves;
  for (const PowerKernel* kernel : kernels) sieves.emplace_back(*kernel, facts.bases, first, last);

  std::size_t due = 0;
  for (const CappedBlock& capped : blocks) {
    const PrimeBlock block = block_between(characters, first, first + capped.width - 1);
    const PrimesAndDivisors all = odd_divisors_by_factoring(block.primes);
    PrimesAndDivisors required = all;
    std::erase_if(required, [&](const auto& pair) { return pair.second > capped.cap; });
    for (std::size_t i = 0; i < sieves.size(); ++i) {
      const PrimesAndDivisors listed = listed_trials(sieves[i], block, capped.cap);
      EXPECT_TRUE(std::ranges::includes(listed, required)) << kernels[i]->name() << " lost one from " << first;
      EXPECT_TRUE(std::ranges::includes(all, listed)) << kernels[i]->name() << " has one too many from " << first;
    }
    due += required.size();
    first += capped.width;
  }
  return due;
}

TEST(IndexSieve, FactorsTheLeastPrimesWhole) {
  std::vector<CappedBlock> blocks;
  for (u64 width = 2; width < 100'000; width *= 2) blocks.push_back({width, kMaxU64});
  EXPECT_GT(expect_trials_of_factoring(3, blocks), 20'000U);
}

// The caps rise through each kind of divisor and past the square root, and fall again.
TEST(IndexSieve, FollowsACapThatChangesFromBlockToBlock) {
  std::vector<CappedBlock> blocks;
  for (const u64 cap : {2, 3, 61, 67, 71, 1499, 1511, 300, 11'987, 12'007, 25'000, 1'000'000, 5000})
    blocks.push_back({9001, cap});
  EXPECT_GT(expect_trials_of_factoring(1'000'000'000, blocks), 5000U);
}

TEST(IndexSieve, TakesAWideBlockBetweenNarrowOnes) {
  EXPECT_GT(expect_trials_of_factoring(200'000'000, {{200, 13'000}, {1 << 19, 13'000}, {200, 13'000}}), 40'000U);
}

// The largest pivots of ψ₁₄, and those where the quotients no longer come from doubles.
TEST(IndexSieve, AgreesWithFactoringOnLargePrimes) {
  for (const u64 first : {u64{77'000'000'000'000}, (u64{1} << 50) - 15'000})
    EXPECT_GT(expect_trials_of_factoring(first, {{10'000, 20'000}, {10'000, 500'000}, {10'000, 500'000}}), 1500U);
}

TEST(IndexSieve, TriesThreeJustWhereTheFourLeastBasesAreCubes) {
  const Facts facts({psphunt::Test::strong, first_primes(14)});
  const Characters characters(facts);
  constexpr u64 kFirst = 77'000'000'000'000;
  constexpr u64 kWidth = 400'000;
  IndexSieve sieve(default_kernel(), facts.bases, kFirst, kFirst + 2 * square_root(kFirst));
  for (const u64 first : {kFirst, kFirst + kWidth}) {
    const PrimeBlock block = block_between(characters, first, first + kWidth - 1);
    PrimesAndDivisors expected;
    for (const u64 p : block.primes) {
      const auto is_cube = [p](u64 base) { return power_mod(base, p / 3, p) == 1; };
      if (p % 3 == 1 && std::ranges::all_of(std::span(facts.bases).first(4), is_cube)) expected.emplace_back(p, 3);
    }
    EXPECT_GT(expected.size(), 50U);
    EXPECT_EQ(listed_trials(sieve, block, 3), expected);
  }
}

}  // namespace
}  // namespace psphunt::construct
