#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <random>
#include <set>
#include <thread>

#include "arith/big.hpp"
#include "engine/run_units.hpp"
#include "support/brute_force.hpp"
#include "support/reference_lists.hpp"

namespace psphunt::testing::sieving {
namespace {

using enum psphunt::Test;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Numbers = std::vector<u128>;

u128 number(const char* digits) { return to_u128(mpz_class(digits)); }

Criterion strong_to_first_primes(std::size_t count) {
  std::vector<u64> bases = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43};
  bases.resize(count);
  return {strong, bases};
}

Criterion random_criterion(std::mt19937_64& random) {
  Criterion criterion{static_cast<Test>(random() % 5), {}};
  if (criterion.test == carmichael) return criterion;
  std::set<u64> bases;
  for (u64 count = 1 + random() % 5 / 3; count > 0; --count) {
    // Bases next to a highly composite number have many pseudoprimes, squares and even ones among them.
    const std::array<u64, 4> kinds = {2 + random() % 30, 2 + random() % 3000, random() | 2,
                                      u64{720720} * 35 * (1 + random() % 1000) + 2 * (random() % 2) - 1};
    bases.insert(kinds.at(random() % kinds.size()));
  }
  criterion.bases.assign(bases.begin(), bases.end());
  criterion.trial_limit = random() % 8 == 0 ? random() % 100 : 0;
  return criterion;
}

std::string random_tuning(std::mt19937_64& random, const char* rule) {
  const std::array<u64, 4> draws = {256 + random() % 2000 / (1 + random() % 50), random() % 1000, 1 + random() % 4,
                                    1 + random() % 4};
  return fmt::format("rule={},limit={},table={},intervals={},parts={}", rule, draws[0], draws[1], draws[2], draws[3]);
}

std::string describe(const Job& job) {
  return fmt::format("{} {} in [{}, {}] with {}", name_of(job.criterion.test), job.criterion.bases,
                     to_string(job.range.from), to_string(job.range.to), job.tuning);
}

TEST(SieveEngine, FindsTheKnownSmallLists) {
  EXPECT_EQ(run_units(sieve_job({fermat, {2}}, {0, 2000})), (Numbers{341, 561, 645, 1105, 1387, 1729, 1905}));
  EXPECT_EQ(run_units(sieve_job({fermat, {2, 3, 5, 7}}, {1, 50'000})), (Numbers{29341, 46657}));
  EXPECT_EQ(run_units(sieve_job({fermat, {9}}, {1, 27})), (Numbers{4, 8}));
  EXPECT_EQ(run_units(sieve_job({fermat, {3}}, {286, 286})), Numbers{286});
  EXPECT_EQ(run_units(sieve_job({strong, {2}}, {1194649, 1194649})), Numbers{1194649});
  EXPECT_EQ(run_units(sieve_job({fermat, {9}}, {0, 3})), Numbers{});
  EXPECT_EQ(run_units(sieve_job({carmichael, {}}, {1, 100'000'000})).size(), 255U);
}

TEST(SieveEngine, AgreesWithBruteForceOnRandomJobs) {
  std::mt19937_64 random(1);
  std::size_t finds = 0;
  for (int round = 0; round < 170; ++round) {
    const Criterion criterion = random_criterion(random);
    const u128 from = random() % (u64{1} << (8 + random() % 18));
    const Range range{from, from + random() % 60'000};
    const Numbers expected = brute_force(criterion, range);
    finds += expected.size();
    for (const char* rule : {"root", "root", round % 4 == 0 ? "proof" : "bases"}) {
      const Job job = sieve_job(criterion, range, random_tuning(random, rule));
      ASSERT_EQ(run_units(job), expected) << describe(job);
    }
  }
  EXPECT_GT(finds, 3000U);
}

// The bases are chosen so that 2^k or 2^k ± 1 passes.
TEST(SieveEngine, AgreesWithBruteForceAcrossWordBoundaries) {
  const u128 one = 1;
  const std::vector<std::pair<u128, Criterion>> cases = {{one << 32, {strong, {2}}},
                                                         {one << 32, {fermat, {(u64{1} << 32) + 1}}},
                                                         {one << 49, {fermat, {u64{1} << 49}}},
                                                         {one << 63, {fermat, {(u64{1} << 63) + 1}}},
                                                         {one << 63, {euler, {u64{1} << 63}}},
                                                         {one << 64, {strong, {2}}},
                                                         {one << 64, {fermat, {kMaxU64}}},
                                                         {one << 96, {euler_jacobi, {8}}},
                                                         {kMaxU128 - 500, {fermat, {(u64{1} << 32) - 1}}},
                                                         {kMaxU128 - 500, {fermat, {4}}}};
  std::size_t finds = 0;
  for (const auto& [middle, criterion] : cases) {
    Job job = sieve_job(criterion, {middle - 1500, middle + 500});
    const Numbers expected = brute_force(criterion, job.range);
    finds += expected.size();
    EXPECT_EQ(run_units(job), expected) << describe(job);
    job.prime_rule = PrimeRule::baillie_psw;
    EXPECT_EQ(run_units(job), expected) << describe(job);
  }
  EXPECT_GE(finds, 8U);
}

TEST(SieveEngine, FindsTheRecordsInWindowsAroundThem) {
  const std::vector<std::pair<std::size_t, const char*>> records = {{9, "3825123056546413051"},
                                                                    {12, "318665857834031151167461"},
                                                                    {13, "3317044064679887385961981"},
                                                                    {14, "6003094289670105800312596501"}};
  for (const auto& [count, digits] : records) {
    const u128 n = number(digits);
    EXPECT_EQ(run_units(sieve_job(strong_to_first_primes(count), {n - 3000, n + 3000})), Numbers{n}) << digits;
    // Each is the first number that its theorem calls prime wrongly.
    EXPECT_EQ(run_units(sieve_job({strong, {2}}, {n - 3000, n})), Numbers{n}) << digits;
  }
}

// The least factor of ψ₁₂, 399165290221, falls to one of many parts, which reaches ψ₁₂ after some dozens of steps.
TEST(SieveEngine, StepsThroughMultiplesOfPrimesBeyondThirtyTwoBits) {
  const u128 n = number("318665857834031151167461");
  const Job job = sieve_job({strong, {2}}, {n - 30'000'000'000'000, n + 5}, "rule=root,intervals=1,parts=16777216");
  const auto engine = make_engine(job);
  const u64 octave = u64{1} << 38;
  const u64 slice = octave / engine->unit_count();
  const auto result = engine->run(engine->unit((399165290221 - octave - 1) / slice), StopFlag{false}).value();
  EXPECT_TRUE(std::any_of(result.finds.begin(), result.finds.end(), [n](const auto& find) { return find.n == n; }));
}

TEST(SieveEngine, EveryRuleAndLimitGivesTheSameFinds) {
  const Criterion criterion{fermat, {3}};
  const Range range{1, 10'000'000};
  const Numbers found = run_units(sieve_job(criterion, range));
  EXPECT_EQ(found.size(), 760U);
  for (const char* tuning : {"limit=256,table=0,intervals=2,parts=5", "limit=256,table=4000", "limit=9000"}) {
    EXPECT_EQ(run_units(sieve_job(criterion, range, tuning)), found) << tuning;
  }
}

TEST(SieveEngine, MatchesThePublishedListsNearTheirEnds) {
  const Range window{999'900'000'000, 1'000'000'000'000};
  for (const auto& [file, criterion] : {std::pair("fermat_2_below_1e12.txt", Criterion{fermat, {2}}),
                                        std::pair("fermat_3_below_1e12.txt", Criterion{fermat, {3}})}) {
    auto published = reference_list(file, window.to);
    if (!published) GTEST_SKIP() << "needs " << file << " in PSPHUNT_REFERENCE_DIR";
    std::erase_if(*published, [&](u128 n) { return n < window.from; });
    EXPECT_FALSE(published->empty());
    EXPECT_EQ(run_units(sieve_job(criterion, window)), *published) << file;
  }
}

TEST(SieveEngine, NamesItsRuleAndNeverRestsOnWhatItConfirms) {
  const u128 height = number("100000000000000000000000");
  const auto theorems = [](const Job& job) { return make_engine(job)->theorems(); };
  EXPECT_THAT(theorems(sieve_job({strong, {2}}, {2047, 2047})), ElementsAre(HasSubstr("square root")));
  Job job = sieve_job({strong, {2}}, {height, height + 1000});
  EXPECT_THAT(theorems(job), ElementsAre(HasSubstr("Sorenson and Webster")));
  job.criterion = strong_to_first_primes(12);
  EXPECT_THAT(theorems(job), ElementsAre(HasSubstr("proof")));
  job.prime_rule = PrimeRule::baillie_psw;
  EXPECT_THAT(theorems(job), ElementsAre(HasSubstr("Baillie")));
  job.tuning = "rule=bases";
  EXPECT_THROW(theorems(job), InputError);
}

TEST(SieveEngine, GivesTheSameEvidenceOnEveryKernel) {
  for (const u128 from : {u128{1}, u128{1} << 44, (u128{1} << 64) - 50'000}) {
    const Job job = sieve_job({fermat, {3}}, {from, from + 100'000}, "intervals=1,parts=1");
    const auto evidence = [&](const PowerKernel& kernel) {
      const auto engine = make_engine(job, kernel);
      return engine->run(engine->unit(0), StopFlag{false}).value().evidence;
    };
    EXPECT_NE(evidence(portable_kernel()).work_digest, 0U);
    EXPECT_EQ(evidence(default_kernel()), evidence(portable_kernel()));
  }
}

TEST(SieveEngine, CutsAnyRangeIntoUnitsThatCanBeStopped) {
  for (const Range range : {Range{0, kMaxU128}, Range{1, u128{1} << 84}, Range{1, kMaxU64}}) {
    const auto engine = make_engine(sieve_job({fermat, {3}}, range));
    const Unit last = engine->unit(engine->unit_count() - 1);
    EXPECT_EQ(engine->unit(0).first, range.from);
    EXPECT_EQ(last.last, range.to);
    EXPECT_LT(engine->memory_bytes(64), 1e9);
    StopFlag stop{false};
    std::thread stopper([&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(30));
      stop = true;
    });
    EXPECT_FALSE(engine->run(last, stop));
    stopper.join();
  }
}

}  // namespace
}  // namespace psphunt::testing::sieving
