#include "engine/construct/walk/root_table.hpp"

#include <gtest/gtest.h>

#include "engine/construct/plain_walks.hpp"

namespace psphunt::construct {
namespace {

using namespace psphunt::testing;

constexpr u32 kShortRoot = 32 * RootTable::kLeadingWords;

TEST(RootWalker, TestsEveryCandidateThatTheCharactersAllow) {
  std::mt19937_64 random(2);
  std::size_t required = 0;
  for (const u32 terms : {3U, 17U, 32U, 33U, 64U, 65U, kShortRoot, kShortRoot + 1, 2 + kStripeBits, 3 + kStripeBits,
                          9000U, RootTable::kMostTerms}) {
    for (const auto& bases : {first_primes(5), first_primes(13), random_bases(random), random_bases(random)}) {
      Context context(construct_job({psphunt::Test::strong, bases}, {1, u128{1} << 70}), default_kernel());
      const u64 first = 1'000'000 + random() % 1'000'000;
      OrderFinder finder = context.orders(first, first + 200 + 200'000 / terms);
      const PrimeBlock& block = *finder.next();
      const RecordingKernel kernel;
      const StopFlag stop{false};
      CandidateTester tester(context.job, {}, context.facts, kernel, false);
      RootWalker(context, tester, stop).walk(Goal::last_prime, block, terms);
      tester.finish();

      std::vector<u128> expected;
      for (std::size_t i = 0; i < block.size(); ++i) {
        const u64 p = block.primes[i];
        const CharacterRule rule(context, p, p - 1, p);
        for (u64 j = 2; j < terms; ++j) {
          const u128 c = 1 + u128{j} * (p - 1);
          if (rule.allows(c) && !shares_a_prime_with_a_base(context, c)) expected.push_back(c);
        }
      }
      std::ranges::sort(expected);
      EXPECT_TRUE(std::ranges::includes(kernel.sorted_moduli(), expected)) << terms << " terms, base " << bases.back();
      if (bases == first_primes(5)) {
        EXPECT_EQ(kernel.sorted_moduli(), expected);
      }
      required += expected.size();
    }
  }
  EXPECT_GT(required, 30'000U);
}

TEST(RootWalker, KeepsTheTermsAtBothEndsOfTheRange) {
  constexpr u64 kPivot = 1'000'003;
  Context wide(construct_job({psphunt::Test::strong, {2, 3}}, {1, u128{1} << 70}), default_kernel());
  const CharacterRule rule(wide, kPivot, kPivot - 1, kPivot);
  std::size_t required = 0;
  std::vector<u32> terms(kShortRoot + 150);
  std::iota(terms.begin(), terms.end(), RootTable::kFirstTerm);
  // With these bases, F3 allows every term of a page.
  RootTable& table = wide.root_table();
  for (const u32 index : {0, 1, 2}) {
    const RootTable::Page& page = table.page(table.class_modulus().of(kPivot), index);
    for (const u32 j : {page.terms.front(), page.terms.back()}) {
      ASSERT_TRUE(rule.allows(1 + u128{j} * (kPivot - 1)));
      terms.push_back(j);
    }
  }
  for (const u32 j : terms) {
    const u128 c = 1 + u128{j} * (kPivot - 1);
    if (!rule.allows(c) || shares_a_prime_with_a_base(wide, c)) continue;
    Context context(construct_job(wide.job.criterion, {kPivot * c, kPivot * c}, "units=1"), default_kernel());
    OrderFinder finder = context.orders(kPivot, kPivot);
    const RecordingKernel kernel;
    const StopFlag stop{false};
    CandidateTester tester(context.job, {}, context.facts, kernel, false);
    RootWalker(context, tester, stop).walk(Goal::last_prime, *finder.next(), j + 1);
    tester.finish();
    ASSERT_TRUE(std::ranges::binary_search(kernel.sorted_moduli(), c)) << j;
    ++required;
  }
  EXPECT_GT(required, 50U);
}

// The numbers k·c of the range that a walk over a block's roots tests, less those that a base rules out.
template <typename WalkRoots>
std::vector<u128> numbers_tested(const Context& context, WalkRoots walk_roots) {
  WorkLog log;
  const RecordingKernel kernel;
  CandidateTester tester(context.job, {}, context.facts, kernel, false, &log);
  walk_roots(tester);
  tester.finish();
  std::vector<u128> numbers;
  for (const WorkLog::Power& power : log.powers) {
    const u128 n = power.exponent + 1;
    if (context.job.range.contains(n) && !shares_a_prime_with_a_base(context, n)) numbers.push_back(n);
  }
  std::ranges::sort(numbers);
  return numbers;
}

TEST(RootWalker, AgreesWithThePlainWalkerOnBlocksOfPsi14) {
  const StopFlag stop{false};
  for (const PowerKernel* kernel : available_kernels()) {
    Context context(psi14_job(), *kernel);
    for (const u32 terms : {kShortRoot, kShortRoot + 1, 3 + kStripeBits, RootTable::kMostTerms}) {
      // The last term leaves the range within the block. A whole block has the largest keys.
      const u64 first = square_root(kPsi14 / (terms - 1)) - 30'000;
      OrderFinder finder = context.orders(first, first + (terms == RootTable::kMostTerms ? 600'000 : 100'000));
      const PrimeBlock& block = *finder.next();
      const auto by_table = numbers_tested(context, [&](CandidateTester& tester) {
        RootWalker(context, tester, stop).walk(Goal::cofactor, block, terms);
      });
      const auto one_by_one = numbers_tested(context, [&](CandidateTester& tester) {
        Walker walker(context.facts, context.characters, context.costs, *kernel, tester, stop);
        for (const u64 p : block.primes) {
          const PrimeOrder plain = {p, p - 1, context.characters.symbols(p), false};
          walker.walk(Goal::cofactor, p, plain, root_node(plain, context.job.range).value().candidates);
        }
      });
      EXPECT_TRUE(by_table == one_by_one) << kernel->name() << ", " << terms << " terms";
      EXPECT_GT(one_by_one.size(), terms / 4);
    }
  }
}

}  // namespace
}  // namespace psphunt::construct
