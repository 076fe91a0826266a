#include <gmock/gmock.h>

#include <primesieve.hpp>
#include <random>

#include "criteria/conditions.hpp"
#include "engine/run_units.hpp"
#include "model/wording.hpp"
#include "primality/factor.hpp"
#include "support/brute_force.hpp"

namespace psphunt::testing {
namespace {

using enum psphunt::Test;

Job prefix_job(Criterion criterion, Range range, std::string tuning = "") {
  return {std::move(criterion), range, EngineKind::prefix, PrimeRule::proof, std::move(tuning)};
}

Criterion with_factors(Criterion criterion, u64 fewest, u64 most = kMaxU64) {
  criterion.fewest_factors = fewest;
  criterion.most_factors = most;
  return checked(criterion);
}

std::vector<u128> by_construct(const Criterion& criterion, Range range) {
  return run_units({criterion, range, EngineKind::construct, PrimeRule::proof, ""});
}

// Here and below, run_units() would list a number twice if two units had it.
TEST(Prefix, AgreesWithBruteForceOnEveryRoute) {
  // Among the finds are even numbers, high powers of 2 and 3, and divisors of the bases.
  const std::vector<Criterion> criteria = {
      {fermat, {2}},       {fermat, {3}},       {fermat, {65}},   {fermat, {161}},
      {fermat, {17, 145}}, {euler, {26}},       {strong, {4}},    {strong, {80}},
      {strong, {18, 30}},  {euler_jacobi, {7}}, {carmichael, {}}, {fermat, {720720}, ZeroBase::pass}};
  std::size_t finds = 0;
  for (const Criterion& criterion : criteria) {
    const Range range{1, 200'000};
    const std::vector<u128> expected = brute_force(criterion, range);
    finds += expected.size();
    for (const char* tuning : {"", "close=0,units=5", "close=1,units=40", "close=2,units=300", "close=127,units=99"}) {
      EXPECT_EQ(run_units(prefix_job(criterion, range, tuning)), expected) << describe(criterion) << ", " << tuning;
    }
  }
  EXPECT_GT(finds, 1000U);
}

TEST(Prefix, AgreesWithConstructOnSeededQuestions) {
  std::mt19937_64 random(1);
  std::size_t finds = 0;
  for (int round = 0; round < 100; ++round) {
    Criterion criterion{static_cast<psphunt::Test>(random() % 5), {}};
    for (u64 count = 1 + random() % 4 / 3; criterion.test != carmichael && count > 0; --count) {
      criterion.bases.push_back(2 + random() % (round % 2 == 0 ? 30 : 100'000));
    }
    if (round % 5 == 0) criterion.trial_limit = random() % 14;
    const u64 fewest = 3 + random() % 4;
    criterion = with_factors(criterion, fewest, round % 3 == 0 ? kMaxU64 : fewest + random() % 2);
    const u128 to = (1 + random() % 100) * (u64{5'000} << (3 * fewest - 5));
    const Range range{round % 4 == 0 ? to / 3 : 1, to};
    const std::vector<u128> expected = by_construct(criterion, range);
    finds += expected.size();
    const std::string tuning = (round % 7 == 0 ? "close=127," : "") + ("units=" + std::to_string(1 + random() % 50));
    ASSERT_EQ(run_units(prefix_job(criterion, range, tuning)), expected) << describe(criterion) << describe(range);
  }
  EXPECT_GT(finds, 10'000U);
}

TEST(Prefix, TakesAJoinedLucasTestAndRefusesOneAlone) {
  Criterion criterion{fermat, {2}};
  criterion.lucas = {LucasTest::lucas, {LucasRule::fixed, 1, -1}};
  const std::vector<u128> expected = by_construct(criterion, {1, 20'000'000});
  EXPECT_GT(expected.size(), 20U);
  EXPECT_EQ(run_units(prefix_job(criterion, {1, 20'000'000})), expected);

  criterion = with_factors({.test = none, .bases = {}, .lucas = criterion.lucas}, 8);
  EXPECT_THROW(make_engine(prefix_job(criterion, {1, 1000})), InputError);
  EXPECT_NE(cheaper_engine(prefix_job(criterion, {1, 1'000'000'000'000})), EngineKind::prefix);
}

// Pinch's counts.
TEST(Prefix, CountsTheCarmichaelNumbersWithEightAndNinePrimes) {
  const Range range{1, 1'000'000'000'000'000};
  EXPECT_EQ(run_units(prefix_job(with_factors({carmichael, {}}, 8), range)).size(), 3622U + 170U);
  EXPECT_EQ(run_units(prefix_job(with_factors({carmichael, {}}, 9, 9), range)).size(), 170U);
}

// No other engine gets so high. But Korselt's divisions and the powers of a base are different routes, and so are a
// last prime and a closed prefix.
TEST(Prefix, FindsTheSameNumbersPast64BitsByEveryRoute) {
  const Range range{1, u128{15'000'000'000'000} * 1'000'000'000'000'000};
  const std::vector<u128> korselt = run_units(prefix_job(with_factors({carmichael, {}}, 16), range, "close=127"));
  EXPECT_GT(korselt.size(), 5U);
  EXPECT_EQ(run_units(prefix_job(with_factors({carmichael, {}}, 16), range, "units=64")), korselt);
  const std::vector<u128> base_2 = run_units(prefix_job(with_factors({fermat, {2}}, 16), range, "close=127"));
  EXPECT_EQ(run_units(prefix_job(with_factors({fermat, {2}}, 16), range, "units=64")), base_2);
  EXPECT_THAT(korselt, ::testing::IsSubsetOf(base_2));
}

// With the bound at the number itself, any bound on the primes that is too tight loses it.
TEST(Prefix, FindsANumberThatFillsItsRange) {
  const auto expect_found = [](const Criterion& criterion, u128 n) {
    const u64 primes = prime_factors(n).size();
    const Job job = prefix_job(with_factors(criterion, primes, primes), {n, n}, "close=127");
    EXPECT_EQ(run_units(job), std::vector<u128>{n}) << to_string(n);
  };
  for (const Criterion& criterion : {Criterion{fermat, {3}}, {fermat, {161}}, {strong, {2}}, {carmichael, {}}}) {
    for (const u128 n : by_construct(criterion, {1, 30'000'000})) expect_found(criterion, n);
  }
  expect_found({fermat, {(u64{1} << 63) + 1}}, u128{1} << 63);
  expect_found({fermat, {3}}, u128{1006003} * 1006003);
  expect_found({strong, {2}}, u128{3511} * 3511);
  expect_found({strong, {2}}, (u128{1} << 97) - 1);
  // Runs of consecutive primes, across the end of the shortest list. Any n passes the base n + 1.
  std::vector<u64> primes;
  primesieve::generate_primes(950, 1100, &primes);
  for (std::size_t first = 0; first + 5 <= primes.size(); ++first) {
    u64 n = primes[first];
    for (std::size_t i = first + 1; i < first + 5; ++i) {
      n *= primes[i];
      expect_found({fermat, {n + 1}}, n);
    }
  }
  // The least Carmichael number with 19 primes.
  expect_found({carmichael, {}}, u128{2'810'864'562'635'368} * 1'000'000'000'000'000'000 + 426'005'268'142'616'001);
}

TEST(Prefix, ReachesTheTopOfTheRange) {
  const Criterion criterion = with_factors({carmichael, {}}, 21, 21);
  const std::vector<u128> all = run_units(prefix_job(criterion, {1, kMaxU128}));
  const std::vector<u128> upper = run_units(prefix_job(criterion, {u128{1} << 127, kMaxU128}));
  ASSERT_FALSE(upper.empty());
  EXPECT_EQ(upper, std::vector<u128>(std::ranges::lower_bound(all, u128{1} << 127), all.end()));
}

TEST(Prefix, UnitsTileTheSpellingsAndSlicesDivideTheFinds) {
  const Job job = prefix_job(with_factors({fermat, {3}}, 3), {1, 300'000'000}, "units=200");
  const auto engine = make_engine(job);
  const StopFlag stop{false};
  std::vector<u128> sliced;
  u128 next_spelling = unit_domain(job).from;
  u32 most_parts = 0;
  for (u64 id = 0; id < engine->unit_count(); ++id) {
    const Unit unit = engine->unit(id);
    ASSERT_EQ(unit.first, next_spelling);
    if (unit.part + 1 == unit.parts) next_spelling = unit.last + 1;
    most_parts = std::max(most_parts, unit.parts);
    for (u64 index = 0; index < 5; ++index) {
      const UnitResult result = engine->run(engine->slice(unit, index, 5), stop).value();
      for (const Pseudoprime& record : result.finds) sliced.push_back(record.n);
    }
  }
  EXPECT_EQ(next_spelling - 1, unit_domain(job).to);
  EXPECT_GT(most_parts, 1U);
  std::ranges::sort(sliced);
  EXPECT_EQ(sliced, by_construct(job.criterion, job.range));
}

TEST(Prefix, AnyIntervalHasJustTheFindsOfItsSpellings) {
  const StopFlag stop{false};
  for (const char* tuning : {"close=1", "close=127"}) {
    const Job job = prefix_job(with_factors({fermat, {2}}, 3), {1, 1'000'000}, tuning);
    const auto engine = make_engine(job);
    const std::vector<Pseudoprime> all = run_in_turn(*engine, stop).value().finds;
    ASSERT_GT(all.size(), 100U);
    for (const Pseudoprime& record : all) {
      const u128 spelling = owner_of(job, record);
      std::vector<Pseudoprime> expected = all;
      std::erase_if(expected, [&](const Pseudoprime& other) { return owner_of(job, other) != spelling; });
      EXPECT_EQ(engine->run({0, spelling, spelling}, stop).value().finds, expected) << to_string(record.n);
    }
  }
}

TEST(Prefix, EvidenceDependsNeitherOnTheKernelNorOnEarlierUnits) {
  const Job job = prefix_job(with_factors({fermat, {2}}, 5), {1, 30'000'000'000}, "units=30");
  const auto used = make_engine(job, portable_kernel());
  const StopFlag stop{false};
  ASSERT_TRUE(run_in_turn(*used, stop));
  for (u64 id = 0; id < used->unit_count(); ++id) {
    const auto fresh = make_engine(job);
    ASSERT_EQ(fresh->unit(id), used->unit(id));
    EXPECT_EQ(fresh->run(used->unit(id), stop).value().evidence, used->run(used->unit(id), stop).value().evidence);
  }
  EXPECT_FALSE(used->run(used->unit(0), StopFlag{true}));
}

TEST(Prefix, IsTheCheaperEngineOnlyForManyFactors) {
  const auto cheaper = [](u64 factors, u128 to) {
    return cheaper_engine(prefix_job(with_factors({carmichael, {}}, factors, factors), {1, to}));
  };
  EXPECT_EQ(cheaper(3, 1'000'000'000'000'000), EngineKind::construct);
  EXPECT_EQ(cheaper(5, 1'000'000'000'000'000), EngineKind::construct);
  EXPECT_EQ(cheaper(9, 1'000'000'000'000'000), EngineKind::prefix);
  EXPECT_EQ(cheaper(20, kMaxU128), EngineKind::prefix);
}

}  // namespace
}  // namespace psphunt::testing
