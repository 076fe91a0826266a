#include "primality/factor.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <future>

#include "arith/big.hpp"
#include "primality/flint.hpp"
#include "primality/methods.hpp"

namespace psphunt {
namespace {

using ::testing::ElementsAre;

bool gmp_says_prime(u128 n) { return mpz_probab_prime_p(to_big(n).get_mpz_t(), 30) != 0; }

mpz_class random_prime(gmp_randclass& random, unsigned bits) {
  mpz_class prime = random.get_z_bits(bits - 2) + (mpz_class(1) << (bits - 1));
  mpz_nextprime(prime.get_mpz_t(), prime.get_mpz_t());
  return prime;
}

void expect_right_factors(u128 n) {
  const auto factors = prime_factors(n);
  mpz_class product = 1;
  for (const u128 factor : factors) product *= to_big(factor);
  EXPECT_EQ(product, to_big(n));
  EXPECT_TRUE(std::ranges::is_sorted(factors) && std::ranges::all_of(factors, gmp_says_prime)) << to_string(n);
}

TEST(IsProvedPrime, AgreesWithGmpAroundEachChangeOfMethod) {
  for (const u128 start : {u128{0}, (u128{1} << 32) - 3000, u128{65537} * 65537 - 3000, (u128{1} << 63) - 3000,
                           (u128{1} << 64) - 3000, u128{1} << 92, kMaxU128 - 5999}) {
    for (u128 i = 0; i < 6000; ++i) ASSERT_EQ(is_proved_prime(start + i), gmp_says_prime(start + i)) << low_word(i);
  }
}

TEST(Pocklington, DecidesNumbersThatNoFilterHasSeen) {
  // Each n is 1 mod 2^14, a little above its cube root.
  int primes = 0;
  for (u64 n = (u64{1} << 40) + 1; primes < 500; n += 1 << 14) {
    ASSERT_EQ(is_prime_by_pocklington(n, {2}), gmp_says_prime(n)) << n;
    primes += gmp_says_prime(n) ? 1 : 0;
  }
}

TEST(Pocklington, ExposesCompositesWhoseFactorsAreAllOneModF) {
  // 2^32 + 1 and 2^64 + 1 are strong pseudoprimes to base 2.
  EXPECT_EQ(is_prime_by_pocklington((mpz_class(1) << 32) + 1, {2}), false);
  EXPECT_EQ(is_prime_by_pocklington((mpz_class(1) << 64) + 1, {2}), false);
  // These pass Pocklington's condition for l whenever 2 is a square mod 2q - 1, which leaves it to the last step.
  int tried = 0;
  for (u64 l = 100'003; tried < 40; l += 2) {
    const u64 q = 12 * l + 1;
    if (!gmp_says_prime(l) || !gmp_says_prime(q) || !gmp_says_prime(2 * q - 1)) continue;
    ++tried;
    EXPECT_EQ(is_prime_by_pocklington(q * (2 * q - 1), {l}), false) << l;
  }
}

TEST(Pocklington, GivesNothingForTooSmallAPart) {
  EXPECT_EQ(is_prime_by_pocklington(4294967311, {2, 3, 5}), std::nullopt);
}

TEST(Aprcl, TellsPsi13FromAPrime) {
  EXPECT_FALSE(flint::is_prime_by_aprcl(mpz_class("3317044064679887385961981")));
  EXPECT_TRUE(flint::is_prime_by_aprcl((mpz_class(1) << 89) - 1));
}

TEST(PrimeFactors, FactorsTheRecordPseudoprimes) {
  EXPECT_THAT(prime_factors(1), ElementsAre());
  EXPECT_THAT(prime_factors(12327121), ElementsAre(3511, 3511));
  EXPECT_THAT(prime_factors(3825123056546413051), ElementsAre(149491, 747451, 34233211));
  EXPECT_THAT(prime_factors(to_u128(mpz_class("318665857834031151167461"))), ElementsAre(399165290221, 798330580441));
  expect_right_factors(to_u128(mpz_class("6003094289670105800312596501")));
  expect_right_factors(kMaxU128);
}

TEST(PrimeFactors, FactorsProductsAndPowersOfRandomPrimes) {
  gmp_randclass random(gmp_randinit_default);
  random.seed(1);
  for (const unsigned small : {9U, 11U, 16U, 17U, 21U, 26U, 32U, 40U}) {
    for (const unsigned large : {11U, 17U, 24U, 32U, 33U, 48U, 64U, 80U}) {
      const mpz_class p = random_prime(random, small);
      const mpz_class q = random_prime(random, large);
      for (const auto& n : std::vector<mpz_class>{p * q, p * p, q * q, p * p * p, p * p * q}) {
        if (fits_u128(n)) expect_right_factors(to_u128(n));
      }
    }
  }
}

// The factor route of a search to base 2 asks for these, and they once crashed it.
TEST(PrimeFactors, FactorsNumbersBesidePowersOfTwo) {
  for (int exponent = 65; exponent <= 100; ++exponent) {
    expect_right_factors((u128{1} << exponent) - 1);
    expect_right_factors((u128{1} << exponent) + 1);
  }
}

TEST(PrimeFactors, MayRunOnSeveralThreads) {
  const auto factor_many = [](u128 start) {
    for (u128 n = start; n < start + 100; ++n) expect_right_factors(n);
  };
  const auto other = std::async(std::launch::async, factor_many, u128{1} << 80);
  factor_many(u128{1} << 81);
}

}  // namespace
}  // namespace psphunt
