// The sieve's parts for the Lucas tests, each against a plain computation.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <primesieve.hpp>
#include <random>

#include "engine/sieve/large_primes.hpp"
#include "engine/sieve/segment_sieve.hpp"
#include "primality/confirm.hpp"

namespace psphunt::sieve::lucas_parts {
namespace {

constexpr std::array kRules = {LucasRule::selfridge, LucasRule::baillie, LucasRule::odd_p};

// The least m > 0 for which the modulus divides U(m).
u32 rank_by_counting(LucasSequence sequence, i64 modulus) {
  u32 rank = 1;
  for (i64 last = 0, u = 1; u != 0; ++rank) last = std::exchange(u, (sequence.p * u - sequence.q * last) % modulus);
  return rank;
}

TEST(SieveRanks, AreThoseFoundByCounting) {
  for (const LucasSequence sequence : {LucasSequence{1, -1}, {2, -1}, {3, 2}, {-21, 6}, {5, 1}, {-999'999'937, -777}}) {
    for (const SievingPrime& prime : rank_table(LucasTest::lucas, {{sequence, 1, 0}, 1}, 1500).primes) {
      const i64 q = prime.q;
      if (sequence.q % q == 0 || sequence.discriminant() % q == 0) {
        EXPECT_EQ(prime.order, 0U) << q;
        continue;
      }
      EXPECT_EQ(prime.order, rank_by_counting(sequence, q)) << q;
      if (q < 100) {
        EXPECT_EQ(prime.square_allowed, prime.order == rank_by_counting(sequence, q * q)) << q;
      }
    }
  }
}

TEST(ClassFinder, AgreesWithThePlainRules) {
  std::mt19937_64 random(1);
  for (const LucasRule rule : kRules) {
    const LucasParameters parameters{.rule = rule, .zero_symbol = ZeroSymbol::skip};
    const ClassFinder finder(parameters);
    for (u64 i = 1; i < 30'000; ++i) {
      const u128 n = i < 10'000 ? 2 * i + 1 : (from_words(random(), random()) >> i % 120) | 3;
      const auto plain = choose_sequence_in_words(parameters, n);
      const auto found = finder.class_of(n);
      ASSERT_EQ(found.has_value(), plain.has_value()) << to_string(n);
      if (!plain) continue;
      ASSERT_EQ(found->turn, plain->turn) << to_string(n);
      ASSERT_EQ(found->sequence, plain->sequence);
      const u64 turn = random() % 30;
      const u64 m = i == 1 ? kMaxU64 : low_word(n);
      const LucasSequence sequence = sequence_at(parameters, turn);
      ASSERT_EQ(finder.has_negative_symbol(turn, m), jacobi_symbol(sequence.discriminant(), m) == -1);
      ASSERT_EQ(finder.trace(turn, m), trace_mod(sequence, m).value_or(1)) << m;
    }
  }
}

TEST(RoughCofactors, AreThoseWithNoPrimeUpTo61) {
  const RoughCofactors rough;
  for (const auto& [first, count] :
       {std::pair(u128{1}, u64{200'000}), {kMaxU128 - 2000, 1001}, {u64{1} << 40 | 1, 57}}) {
    std::vector<u64> expected;
    for (u64 k = 0; k < count; ++k) {
      u64 divisor = 3;
      while (divisor <= 61 && remainder_of(first + u128{2} * k, divisor) != 0) divisor += 2;
      if (divisor > 61) expected.push_back(k);
    }
    std::vector<u64> visited;
    rough.for_each(
        first, count, [&](u64 k) { visited.push_back(k); }, [] { return true; });
    EXPECT_EQ(visited, expected);
  }
}

// Whether a number of the table's class is spared, judging by n − ε rather than by the cofactor.
bool is_spared(u128 n, const OrderTable& table) {
  const std::size_t patterns = pattern_primes_for(*table.lucas_class);
  for (std::size_t i = 0; i < table.primes.size(); ++i) {
    const SievingPrime& prime = table.primes[i];
    if (remainder_of(n, prime.q) != 0 || (i >= patterns && i < kPatternPrimes)) continue;
    if (i >= kPatternPrimes || prime.order == 0 || (n - table.lucas_class->choice.epsilon) % prime.order != 0)
      return false;
    if (prime.q <= 7 && !prime.square_allowed && n / prime.q % prime.q == 0) return false;
  }
  return true;
}

bool survives_by_division(u128 n, const LucasParameters& parameters, const std::vector<OrderTable>& tables) {
  LucasParameters skipping = parameters;
  skipping.zero_symbol = ZeroSymbol::skip;
  const auto choice = choose_sequence_in_words(skipping, n);
  if (!choice) return false;
  // The sieve knows nothing of the turns after its last class.
  for (u64 turn = 0; turn <= std::min(choice->turn, tables.back().lucas_class->choice.turn); ++turn) {
    const bool is_zero = jacobi_symbol(sequence_at(parameters, turn).discriminant(), n) == 0;
    if (is_zero && parameters.zero_symbol == ZeroSymbol::reject) return false;
  }
  return std::ranges::all_of(tables, [&](const OrderTable& table) {
    const LucasChoice& own = table.lucas_class->choice;
    return own.turn != choice->turn || own.epsilon != choice->epsilon || is_spared(n, table);
  });
}

// Too few survivors would lose finds, and too many only time.
TEST(SegmentSieve, LeavesExactlyWhatF1AllowsInEachClass) {
  for (const LucasParameters& parameters : {LucasParameters{},
                                            {.rule = LucasRule::baillie, .zero_symbol = ZeroSymbol::skip},
                                            {LucasRule::odd_p},
                                            {LucasRule::fixed, 1, -1},
                                            {LucasRule::fixed, -6, 15, -1}}) {
    std::vector<OrderTable> tables;
    for (const CommonClass& lucas_class : common_classes(parameters)) {
      if (tables.size() < 6) tables.push_back(rank_table(LucasTest::lucas, lucas_class, 400));
    }
    // The window has two segments, and the numbers on both sides of their border are compared.
    const u128 start = u128{1} << 40;
    const Range compared{start + (1 << 22) - 29'999, start + (1 << 22) + 30'000};
    std::array<std::vector<u128>, 2> sieved;
    for (SegmentSieve sieve(parameters, tables, 400, {start, compared.to}); sieve.sieve_next_segment();) {
      for (const std::size_t has_factor : {0, 1}) {
        const NumberList list = has_factor == 1 ? sieve.multiples() : sieve.rough_numbers();
        for (const u32 offset : list.offsets) {
          if (compared.contains(list.first + offset)) sieved.at(has_factor).push_back(list.first + offset);
        }
      }
    }
    std::array<std::vector<u128>, 2> divided;
    for (u128 n = compared.from; n <= compared.to; n += 2) {
      const bool has_factor =
          std::ranges::any_of(tables[0].primes, [n](const auto& prime) { return remainder_of(n, prime.q) == 0; });
      if (survives_by_division(n, parameters, tables)) divided.at(has_factor ? 1 : 0).push_back(n);
    }
    EXPECT_FALSE(divided[1].empty());
    EXPECT_EQ(sieved, divided);
  }
}

// A product of twin primes q and q + 2 passes if its D is a square mod the second alone, as n + 1 = (q + 1)².
TEST(CofactorChains, FindTheProductsOfTwinPrimesInEveryClass) {
  const StopFlag stop{false};
  std::size_t finds = 0;
  u64 latest_turn = 0;
  for (const LucasRule rule : kRules) {
    const Criterion criterion{
        .test = psphunt::Test::none, .bases = {}, .lucas = LucasCriterion{LucasTest::lucas, {rule}}};
    const ClassFinder finder(criterion.lucas->parameters);
    for (const auto& [from, width] : {std::pair(u64{300}, u64{100'000}), {u64{1} << 33, 10'000}}) {
      std::vector<u64> primes;
      primesieve::generate_primes(from, from + width, &primes);
      for (const u64 q : primes) {
        const u128 n = u128{q} * (q + 2);
        if (!std::ranges::binary_search(primes, q + 2) || !confirm(criterion, n)) continue;
        SurvivorTester tester(criterion, &finder, default_kernel(), stop);
        test_multiples_by_chains({q, q}, {n - q % 3 * q, n + q % 4 * 100 * q}, tester);
        const std::vector<Pseudoprime> found = tester.take_result().finds;
        ASSERT_TRUE(!found.empty() && found.front().n == n) << q;
        ++finds;
        latest_turn = std::max(latest_turn, finder.class_of(n)->turn);
      }
    }
  }
  EXPECT_GT(finds, 1000U);
  EXPECT_GT(latest_turn, 24U);
}

}  // namespace
}  // namespace psphunt::sieve::lucas_parts
