#include "tasks/query/summaries.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "arith/big.hpp"
#include "criteria/plain_tests.hpp"
#include "tasks/query/brute_force_store.hpp"

namespace psphunt::testing {
namespace {

Query query_of_all(const Criterion& criterion, u128 to) {
  Selection selection;
  selection.range = {1, to};
  return {brute_force_store(criterion, selection.range), selection};
}

std::vector<u64> bases_up_to(u64 last) {
  std::vector<u64> bases(last - 1);
  std::iota(bases.begin(), bases.end(), 2);
  return bases;
}

bool leaves_none(const Query& query, const std::vector<u64>& bases) {
  return std::ranges::none_of(all_of(query.records()), [&](const Pseudoprime& record) {
    return passes_bases(query.base_test(), to_big(record.n), bases, ZeroBase::pass);
  });
}

TEST(SuggestBases, GivesTheLeastSingleBaseHoweverFewNumbersItMayHold) {
  const Query query = query_of_all({psphunt::Test::strong, {232'792'561}}, 5000);
  const std::vector<u64> candidates = bases_up_to(300);
  const auto least = std::ranges::find_if(candidates, [&](u64 base) { return leaves_none(query, {base}); });
  ASSERT_NE(least, candidates.end());
  ASSERT_GT(*least, 2);
  for (const std::size_t most_held : {2, 7, 100'000}) {
    EXPECT_EQ(suggest_bases(query, candidates, most_held).bases, std::vector{*least});
  }
}

TEST(SuggestBases, FallsBackOnASet) {
  const Query query = query_of_all({psphunt::Test::fermat, {2}}, 60'000);
  for (const std::size_t most_held : {3, 100'000}) {
    const Suggestion suggestion = suggest_bases(query, bases_up_to(50), most_held);
    EXPECT_FALSE(suggestion.unexposed);
    EXPECT_GT(suggestion.bases.size(), 1);
    EXPECT_TRUE(leaves_none(query, suggestion.bases));
  }
}

TEST(SuggestBases, NamesANumberThatNoCandidateExposes) {
  EXPECT_TRUE(suggest_bases(query_of_all({psphunt::Test::fermat, {2}}, 2000), bases_up_to(6)).unexposed == 1729);
}

TEST(SuggestBases, TakesNoMultipleOfANumberForItsWitness) {
  EXPECT_EQ(suggest_bases(query_of_all({psphunt::Test::strong, {2}}, 3000), {2047, 2050}).bases,
            std::vector<u64>{2050});
}

}  // namespace
}  // namespace psphunt::testing
