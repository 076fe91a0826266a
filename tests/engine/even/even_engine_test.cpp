#include "engine/searches.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "primality/factor.hpp"

namespace psphunt {
namespace {

bool power_is_the_base(u64 base, u64 n) {
  u64 power = 1;
  for (u64 exponent = n, square = base % n; exponent != 0; exponent /= 2) {
    if (exponent % 2 == 1) power = low_word(u128{power} * square % n);
    square = low_word(u128{square} * square % n);
  }
  return power == base % n;
}

std::vector<u64> even_by_brute_force(const std::vector<u64>& bases, u64 from, u64 to) {
  std::vector<u64> found;
  for (u64 n = std::max<u64>(4, from + from % 2); n <= to; n += 2) {
    if (std::ranges::all_of(bases, [n](u64 base) { return power_is_the_base(base, n); })) found.push_back(n);
  }
  return found;
}

std::vector<u64> even_finds_of(const Engine& engine, const Unit& unit) {
  const StopFlag stop{false};
  const UnitResult result = engine.run(unit, stop).value();
  std::vector<u64> found;
  for (const Pseudoprime& record : result.finds) found.push_back(low_word(record.n));
  return found;
}

std::unique_ptr<Engine> even_engine(const std::vector<u64>& bases, Range range) {
  return make_engine({{Test::even, bases}, range, EngineKind::even_tree, PrimeRule::proof, ""});
}

// Each unit is done in so many parts. A number that two of them report is listed twice.
std::vector<u64> even_by_engine(const std::vector<u64>& bases, u64 from, u64 to, u64 parts = 1) {
  const auto engine = even_engine(bases, {from, to});
  std::vector<u64> found;
  for (u64 id = 0; id < engine->unit_count(); ++id) {
    for (u64 part = 0; part < parts; ++part) {
      for (const u64 n : even_finds_of(*engine, engine->slice(engine->unit(id), part, parts))) found.push_back(n);
    }
  }
  std::ranges::sort(found);
  return found;
}

TEST(EvenEngine, AgreesWithBruteForceForEachSmallBase) {
  std::size_t answers = 0;
  for (u64 base = 2; base <= 130; ++base) {
    const std::vector<u64> expected = even_by_brute_force({base}, 1, 60'000);
    EXPECT_EQ(even_by_engine({base}, 1, 60'000), expected) << base;
    answers += expected.size();
  }
  EXPECT_GT(answers, 2000U);
}

// Here the nodes have enough candidates to be expanded, and their Φ_d(a) are both looked up and walked.
TEST(EvenEngine, AgreesWithBruteForceOnBasesWithManyAnswers) {
  const std::vector<std::vector<u64>> base_sets = {{2},
                                                   {16},
                                                   {81},
                                                   {4, 64},
                                                   {9, 25},
                                                   {6, 36, 106},
                                                   {720'720},
                                                   {720'721},
                                                   {u64{1} << 63},
                                                   {18'401'055'938'125'660'800U},
                                                   {18'401'055'938'125'660'801U},
                                                   {720'720, 720'721},
                                                   {kMaxU64}};
  std::size_t answers = 0;
  for (const std::vector<u64>& bases : base_sets) {
    const std::vector<u64> expected = even_by_brute_force(bases, 1, 1'500'000);
    for (const u64 parts : {1, 3}) EXPECT_EQ(even_by_engine(bases, 1, 1'500'000, parts), expected) << bases.front();
    answers += expected.size();
  }
  EXPECT_GT(answers, 10'000U);
}

TEST(EvenEngine, IncludesBothEndsOfTheRangeAndNothingBeyond) {
  const std::vector<u64> all = even_by_brute_force({81}, 1, 30'000);
  ASSERT_GT(all.size(), 30U);
  for (std::size_t i = 1; i < all.size(); ++i) {
    EXPECT_EQ(even_by_engine({81}, all[i - 1], all[i]), (std::vector{all[i - 1], all[i]}));
    EXPECT_EQ(even_by_engine({81}, all[i - 1] + 1, all[i] - 1), std::vector<u64>{});
  }
  EXPECT_EQ(even_by_engine({81}, 1, 1), std::vector<u64>{});
}

// Here some nodes have so many candidates that the parts share their walks.
TEST(EvenEngine, FindsTheSameInOnePartAsInMany) {
  std::size_t answers = 0;
  for (const u64 base : {2, 3, 16, 81, 256, 729}) {
    const auto engine = even_engine({base}, {1, 20'000'000'000});
    const std::vector<u64> whole = even_finds_of(*engine, {0, 1, 1000});
    std::vector<u64> joined;
    for (u32 part = 0; part < 5; ++part) {
      for (const u64 n : even_finds_of(*engine, {0, 1, 1000, part, 5})) joined.push_back(n);
    }
    std::ranges::sort(joined);
    EXPECT_EQ(joined, whole) << base;
    answers += whole.size();
  }
  EXPECT_GT(answers, 2000U);
}

// Alekseyev gives it in the OEIS, at A006935: 2·7·79·1951·3511²·7151.
TEST(EvenEngine, FindsTheLeastNumberForBase2WithASquareFactor) {
  constexpr u64 kN = 190'213'279'479'817'426;
  const auto engine = even_engine({2}, {kN - 1'000'000'000'000, kN});
  EXPECT_EQ(std::ranges::count(even_finds_of(*engine, {0, 3511, 3511}), kN), 1);
}

// Every even n has (n + 1)^n ≡ n + 1.
TEST(EvenEngine, ReachesTheTopOfItsRange) {
  constexpr u64 kN = kMaxU64 - 1;
  const std::vector<u128> factors = prime_factors(kN);
  const u128 pivot = factors[factors.size() - 2];
  const auto engine = even_engine({kN + 1}, {kN - 1000, kMaxU64});
  EXPECT_EQ(even_finds_of(*engine, {0, pivot, pivot}), std::vector{kN});
}

}  // namespace
}  // namespace psphunt
