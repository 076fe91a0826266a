#include "criteria/plain_tests.hpp"

#include <gmock/gmock.h>

#include <random>

#include "arith/big.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "criteria/names.hpp"
#include "support/brute_force.hpp"
#include "support/reference_lists.hpp"

namespace psphunt::testing {
namespace {

using enum LucasTest;

bool is_likely_prime(u64 n) { return mpz_probab_prime_p(mpz_class(n).get_mpz_t(), 1) != 0; }

LucasCriterion usual(LucasTest test) { return {test, traits_of(test).usual_parameters}; }

Criterion alone(const LucasCriterion& test) { return {.test = psphunt::Test::none, .bases = {}, .lucas = test}; }

// Every rule, and fixed parameters of each sign, with a square D and with common factors.
std::vector<LucasCriterion> many_lucas_tests() {
  std::vector<LucasParameters> all;
  for (const LucasRule rule : {LucasRule::selfridge, LucasRule::baillie, LucasRule::odd_p}) {
    for (const ZeroSymbol zero : {ZeroSymbol::reject, ZeroSymbol::skip}) all.push_back({rule, 0, 0, 0, zero});
  }
  for (const auto& [p, q] : {LucasSequence{1, -1}, {-1, -1}, {3, 1}, {-4, 1}, {3, 2}, {3, -5}, {6, 15}}) {
    for (const int jacobi : {0, 1, -1}) all.push_back({LucasRule::fixed, p, q, jacobi});
  }
  std::vector<LucasCriterion> tests;
  for (const LucasParameters& parameters : all) {
    for (const LucasTest test : kLucasTests) {
      if (flaw_of({test, parameters}).empty()) tests.push_back({test, parameters});
    }
  }
  return tests;
}

std::vector<u128> composites_passing(const LucasCriterion& test, u64 to) {
  std::vector<u128> found;
  for (u64 n = 4; n <= to; ++n) {
    if ((lucas_tests_passed_in_words(test.parameters, n) & bit_of(test.test)) != 0 && !is_likely_prime(n))
      found.push_back(n);
  }
  return found;
}

TEST(PlainLucas, TermsFollowTheRecurrence) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 200; ++round) {
    const auto parameter = [&] { return static_cast<i64>(random() % 2'000'001) - 1'000'000; };
    const LucasSequence sequence{parameter(), parameter()};
    const mpz_class n = to_big(from_words(random() % 3, random() >> random() % 62) | 3);
    std::array<mpz_class, 2> u = {0, 1};
    std::array<mpz_class, 2> v = {2, sequence.p};
    mpz_class q_power = 1;
    for (int index = 0; index < 40; ++index) {
      const LucasTerms terms = lucas_terms(sequence, index, n);
      for (const auto& [term, expected] : {std::pair(terms.u, u[0]), {terms.v, v[0]}, {terms.q_power, q_power}}) {
        ASSERT_TRUE(term >= 0 && term < n && (term - expected) % n == 0) << round << ", " << index;
      }
      u = {u[1], sequence.p * u[1] - sequence.q * u[0]};
      v = {v[1], sequence.p * v[1] - sequence.q * v[0]};
      q_power *= sequence.q;
    }
  }
}

TEST(PlainLucas, AgreesWithBruteForceAndImpliesWhatItSays) {
  constexpr u64 kTo = 11'000;
  const std::vector<LucasCriterion> tests = many_lucas_tests();
  std::vector<std::vector<u128>> lists;
  for (const LucasCriterion& test : tests) {
    lists.push_back(composites_passing(test, kTo));
    ASSERT_EQ(lists.back(), brute_force(alone(test), {1, kTo}))
        << name_of(test.test) << " " << sequence_name_of(test.parameters);
  }
  std::size_t implications = 0;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    for (std::size_t j = 0; j < tests.size(); ++j) {
      if (i == j || !implies(tests[i], tests[j])) continue;
      ++implications;
      EXPECT_TRUE(std::ranges::includes(lists[j], lists[i])) << i << ", " << j;
    }
  }
  EXPECT_GT(implications, 200);
}

TEST(PlainLucas, PassesEveryPrimeThatHasParameters) {
  for (const LucasCriterion& test : many_lucas_tests()) {
    const auto& [rule, p, q, jacobi, zero_symbol] = test.parameters;
    for (u64 n = 3; n < 300; n += 2) {
      if (!is_likely_prime(n)) continue;
      const int symbol = jacobi_symbol(p * p - 4 * q, n);
      const bool is_tested = rule != LucasRule::fixed || (jacobi_symbol(q, n) != 0 && symbol != 0 && symbol != -jacobi);
      ASSERT_EQ(passes_lucas(test, n), is_tested) << n << " " << sequence_name_of(test.parameters);
    }
  }
}

