#include "primality/base_divisors.hpp"

#include <gmock/gmock.h>

#include <random>
#include <set>

#include "primality/confirm.hpp"
#include "primality/factor.hpp"

namespace psphunt {
namespace {

TEST(DivisorsIn, ListsThoseInTheRange) {
  EXPECT_THAT(divisors_in({1, 1000}, {5, 5, 13}), ::testing::ElementsAre(1, 5, 13, 25, 65, 325));
  EXPECT_THAT(divisors_in({6, 24}, {2, 2, 2, 3, 3}), ::testing::ElementsAre(6, 8, 9, 12, 18, 24));
  EXPECT_EQ(divisors_in({1, u128{1} << 100}, prime_factors(~u64{0})).size(), 128U);
}

// Multiples of one number and their neighbours, among which divisors that pass are common.
Criterion criterion_with_shared_factors(std::mt19937_64& random) {
  const u64 shared = 2 + random() % 300;
  std::set<u64> bases;
  for (u64 count = 1 + random() % 4; count > 0; --count) bases.insert(shared * (1 + random() % 9) + random() % 3 / 2);
  return {static_cast<psphunt::Test>(random() % 4), {bases.begin(), bases.end()}, ZeroBase::pass, random() % 5};
}

TEST(BaseDivisors, AgreeWithTryingEveryDivisor) {
  std::mt19937_64 random(1);
  std::size_t total = 0;
  for (int round = 0; round < 2000; ++round) {
    const Criterion criterion = criterion_with_shared_factors(random);
    const Range range{1 + random() % 10, 10 + random() % 3000};
    std::vector<u64> primes;
    std::vector<Pseudoprime> composites;
    for (u64 n = std::max<u64>(2, static_cast<u64>(range.from)); n <= range.to; ++n) {
      if (std::ranges::none_of(criterion.bases, [n](u64 base) { return base % n == 0; })) continue;
      if (const auto record = confirm(criterion, n)) composites.push_back(*record);
      const bool meets_bases = n > criterion.trial_limit && (n != 2 || criterion.test == psphunt::Test::fermat);
      if (meets_bases && is_proved_prime(n)) primes.push_back(n);
    }
    ASSERT_EQ(primes_dividing_bases(criterion, range, [] { return false; }), primes) << round;
    ASSERT_TRUE(composites_passing_by_zero_bases(criterion, range, [] { return false; }) == composites) << round;
    total += composites.size();
  }
  EXPECT_GT(total, 2000U);
}

TEST(BaseDivisors, MustPassTheLucasTestToo) {
  const Criterion criterion{.test = psphunt::Test::strong,
                            .bases = {u64{5} * 17 * 19},
                            .lucas = LucasCriterion{LucasTest::lucas, {LucasRule::fixed, 1, -1}}};
  EXPECT_THAT(primes_dividing_bases(criterion, {1, 2000}, [] { return false; }).value(),
              ::testing::ElementsAre(17, 19));
  const auto composites = composites_passing_by_zero_bases(criterion, {1, 2000}, [] { return false; });
  EXPECT_TRUE(composites == (std::vector<Pseudoprime>{{323, {17, 19}, 15, 1}}));
}

TEST(BaseDivisors, GiveNothingWhenStopped) {
  EXPECT_FALSE(composites_passing_by_zero_bases({psphunt::Test::strong, {325}}, {1, 1000}, [] { return true; }));
}

}  // namespace
}  // namespace psphunt
