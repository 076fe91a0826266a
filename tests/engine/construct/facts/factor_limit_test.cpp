#include <gmock/gmock.h>

#include "engine/construct/plain_orders.hpp"
#include "engine/construct/recorders.hpp"
#include "engine/run_units.hpp"
#include "engine/searches.hpp"

namespace psphunt::construct {
namespace {

using namespace psphunt::testing;

Criterion with_factors(Criterion criterion, u64 fewest, u64 most) {
  criterion.fewest_factors = fewest;
  criterion.most_factors = most;
  return criterion;
}

std::vector<u128> those_with_factors(std::vector<u128> numbers, u64 fewest, u64 most) {
  std::erase_if(numbers, [&](u128 n) { return !Range{fewest, most}.contains(prime_factors(n).size()); });
  return numbers;
}

TEST(FactorLimit, LeavesWhatAFilterLeaves) {
  using enum psphunt::Test;
  // Bases that are 1 mod many small primes and their powers give finds with many factors, and with repeats.
  const std::vector<std::pair<Criterion, u128>> searches = {
      {{carmichael, {}}, 100'000'000'000},
      {{carmichael, {}, ZeroBase::fail, 12}, 10'000'000'000},
      {{fermat, {2}}, 1'000'000'000},
      {{fermat, {10}}, 100'000'000},
      {{fermat, {u64{64} * 81 * 25 * 49 * 11 * 13 + 1}}, 20'000'000},
      {{fermat, {720'720}, ZeroBase::pass}, 20'000'000},
      {{euler_jacobi, {2, 3}}, 3'000'000'000},
      {{strong, {2, 3, 5}}, 1'000'000'000'000}};
  const std::vector<std::pair<u64, u64>> limits = {{0, 2}, {3, 3},       {0, 3}, {4, 4},
                                                   {3, 5}, {5, kMaxU64}, {7, 7}, {9, kMaxU64}};
  std::map<std::pair<u64, u64>, std::size_t> answers;
  for (const auto& [criterion, to] : searches) {
    const std::vector<u128> all = run_units(construct_job(criterion, {1, to}));
    for (const auto& [fewest, most] : limits) {
      const std::vector<u128> expected = those_with_factors(all, fewest, most);
      answers[{fewest, most}] += expected.size();
      for (const char* tuning : {"", "node=expand,units=20,share=50"}) {
        ASSERT_EQ(run_units(construct_job(with_factors(criterion, fewest, most), {1, to}, tuning)), expected)
            << ::testing::PrintToString(criterion.bases) << ", " << fewest << " to " << most << " factors, " << tuning;
      }
    }
  }
  for (const auto& [limit, count] : answers) EXPECT_GT(count, limit.first < 7 ? 1000U : 100U) << limit.first;
}

TEST(FactorLimit, HoldsForTheSieveEngineToo) {
  const Criterion fermat = {psphunt::Test::fermat, {2}};
  const std::vector<u128> expected = those_with_factors(run_units(sieve_job(fermat, {1, 10'000'000})), 3, 3);
  EXPECT_GT(expected.size(), 200U);
  EXPECT_EQ(run_units(sieve_job(with_factors(fermat, 3, 3), {1, 10'000'000})), expected);
}

// OEIS A132195 and A006931.
TEST(FactorLimit, GivesThePublishedCarmichaelNumbers) {
  const auto search = [](u64 factors, u128 to) {
    return run_units(construct_job(with_factors({psphunt::Test::carmichael, {}}, factors, factors), {1, to}));
  };
  EXPECT_EQ(search(3, 100'000'000'000'000).size(), 3284U);
  EXPECT_THAT(search(8, 232'250'619'601), ::testing::ElementsAre(232'250'619'601));
  EXPECT_THAT(search(10, 1'436'697'831'295'441), ::testing::ElementsAre(1'436'697'831'295'441));
}

TEST(FactorLimit, PrunesTheTree) {
  const auto nodes = [](u64 fewest, u64 most) {
    WorkLog log;
    const Job job = construct_job(with_factors({psphunt::Test::carmichael, {}}, fewest, most), {1, 100'000'000'000});
    const StopFlag stop{false};
    EXPECT_TRUE(make_construct_engine(job, default_kernel(), &log)->run({0, 1, 5000}, stop).has_value());
    return log.visits.size();
  };
  const std::size_t all = nodes(0, kMaxU64);
  EXPECT_LT(nodes(3, 3), all / 3);
  EXPECT_LT(nodes(8, 8), all / 3);
}

}  // namespace
}  // namespace psphunt::construct
