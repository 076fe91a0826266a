#include "engine/construct/listing/primes_by_order.hpp"

#include <gtest/gtest.h>

#include "engine/construct/plain_orders.hpp"
#include "model/stop.hpp"

namespace psphunt::construct {
namespace {

using namespace psphunt::testing;

PerfectPower base_of(u64 base) { return Facts({psphunt::Test::fermat, {base}}).common_base; }

// What is left of base^exponent − 1 without the primes that are listed for the divisors of the exponent.
mpz_class unlisted_part(PrimesByOrder& table, u64 base, u64 exponent) {
  const StopFlag stop{false};
  mpz_class rest;
  mpz_ui_pow_ui(rest.get_mpz_t(), base, exponent);
  rest -= 1;
  for (const u64 order : divisors_in({1, exponent}, prime_factors(exponent))) {
    for (const u128 prime : table.of_order(order, stop)) {
      const mpz_class big = to_big(prime);
      EXPECT_NE(mpz_probab_prime_p(big.get_mpz_t(), 24), 0) << big;
      EXPECT_EQ(power_mod(base, order, big), 1) << big;
      // It would be gone by now if its order were less.
      EXPECT_NE(mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), big.get_mpz_t()), 0U) << big;
    }
  }
  return rest;
}

TEST(PrimesByOrder, MultiplyOutToThePowerLessOne) {
  const std::vector<std::pair<u64, u64>> bases_and_exponents = {{2, 126}, {3, 50},  {4, 50},     {10, 28},    {27, 24},
                                                                {36, 18}, {64, 16}, {48'611, 6}, {kMaxU64, 2}};
  for (const auto& [base, most] : bases_and_exponents) {
    PrimesByOrder table(base_of(base));
    for (u64 exponent = 1; exponent <= most; ++exponent) {
      EXPECT_EQ(unlisted_part(table, base, exponent), 1) << base << "^" << exponent;
    }
  }
}

TEST(PrimesByOrder, LeavesOutOnlyThePrimesPast128Bits) {
  PrimesByOrder table(base_of(2));
  for (const u64 exponent : {131, 139, 151, 163, 364}) EXPECT_EQ(unlisted_part(table, 2, exponent), 1) << exponent;
  for (const u64 exponent : {167, 179, 197}) {
    const mpz_class rest = unlisted_part(table, 2, exponent);
    EXPECT_FALSE(fits_u128(rest));
    EXPECT_NE(mpz_probab_prime_p(rest.get_mpz_t(), 24), 0) << exponent;
  }
}

// The primes r ≡ ±1 (mod order) up to the bound for which `closes(m, r)` first holds at m = order.
std::vector<u64> walked_primes(u64 order, u64 bound, const std::function<bool(u64, u64)>& closes) {
  std::vector<u64> primes;
  const std::vector<u128> factors = prime_factors(order);
  for (u64 multiple = order; multiple <= bound + 1; multiple += order) {
    for (const u64 r : {multiple - 1, multiple + 1}) {
      const auto closes_sooner = [&](u128 factor) { return closes(order / low_word(factor), r); };
      if (r % 2 == 1 && r >= 1000 && r <= bound && closes(order, r) && std::ranges::none_of(factors, closes_sooner) &&
          is_proved_prime(r))
        primes.push_back(r);
    }
  }
  return primes;
}

TEST(PrimesByOrder, ListsWhatAWalkFinds) {
  const StopFlag stop{false};
  std::size_t listed = 0;
  const auto compare = [&](const PrimesByOrder& table, u64 order, const std::function<bool(u64, u64)>& closes) {
    const u64 bound = order * 30'000;
    const std::vector<u64> expected = walked_primes(order, bound, closes);
    EXPECT_EQ(table.within({1000, bound}, order, 0, stop), expected) << order;
    listed += expected.size();
  };
  for (const u64 base : {2, 3, 4, 12, 15}) {
    const PrimesByOrder table(base_of(base));
    const auto closes = [base](u64 m, u64 r) {
      const Montgomery<u64> residues(r);
      return residues.power(residues.to_form(base), m) == residues.one();
    };
    for (u64 order = 300; order < (base == 2 ? 520 : 330); ++order) compare(table, order, closes);
  }
  // Each kind of D: positive, negative and square.
  for (const LucasSequence sequence : {LucasSequence{1, -1}, {1, 2}, {5, 1}, {5, 6}}) {
    const PrimesByOrder table(sequence);
    for (u64 order = 300; order < 340; ++order) {
      compare(table, order, [&](u64 m, u64 r) { return chain_closes(sequence, m, r); });
    }
  }
  EXPECT_GT(listed, 400U);
}

TEST(PrimesByOrder, GivesWayToAStopAndKeepsNoPartOfAList) {
  PrimesByOrder table(base_of(2));
  const StopFlag stopped{true};
  EXPECT_THROW(table.of_order(137, stopped), Stopped);
  EXPECT_THROW(table.of_order(139, stopped), Stopped);
  EXPECT_EQ(unlisted_part(table, 2, 139), 1);
}

}  // namespace
}  // namespace psphunt::construct
