// A walk that drops a candidate seldom drops a pseudoprime. So these compare the candidates themselves with the rule.
#include "engine/construct/walk/walker.hpp"

#include <gtest/gtest.h>

#include "arith/power_kernel.hpp"
#include "engine/construct/plain_walks.hpp"

namespace psphunt::construct {
namespace {

using namespace psphunt::testing;

// So many candidates of the product of these primes, the first of them its pivot, from about `height` on.
Walk walk_of_node(const Context& context, Goal goal, const std::vector<u64>& primes, u128 height, u128 count) {
  u128 k = 1;
  u64 lambda = 1;
  for (const u64 prime : primes) {
    k *= prime;
    lambda = std::lcm(lambda, plain_lambda(context.facts.bases, prime));
  }
  const u64 residue = solve_congruence(remainder_of(k, lambda), 1, lambda).value().least;
  return {goal, k, order_of(context, primes.front()), {residue + height / lambda * lambda, lambda, count}};
}

TEST(Walker, TestsJustTheCandidatesThatTheCharactersAllow) {
  std::mt19937_64 random(1);
  const std::vector<u64> pivots = primes_between(100, 3000);
  std::size_t required = 0;
  for (int round = 0; round < 120; ++round) {
    const std::vector<u64> bases = round % 4 == 0 ? first_primes(2 + random() % 8) : random_bases(random);
    SCOPED_TRACE(::testing::PrintToString(bases));
    const Context context(construct_job({psphunt::Test::strong, bases}, {1, 1000}), default_kernel());
    const PrimeOrder pivot = order_of(context, pivots[random() % pivots.size()]);
    if (pivot.lambda == 0) continue;
    // From the start, or across 10^15 or 2^64, where the tester changes its queue.
    const u128 count = 1 + random() % (u64{100} << random() % 4 * 3);
    const u128 edge = std::array<u128, 3>{0, 1'000'000'000'000'000, u128{1} << 64}[round % 3];
    const u128 first = 1 + pivot.lambda * (edge == 0 ? 2 : edge / pivot.lambda - count / 2);
    const Goal goal = random() % 2 == 0 ? Goal::cofactor : Goal::last_prime;
    required += expect_lawful_walk(context, {goal, pivot.prime, pivot, {first, pivot.lambda, count}});
  }
  EXPECT_GT(required, 30'000U);
}

TEST(Walker, LosesNothingOnALargeWheel) {
  const Context context(construct_job({psphunt::Test::strong, first_primes(8)}, {1, 1000}), default_kernel());
  for (const u64 p : {1019, 1'000'033}) {
    const PrimeOrder pivot = order_of(context, p);
    EXPECT_GT(
        expect_lawful_walk(context, {Goal::last_prime, p, pivot, {1 + 2 * pivot.lambda, pivot.lambda, 8'000'000}}),
        3000U);
  }
}

TEST(Walker, FollowsTheCharactersAtCompositeNodesOfPsi14) {
  const Context context(psi14_job(), default_kernel());
  // λ(k) has as many factors 2 as λ(p), one and then three; or it has more. Some primes of the bases divide it.
  const std::vector<std::vector<u64>> nodes = {{1'000'003, 10'007},     {999'961, 1033},
                                               {100'003, 1009},         {10'007, 2311, 1019},
                                               {4201, 2521, 1801, 601}, {2311, 991, 631, 463, 331}};
  for (const std::vector<u64>& primes : nodes) {
    for (const Goal goal : {Goal::cofactor, Goal::last_prime}) {
      const Walk walk = walk_of_node(context, goal, primes, u128{1} << 36, 100'000);
      SCOPED_TRACE(to_string(walk.k));
      EXPECT_GT(expect_lawful_walk(context, walk), 0U);
    }
  }
}

constexpr u32 kStretch = u32{1} << 30;

TEST(Walker, KeepsTheCandidatesOnEitherSideOfAStretchsEnd) {
  const Context context(psi14_job(), default_kernel());
  constexpr u32 kMargin = 1 << 17;
  for (const auto& [goal, primes] :
       {std::pair<Goal, std::vector<u64>>{Goal::last_prime, {1'000'000'007}}, {Goal::cofactor, {10'007, 1019}}}) {
    const Walk scout = walk_of_node(context, goal, primes, u128{1} << 61, 1 << 20);
    const std::vector<u128> allowed = walked(context, scout);
    const auto prime = std::ranges::find_if(allowed, is_proved_prime);
    ASSERT_TRUE(prime != allowed.end());
    for (const u32 index : {kStretch - 1, kStretch}) {
      Walk walk = scout;
      walk.terms = {*prime - index * scout.terms.step, scout.terms.step, kStretch + kMargin};
      const std::vector<u128> tested = walked(context, walk);
      EXPECT_EQ(std::ranges::count(tested, *prime), 1);
      EXPECT_GT(expect_lawful(context, walk.slice(kStretch - kMargin, kStretch + kMargin), tested), 1U);
    }
  }
}

// The pieces get other wheels, other origins and other ends of rows than the whole.
TEST(Walker, TestsOverTwoStretchesWhatItTestsInShortPieces) {
  const Context context(psi14_job(), default_kernel());
  const Walk whole = walk_of_node(context, Goal::cofactor, {1'000'000'007}, 2'000'000'014, kStretch + kStretch / 8);
  std::vector<u128> in_pieces;
  for (u128 begin = 0, length = 1000; begin < whole.terms.count; begin += length, length += length / 2) {
    const std::vector<u128> tested = walked(context, whole.slice(begin, std::min(begin + length, whole.terms.count)));
    in_pieces.insert(in_pieces.end(), tested.begin(), tested.end());
  }
  EXPECT_TRUE(walked(context, whole) == in_pieces);
  EXPECT_GT(in_pieces.size(), 10'000U);
}

TEST(Walker, TestsOnAnOuterWheelWhatItTestsWithoutOne) {
  const Context context(construct_job({psphunt::Test::strong, first_primes(20)}, {1, 1000}), default_kernel());
  const Walk whole = walk_of_node(context, Goal::cofactor, {1'000'003}, 2'000'006, u128{5} * kStretch);
  std::vector<u128> in_pieces;
  for (u128 begin = 0; begin < whole.terms.count; begin += kStretch) {
    const std::vector<u128> tested = walked(context, whole.slice(begin, begin + kStretch));
    in_pieces.insert(in_pieces.end(), tested.begin(), tested.end());
  }
  EXPECT_TRUE(walked(context, whole) == in_pieces);
  EXPECT_GT(in_pieces.size(), 1000U);
}

// A prime r that is 5 mod 8 cannot divide 2^(k−1) − 1 if k is 3 mod 4.
TEST(Walker, KeepsEveryPrimeOfALongWalkThatCanBeTheLast) {
  for (const Criterion& criterion : {Criterion{psphunt::Test::fermat, {2}}, Criterion{psphunt::Test::fermat, {3}},
                                     Criterion{psphunt::Test::strong, {5}}}) {
    const Context context(construct_job(criterion, {1, 1000}), default_kernel());
    for (const u64 p : {23, 29, 31}) {
      const PrimeOrder pivot = order_of(context, p);
      const Walk walk = {Goal::last_prime, p, pivot, {1 + 4 * pivot.lambda, pivot.lambda, 1'300'000}};
      const CharacterRule rule(context, p, walk.terms.step, p);
      const std::vector<u128> tested = walked(context, walk);
      EXPECT_TRUE(std::ranges::adjacent_find(tested) == tested.end());
      EXPECT_LT(tested.size(), walk.terms.count / 2);
      for (const u64 r : primes_between(low_word(walk.terms.first), low_word(walk.terms.last()))) {
        if (!walk.terms.contains(r) || !rule.allows(r) || (criterion.bases.front() == 2 && p % 4 == 3 && r % 8 == 5))
          continue;
        ASSERT_TRUE(std::ranges::binary_search(tested, r)) << r << " at " << p;
      }
    }
  }
}

// Each walk straddles a limit at which the tester changes its queue, or a kernel its arithmetic.
TEST(Walker, TakesTheRightPowersOfLongCandidatesOnEveryKernel) {
  const Context context(psi14_job(), default_kernel());
  constexpr u32 kTerms = 1 << 24;
  for (const u64 edge :
       {kVectorModulusLimit, u64{1} << 53, kQuotientRingLimit, kLimbModulusLimit, kMontgomeryRingLimit}) {
    SCOPED_TRACE(edge);
    Walk walk = walk_of_node(context, Goal::last_prime, {300'301, 6007}, edge, kTerms);
    walk.terms.first -= kTerms / 2 * walk.terms.step;
    const std::vector<u128> tested = walked(context, walk);
    EXPECT_GT(expect_lawful(context, walk.slice(kTerms / 2 - 50'000, kTerms / 2 + 50'000), tested), 0U);
    // Enough for whole blocks of a kernel on either side.
    ASSERT_TRUE(tested.size() > 512 && tested[256] < edge && tested[tested.size() - 256] > edge);
    for (const PowerKernel* kernel : available_kernels()) {
      WorkLog log;
      const StopFlag stop{false};
      CandidateTester tester(context.job, {}, context.facts, *kernel, false, &log);
      Walker(context.facts, context.characters, context.costs, *kernel, tester, stop)
          .walk(walk.goal, walk.k, walk.pivot, walk.terms);
      tester.finish();
      std::vector<u128> moduli;
      for (const WorkLog::Power& power : log.powers) {
        ASSERT_EQ(to_big(power.residue), power_mod(2, to_big(walk.k - 1), to_big(power.modulus))) << kernel->name();
        moduli.push_back(power.modulus);
      }
      std::ranges::sort(moduli);
      EXPECT_TRUE(moduli == tested) << kernel->name();
    }
  }
}

}  // namespace
}  // namespace psphunt::construct
