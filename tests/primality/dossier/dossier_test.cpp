#include "primality/dossier/dossier.hpp"

#include <gtest/gtest.h>

#include "arith/big.hpp"
#include "criteria/plain_tests.hpp"

namespace psphunt {
namespace {

mpz_class two_to_the(unsigned exponent) { return mpz_class(1) << exponent; }

mpz_class prime_after(mpz_class n) {
  mpz_nextprime(n.get_mpz_t(), n.get_mpz_t());
  return n;
}

Inquiry base_two_within(double seconds) {
  Inquiry inquiry;
  inquiry.criterion.bases = {2};
  inquiry.time_limit = std::chrono::duration<double>(seconds);
  return inquiry;
}

constexpr double kAmpleSeconds = 1000;

TEST(TraceBase, AgreesWithThePlainTests) {
  for (mpz_class n = 2; n < 700; ++n) {
    for (mpz_class base = 2; base < 40; ++base) {
      const auto rule = static_cast<ZeroBase>(base.get_ui() % 2);
      const BaseTrace trace = trace_base(n, base, rule);
      for (const auto test : kTestsWithBases) {
        ASSERT_EQ(trace.passes(test), passes_base(test, n, base, rule)) << n << " " << base;
      }
      ASSERT_EQ(trace.returns_base, power_mod(base, n, n) == base % n);
    }
  }
}

TEST(TraceBase, KeepsTheEndsOfALongChain) {
  const BaseTrace trace = trace_base(two_to_the(512) + 1, 3, ZeroBase::fail);
  EXPECT_EQ(trace.chain.size(), 24U);
  EXPECT_EQ(trace.chain.front().value, 3);
  EXPECT_EQ(trace.chain.back().index, 512U);
}

TEST(Dossier, CountsTheLiarsThatTrialFinds) {
  std::vector<u64> numbers = {1729, 2047, 2465, 5 * 5 * 13, 9 * 17 * 17, 5 * 5 * 5 * 13};
  for (u64 n = 4; n < 600; ++n) numbers.push_back(n);
  for (const u64 n : numbers) {
    const Dossier dossier = examine(n, base_two_within(kAmpleSeconds));
    ASSERT_EQ(dossier.liars.has_value(), prime_after(n - 1) != n) << n;
    ASSERT_EQ(dossier.carmichael, n == 561 || n == 1729 || n == 2465) << n;
    if (!dossier.liars) continue;
    for (const auto test : kTestsWithBases) {
      u64 count = 0;
      for (u64 base = 1; base < n; ++base) count += passes_base(test, n, base) ? 1 : 0;
      ASSERT_EQ(dossier.liars->of(test), count) << n << " " << name_of(test);
    }
  }
}

TEST(PrimalityStatus, FindsTheMersennePrimes) {
  std::vector<unsigned> exponents;
  for (unsigned p = 2; p < 1300; ++p) {
    const PrimalityStatus status = status_of(two_to_the(p) - 1, Budget(std::chrono::hours(1)));
    if (status.primality == Primality::proved_prime) exponents.push_back(p);
  }
  EXPECT_EQ(exponents, (std::vector<unsigned>{2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279}));
}

TEST(Dossier, CallsAPrimeProvedOnlyAfterAProof) {
  const mpz_class prime = prime_after(mpz_class("1234567890123456789012345678901234567890123456789"));
  EXPECT_EQ(examine(prime, base_two_within(kAmpleSeconds)).status.primality, Primality::proved_prime);
  EXPECT_EQ(examine(prime, base_two_within(0)).status.primality, Primality::probable_prime);
  const PrimalityStatus proth = examine(3 * two_to_the(2208) + 1, base_two_within(kAmpleSeconds)).status;
  EXPECT_EQ(proth.primality, Primality::proved_prime);
  EXPECT_EQ(proth.method, "the factors of n-1");
}

TEST(Dossier, FactorsWhatItCanAndMarksTheRest) {
  const mpz_class p = prime_after(two_to_the(30));
  const mpz_class q = prime_after(two_to_the(140));
  const Dossier whole = examine(12 * p * p * p * q * q, base_two_within(kAmpleSeconds));
  ASSERT_EQ(whole.factors.size(), 4U);
  EXPECT_TRUE(is_proved(whole.factors));
  EXPECT_EQ(std::pair(whole.factors[2].value, whole.factors[2].exponent), std::pair(p, u64{3}));
  EXPECT_EQ(std::pair(whole.factors[3].value, whole.factors[3].exponent), std::pair(q, u64{2}));

  const mpz_class hard = q * prime_after(q * 12345);
  const Dossier partial = examine(3 * hard, base_two_within(0.05));
  ASSERT_EQ(partial.factors.size(), 2U);
  EXPECT_EQ(partial.factors[1].value, hard);
  EXPECT_FALSE(is_complete(partial.factors) || partial.liars);
}

TEST(ManyBases, RandomOnesFoolAsOftenAsTheLiarsSay) {
  // 1891 = 31·61 has 450 strong liars, two of them 1 and n - 1.
  int fooled = 0;
  for (u64 seed = 0; seed < 300; ++seed) {
    fooled += run_random_bases(psphunt::Test::strong, 1891, 1, seed).passed_all() ? 1 : 0;
  }
  EXPECT_NEAR(fooled, 300.0 * 448 / 1888, 25);
  EXPECT_TRUE(run_random_bases(psphunt::Test::strong, 5, 50, 1).passed_all());
}

TEST(ManyBases, MillersRunsToTwiceTheSquaredLogarithm) {
  const Budget ample(std::chrono::hours(1));
  EXPECT_EQ(run_miller_bases(1'000'003, ample).tried, 380U);
  EXPECT_EQ(run_miller_bases(3825123056546413051, ample).witness, 37);
  for (u64 n = 5; n < 3000; n += 2) ASSERT_EQ(run_miller_bases(n, ample).passed_all(), prime_after(n - 1) == n);
  EXPECT_FALSE(run_miller_bases(1'000'003, Budget(std::chrono::seconds(0))).passed_all());
}

}  // namespace
}  // namespace psphunt