TEST(PlainLucas, GivesTheSameInWordsAtEveryWidth) {
  int passing = 0;
  for (const u128 top : {u128{1} << 32, u128{1} << 63, (u128{1} << 64) + 100, u128{1} << 127, kMaxU128}) {
    for (const LucasCriterion& test : many_lucas_tests()) {
      if (test.test != lucas) continue;
      for (u128 n = top; n > top - 200; --n) {
        const LucasTestSet passed = lucas_tests_passed(test.parameters, to_big(n));
        ASSERT_EQ(lucas_tests_passed_in_words(test.parameters, n), passed) << to_string(n);
        passing += passed != 0 ? 1 : 0;
      }
    }
  }
  EXPECT_GT(passing, 300);
}

TEST(PlainLucas, GetsRightWhatOthersGotWrong) {
  const auto usual_tests_passed = [](const mpz_class& n) {
    std::vector<LucasTest> passed;
    std::ranges::copy_if(kLucasTests, std::back_inserter(passed),
                         [&](LucasTest test) { return passes_lucas(usual(test), n); });
    return passed;
  };
  using ::testing::ElementsAre;
  EXPECT_THAT(usual_tests_passed(16109), ElementsAre(lucas, strong));
  EXPECT_THAT(usual_tests_passed(989), ElementsAre(extra_strong, almost_extra_strong));
  EXPECT_THAT(usual_tests_passed(10469), ElementsAre(almost_extra_strong));
  for (const int n : {0, 1, 2, 9, 209, 589, 629, 913, 1295, 2015, 5719})
    EXPECT_THAT(usual_tests_passed(n), ElementsAre()) << n;
  for (const int n : {1295, 2015, 5719}) EXPECT_TRUE(passes_lucas({lucas, {.zero_symbol = ZeroSymbol::skip}}, n)) << n;
  EXPECT_TRUE(passes_lucas(usual(lucas), 230691));
  const mpz_class late_prime("18446744073710004191");
  EXPECT_EQ(choose_sequence({LucasRule::baillie}, late_prime).value().sequence.p, 41);
  EXPECT_EQ(usual_tests_passed(late_prime).size(), kLucasTests.size());
  EXPECT_FALSE(choose_sequence({.zero_symbol = ZeroSymbol::skip}, late_prime * late_prime));
}

TEST(PlainLucas, GivesThePublishedLists) {
  constexpr u64 kTo = 500'000;
  const std::vector<std::pair<const char*, LucasCriterion>> files = {
      {"A217120_lucas_selfridge.txt", usual(lucas)},
      {"A217255_strong_lucas_selfridge.txt", usual(strong)},
      {"A217719_extra_strong_lucas.txt", usual(extra_strong)},
      {"almost_extra_strong_lucas.txt", usual(almost_extra_strong)},
      {"A212424_frobenius_1_m1.txt", usual(frobenius)},
      {"A081264_fibonacci_odd.txt", {lucas, {LucasRule::fixed, 1, -1}}}};
  for (const auto& [file, test] : files) {
    std::optional<std::vector<u128>> list = reference_list(std::string("lucas/") + file, kMaxU64);
    if (!list) GTEST_SKIP() << "PSPHUNT_REFERENCE_DIR does not hold lucas/" << file;
    for (const u128 n : *list) ASSERT_TRUE(passes_lucas(test, to_big(n))) << file << ": " << to_string(n);
    std::erase_if(*list, [](u128 n) { return n > kTo; });
    EXPECT_EQ(composites_passing(test, kTo), *list) << file;
  }
}

TEST(LucasCriteria, AreRefusedWhereTheyMeanNothing) {
  constexpr LucasRule kFixed = LucasRule::fixed;
  const std::vector<LucasCriterion> flawed = {{lucas, {kFixed, 0, 3}},
                                              {lucas, {kFixed, 1, 0}},
                                              {lucas, {kFixed, 1, 1}},
                                              {lucas, {kFixed, 2, 2}},
                                              {lucas, {kFixed, -3, 3}},
                                              {lucas, {kFixed, 2, 1}},
                                              {lucas, {kFixed, i64{1} << 30, 1}},
                                              {lucas, {kFixed, 3, 2, -1}},
                                              {lucas, {kFixed, 1, -1, 2}},
                                              {lucas, {kFixed, 1, -1, 0, ZeroSymbol::skip}},
                                              {lucas, {LucasRule::selfridge, 1, -1}},
                                              {lucas, {LucasRule::selfridge, 0, 0, -1}},
                                              {extra_strong, {LucasRule::selfridge}},
                                              {almost_extra_strong, {kFixed, 1, -1}}};
  for (const LucasCriterion& test : flawed) EXPECT_THROW(checked(alone(test)), InputError) << &test - flawed.data();
  EXPECT_THROW(checked(Criterion{.test = psphunt::Test::none, .bases = {2}, .lucas = usual(lucas)}), InputError);
  EXPECT_THROW(checked(Criterion{.test = psphunt::Test::carmichael, .bases = {}, .lucas = usual(lucas)}), InputError);
  EXPECT_THROW(checked(Criterion{.test = psphunt::Test::strong, .bases = {}, .lucas = usual(lucas)}), InputError);
}

}  // namespace
}  // namespace psphunt::testing
