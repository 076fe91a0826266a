#include "engine/construct/context.hpp"

#include <gmock/gmock.h>

#include <set>

#include "engine/construct/plain_ranks.hpp"
#include "engine/construct/tree/unit_search.hpp"
#include "engine/run_units.hpp"

namespace psphunt::construct {
namespace {

using namespace psphunt::testing;

// Gives the number of the finds that came from order units.
std::size_t expect_finds(const Job& job, const std::vector<u128>& expected) {
  EXPECT_EQ(run_units(job), expected) << ::testing::PrintToString(job.criterion.bases) << " to "
                                      << to_string(job.range.to) << ", " << job.tuning;
  const auto engine = make_engine(job);
  const StopFlag stop{false};
  std::size_t listed_finds = 0;
  for (u64 id = engine->unit_count() - 1; is_order_unit(engine->unit(id)); --id) {
    listed_finds += engine->run(engine->unit(id), stop).value().finds.size();
  }
  return listed_finds;
}

void expect_agreement_with_the_sieve(const std::function<Criterion(std::mt19937_64&)>& draw) {
  std::mt19937_64 random(1);
  std::size_t listed_finds = 0;
  const bool at_length = std::getenv("PSPHUNT_LONG_TESTS") != nullptr;
  for (int round = 0; round < (at_length ? 60 : 16); ++round) {
    const Criterion criterion = draw(random);
    const u128 from = round % 4 == 0 ? 1 + random() % 100'000'000 : 1;
    const Range range = {from, from + random() % (at_length ? 200'000'000 : 12'000'000)};
    const std::vector<u128> expected = run_units(sieve_job(criterion, range));
    EXPECT_EQ(expect_finds(construct_job(criterion, range, "listed=0"), expected), 0U);
    const std::string tuning = "node=expand,route=factor,listed=" + std::to_string(20 + random() % 100) +
                               (round % 3 == 0 ? ",factored=30" : ",factored=0") +
                               (round % 2 == 0 ? ",units=40,share=5" : "");
    listed_finds += expect_finds(construct_job(criterion, range, tuning), expected);
  }
  EXPECT_GT(listed_finds, 300U);
}

TEST(OrderUnits, AgreeWithTheSieveEngineForOneBase) {
  expect_agreement_with_the_sieve([](std::mt19937_64& random) {
    const std::vector<std::vector<u64>> special = {{2}, {3}, {4}, {8, 32}, {9}, {1 << 12}, {random() >> 40}};
    const std::vector<u64> bases =
        random() % 2 == 0 ? special[random() % special.size()] : std::vector<u64>{2 + random() % 200};
    return Criterion{random() % 3 == 0 ? psphunt::Test::strong : psphunt::Test::fermat, bases,
                     random() % 4 == 0 ? ZeroBase::pass : ZeroBase::fail, random() % 5 == 0 ? random() % 12 : 0};
  });
}

TEST(OrderUnits, AgreeWithTheSieveEngineForALucasTest) {
  expect_agreement_with_the_sieve([](std::mt19937_64& random) {
    return with_lucas({psphunt::Test::none, {}}, random_lucas_criterion(random));
  });
}

// 511357636201 = 3247·157486183, where the prime has the order 1623. The walk of the node 3247 is short.
TEST(OrderUnits, ShareAnOrderWithTheNodesThatWalkBeyondTheList) {
  constexpr u128 kNumber = 511'357'636'201;
  const Job job = construct_job({psphunt::Test::fermat, {2}}, {1, 1'000'000'000'000});
  const StopFlag stop{false};
  for (const u64 bound : {157'486'182, 157'486'183}) {
    Context context(job, default_kernel());
    context.listing.add({0, 1623}, bound);
    const auto times_in = [&](const UnitResult& result) {
      return std::ranges::count(result.finds, kNumber, &Pseudoprime::n);
    };
    const bool is_listed = bound == 157'486'183;
    EXPECT_EQ(times_in(UnitSearch(context, {0, 191, 191}, stop).run()), is_listed ? 0 : 1);
    EXPECT_EQ(times_in(search_order(context, context.listing.units(job, 0).at(0), stop)), is_listed ? 1 : 0);
  }
}

TEST(OrderUnits, ComeOnceEachAndFitInAGigabyte) {
  const auto engine = make_engine(construct_job({psphunt::Test::fermat, {2}}, {1, kMaxU64}));
  std::set<u64> orders;
  for (u64 id = engine->unit_count() - 1; is_order_unit(engine->unit(id)); --id) {
    EXPECT_TRUE(orders.insert(high_word(engine->unit(id).first)).second);
  }
  EXPECT_GT(orders.size(), 3000U);
  EXPECT_LT(engine->memory_bytes(1), 1e9);
}

}  // namespace
}  // namespace psphunt::construct
