// A search seldom has a prime that needs the very edge of F7's bounds. So these plant such primes in values.
#include "engine/construct/listing/primes_by_order.hpp"

#include <gmock/gmock.h>

#include <set>

#include "arith/big.hpp"
#include "primality/factor.hpp"

namespace psphunt::construct {
namespace {

constexpr u64 kLastIndex = 400'000'000;  // J
constexpr u64 kRoot = 20'000;            // √J

u64 prime_at_most(u64 n) {
  while (!is_proved_prime(n)) --n;
  return n;
}

class PollardMethod : public ::testing::TestWithParam<PollardGroup> {
 protected:
  // A prime mod which the group has so many elements, if there is one.
  [[nodiscard]] static std::optional<mpz_class> prime_with(const mpz_class& size) {
    const auto& sequence = GetParam().sequence;
    for (const int symbol : {-1, 1}) {
      const mpz_class r = size + symbol;
      const int own = sequence ? mpz_si_kronecker(sequence->discriminant(), r.get_mpz_t()) : 1;
      if (own == symbol && mpz_probab_prime_p(r.get_mpz_t(), 24) != 0) return r;
    }
    return std::nullopt;
  }

  // Plants a prime for each index in one value, with the first step that allows it, beside a prime that F7 cannot
  // reach.
  void expect_found(const std::vector<mpz_class>& indices, u64 least_step, int power = 1) {
    for (u64 step = least_step;; step += 2) {
      std::vector<mpz_class> planted;
      for (std::size_t i = 0; i == planted.size() && i < indices.size(); ++i) {
        if (const auto prime = prime_with(indices[i] * step)) planted.push_back(*prime);
      }
      if (planted.size() == indices.size()) return expect_found_in(planted, step, power);
    }
  }

  void expect_found_in(const std::vector<mpz_class>& planted, u64 step, int power = 1) {
    mpz_class value = random_.get_z_bits(200);
    mpz_nextprime(value.get_mpz_t(), value.get_mpz_t());
    for (int i = 0; i < power; ++i) {
      for (const mpz_class& prime : planted) value *= prime;
    }
    const std::vector<mpz_class> found =
        primes_by_pollard(value, GetParam(), {step, kLastIndex, 0, most_bytes_}, stop_);
    EXPECT_THAT(found, ::testing::IsSupersetOf(planted)) << "with the step " << step;
    EXPECT_THAT(planted, ::testing::IsSupersetOf(std::set(found.begin(), found.end())));
  }

  gmp_randclass random_{gmp_randinit_default};
  StopFlag stop_{false};
  double most_bytes_ = kMostStageTwoBytes;
};

TEST_P(PollardMethod, FindsAnIndexThatIsAPrimeAtEitherEndOfAPass) {
  for (const u64 end : {kLastIndex, kLastIndex / 100 + 200, kLastIndex / 100, kRoot + 20, kRoot}) {
    expect_found({prime_at_most(end)}, 1000);
  }
}

TEST_P(PollardMethod, GoesInStretchesWhenShortOfMemory) {
  most_bytes_ = 400e3;
  for (u64 index = kLastIndex; index > kLastIndex / 100; index /= 3) expect_found({prime_at_most(index)}, 1000);
}

TEST_P(PollardMethod, FindsAnIndexThatIsTheHighestPowerOfAPrime) {
  for (const u64 q : {u64{2}, u64{3}, u64{7}, prime_at_most(cube_root(kLastIndex)), prime_at_most(kRoot)}) {
    u64 index = 1;
    while (index * q <= kLastIndex) index *= q;
    // The start may be a q-th power mod one such prime, but hardly mod all.
    for (u64 step = 1000; step < 1000 + (q < 5 ? 6000 : 1000); step += 1000) expect_found({index}, step);
  }
}

TEST_P(PollardMethod, GoesOnAfterAFactor) {
  constexpr u64 kStep = 1002;
  std::vector<mpz_class> planted;
  for (u64 index = kLastIndex; index > kLastIndex / 8; index -= kLastIndex / 9) {
    while (!prime_with(mpz_class(index = prime_at_most(index - 1)) * kStep)) continue;
    planted.push_back(prime_with(mpz_class(index) * kStep).value());
  }
  expect_found_in(planted, kStep);
}

TEST_P(PollardMethod, SplitsAFactorThatIsComposite) {
  // Both come out at the same prime of stage 2, or of stage 1; and the second is far above the bound.
  for (const u64 q : {prime_at_most(kLastIndex / 3), prime_at_most(kRoot)}) {
    expect_found({q, mpz_class(q) * 19'997 * 19'993 * 19'991 * 19'979}, 1000);
    expect_found({q}, 1000, 2);
  }
}

TEST_P(PollardMethod, FindsThePrimesOfItsOwnStart) { expect_found_in({2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31}, 2); }

INSTANTIATE_TEST_SUITE_P(, PollardMethod,
                         ::testing::Values(PollardGroup{2}, PollardGroup{0, LucasSequence{1, -1}},
                                           PollardGroup{0, LucasSequence{1, 2}}));

// GMP-ECM has an arithmetic of its own for the divisors of 2^d ± 1.
TEST(PollardMethodOnAMersenneNumber, FindsAnIndexThatIsTheLastPrime) {
  const StopFlag stop{false};
  const mpz_class value = (mpz_class(1) << 701) - 1;
  EXPECT_THAT(primes_by_pollard(value, {2}, {2 * 701, 20'551, 0}, stop), ::testing::Contains(1 + 2 * 701 * 20'551));
}

}  // namespace
}  // namespace psphunt::construct
