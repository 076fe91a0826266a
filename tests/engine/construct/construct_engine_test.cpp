#include <gmock/gmock.h>

#include "arith/digest.hpp"
#include "engine/construct/plain_orders.hpp"
#include "engine/run_units.hpp"
#include "engine/searches.hpp"
#include "support/brute_force.hpp"

namespace psphunt::construct {
namespace {

using namespace psphunt::testing;
using Kind = psphunt::Test;

const std::vector<std::string> kForcedRoutes = {"",
                                                "node=close",
                                                "node=close,roots=walk,width=128",
                                                "node=expand,route=walk",
                                                "node=expand,route=walk,roots=walk,width=128",
                                                "node=expand,route=gcd",
                                                "node=expand,route=factor",
                                                "node=expand,route=factor,factored=0",
                                                "node=expand,route=factor,factored=90,units=60,share=1",
                                                "units=60,share=20",
                                                "node=expand,route=gcd,units=60,share=1"};

Criterion random_criterion(std::mt19937_64& random) {
  constexpr std::array kTests = {Kind::fermat,       Kind::fermat, Kind::euler,
                                 Kind::euler_jacobi, Kind::strong, Kind::strong};
  if (random() % 15 == 0) return {Kind::carmichael, {}};
  return {kTests[random() % kTests.size()], random_bases(random), random() % 4 == 0 ? ZeroBase::pass : ZeroBase::fail,
          random() % 6 == 0 ? random() % 30 : 0};
}

std::string describe(const Job& job) {
  return std::string(name_of(job.criterion.test)) + " " + ::testing::PrintToString(job.criterion.bases) + " from " +
         to_string(job.range.from) + " to " + to_string(job.range.to) + " tuned " + job.tuning;
}

TEST(Construct, AgreesWithBruteForceOnEveryRoute) {
  std::mt19937_64 random(1);
  std::size_t answers = 0;
  for (int round = 0; round < 60; ++round) {
    const Criterion criterion = random_criterion(random);
    const u128 from = round % 3 == 0 ? 1 + random() % 100'000 : 1;
    const Range range = {from, from + random() % (round % 10 == 1 ? 50 : 80'000)};
    const std::vector<u128> expected = brute_force(criterion, range);
    answers += expected.size();
    for (const std::string& tuning : kForcedRoutes) {
      const Job job = construct_job(criterion, range, tuning);
      ASSERT_EQ(run_units(job), expected) << describe(job);
    }
  }
  EXPECT_GT(answers, 500U);
}

TEST(Construct, AgreesWithTheSieveEngineOnEveryRoute) {
  std::mt19937_64 random(2);
  const bool at_length = std::getenv("PSPHUNT_LONG_TESTS") != nullptr;
  std::size_t answers = 0;
  for (std::size_t round = 0; round < (at_length ? 300 : 18); ++round) {
    const Criterion criterion = random_criterion(random);
    const u128 from = round % 4 == 0 ? 1 + random() % 3'000'000'000 : 1;
    const Range range = {from, from + random() % 40'000'000};
    const std::vector<u128> expected = run_units(sieve_job(criterion, range));
    answers += expected.size();
    for (const std::size_t offset : {0, 4}) {
      const Job job = construct_job(criterion, range, kForcedRoutes[(round + offset) % kForcedRoutes.size()]);
      ASSERT_EQ(run_units(job), expected) << describe(job);
    }
  }
  EXPECT_GT(answers, 2000U);
}

TEST(Construct, AgreesWithTheSieveEngineHoweverMuchIsFactored) {
  std::mt19937_64 random(3);
  const std::vector<std::vector<u64>> base_sets = {
      {2}, {3}, {7}, {4}, {27}, {64}, {8, 32}, {9, 81}, {1296}, {48'611}, {u64{1} << 60}, {random()}, {random() | 1}};
  std::size_t answers = 0;
  for (const std::vector<u64>& bases : base_sets) {
    for (const Kind test : {Kind::fermat, random() % 3 == 0 ? Kind::euler_jacobi : Kind::strong}) {
      const Range range = {1, 6'000'000 + random() % 6'000'000};
      const std::vector<u128> expected = run_units(sieve_job({test, bases}, range));
      answers += expected.size();
      for (const std::string bits : {"0", "12", "40", "100"}) {
        const Job job = construct_job({test, bases}, range, "node=expand,route=factor,factored=" + bits);
        ASSERT_EQ(run_units(job), expected) << describe(job);
      }
    }
  }
  EXPECT_GT(answers, 10'000U);
}

TEST(Construct, FindsOnceTheNumbersThatASlipWouldLoseOrDouble) {
  const std::vector<std::pair<Criterion, u128>> cases = {
      {{Kind::strong, {2}}, 52633},
      {{Kind::strong, {2}}, 256999},  // a power of ℓ in the index
      {{Kind::fermat, {7}}, 6},
      {{Kind::fermat, {7}}, 16806},          // odd λ, and the cap for even k
      {{Kind::fermat, {6, 10, 15}}, 14701},  // bases that are not coprime
      {{Kind::fermat, {2}}, 341},            // a last prime that is a sieving prime
      {{Kind::fermat, {2}}, 710533},         // 487·1459, where 2 is no square mod the last prime
      {{Kind::fermat, {3}}, 7381},           // met at k = 11 and at k = 121
      {{Kind::fermat, {9}}, 4},
      {{Kind::fermat, {9}}, 8},  // powers of 2
      {{Kind::strong, {2}}, 1194649},
      {{Kind::strong, {2}}, 12327121},  // squares
      {{Kind::fermat, {18}}, 343},
      {{Kind::fermat, {2}}, 3914864773}};  // a cube; 29·113·1093²
  for (const auto& [criterion, n] : cases) {
    for (const char* tuning : {"units=1", "units=1,node=expand,route=walk", "units=1,node=expand,route=factor"}) {
      for (const Range range : {Range{n, n}, Range{n - std::min<u128>(n - 1, 300'000), n + 1000}}) {
        const Job job = construct_job(criterion, range, tuning);
        EXPECT_EQ(std::ranges::count(run_units(job), n), 1) << describe(job);
      }
    }
  }
}

TEST(Construct, KeepsWithinBothEndsOfTheRange) {
  const Criterion criterion = {Kind::strong, {2, 3}};
  EXPECT_THAT(run_units(construct_job(criterion, {1373653, 1530787})), ::testing::ElementsAre(1373653, 1530787));
  EXPECT_THAT(run_units(construct_job(criterion, {1373654, 1530786})), ::testing::IsEmpty());
  for (u128 to = 1; to < 10; ++to) {
    EXPECT_EQ(run_units(construct_job({Kind::fermat, {73}}, {1, to})), brute_force({Kind::fermat, {73}}, {1, to}));
  }
}

TEST(Construct, GivesTheSameEvidenceOnEveryKernel) {
  for (const Job& job : {construct_job({Kind::strong, first_primes(6)}, {1, 10'000'000'000'000}, "units=9"),
                         construct_job({Kind::fermat, {3, 7}}, {1, 3'000'000'000}, "units=9")}) {
    const auto portable = make_engine(job, portable_kernel());
    const StopFlag stop{false};
    u64 pivots = 0;
    for (u64 id = 0; id < portable->unit_count(); ++id) {
      const UnitResult replay = portable->run(portable->unit(id), stop).value();
      pivots += replay.evidence.pivots;
      for (const PowerKernel* kernel : available_kernels()) {
        const auto engine = make_engine(job, *kernel);
        ASSERT_EQ(engine->unit(id), portable->unit(id));
        const UnitResult result = engine->run(engine->unit(id), stop).value();
        EXPECT_EQ(result.evidence, replay.evidence) << kernel->name();
        EXPECT_EQ(result.finds, replay.finds) << kernel->name();
      }
    }
    EXPECT_EQ(pivots, primesieve::count_primes(0, square_root(job.range.to)));
  }
}

u64 fingerprint_of(u32 version, const std::vector<Job>& jobs) {
  Digest fingerprint;
  for (const Job& job : jobs) {
    const auto engine = make_engine(job);
    EXPECT_EQ(engine->algorithm_version(), version);
    const StopFlag stop{false};
    for (u64 id = 0; id < engine->unit_count(); ++id) {
      Unit unit = engine->unit(id);
      fingerprint.add(id, low_word(unit.last));
      if (id % (engine->unit_count() / 8 + 1) != 0) continue;
      if (!is_order_unit(unit)) unit.first = unit.last - std::min<u128>(unit.last - unit.first, 3000);
      const UnitEvidence evidence = engine->run(unit, stop).value().evidence;
      fingerprint.add(evidence.order_digest, evidence.work_digest);
    }
  }
  return fingerprint.value();
}

// Stores are resumed and audited by the version. If this fails, raise it, and then renew the fingerprint.
TEST(Construct, CutsAndDigestsAreThoseOfItsVersionOnEveryMachine) {
  EXPECT_EQ(fingerprint_of(3, {construct_job({Kind::strong, first_primes(13)}, {1, u128{1} << 80}),
                               construct_job({Kind::strong, {2, 325, 9375}}, {1, 10'000'000'000'000})}),
            10841578675156359100U);
  const LucasCriterion lucas = {LucasTest::lucas, {LucasRule::selfridge}};
  EXPECT_EQ(
      fingerprint_of(4, {construct_job({Kind::strong, {2, 3}}, {1, 1'000'000'000'000}),
                         construct_job({Kind::carmichael, {}}, {1, 100'000'000'000}),
                         construct_job({Kind::carmichael, {}, ZeroBase::fail, 0, 3, 3}, {1, 100'000'000'000}),
                         construct_job({.test = Kind::fermat, .bases = {2}, .lucas = lucas}, {1, 10'000'000'000'000})}),
      12350592509605692015U);
  EXPECT_EQ(
      fingerprint_of(5, {construct_job({Kind::fermat, {3}}, {1, 10'000'000'000}),
                         construct_job({Kind::strong, {2}}, {1, 100'000'000'000'000}),
                         construct_job({.test = Kind::none, .bases = {}, .lucas = lucas}, {1, 1'000'000'000'000})}),
      2582460190266907783U);
}

TEST(Construct, OnlyTheWorkDigestDependsOnTheRoutes) {
  const auto evidence = [](const std::string& tuning) {
    const StopFlag stop{false};
    return make_engine(construct_job({Kind::strong, {2, 3}}, {1, 10'000'000'000}, tuning))
        ->run({0, 1000, 90'000}, stop)
        .value()
        .evidence;
  };
  EXPECT_EQ(evidence("node=close").order_digest, evidence("node=expand").order_digest);
  EXPECT_NE(evidence("node=close").work_digest, evidence("node=expand").work_digest);
}

TEST(Construct, UnitsTileThePivotsAndShareOutHeavyOnes) {
  bool shared_a_pivot = false;
  for (const Job& job :
       {construct_job({Kind::fermat, {2}}, {1, 1'000'000'000'000'000}), construct_job({Kind::carmichael, {}}, {1, 3}),
        construct_job({Kind::strong, first_primes(12)}, {kLargestConstructBound - 5, kLargestConstructBound}),
        construct_job({Kind::strong, {2, 3}}, {1, kLargestConstructBound})}) {
    const auto engine = make_engine(job);
    Unit previous = {0, 0, 0, 0, 1};
    for (u64 id = 0; id < engine->unit_count() && !is_order_unit(engine->unit(id)); ++id) {
      const Unit unit = engine->unit(id);
      const Unit next_part = {id, previous.first, previous.last, previous.part + 1, previous.parts};
      const Unit next_interval = {id, previous.last + 1, std::max(unit.last, previous.last + 1), 0, unit.parts};
      ASSERT_EQ(unit, next_part.part < next_part.parts ? next_part : next_interval) << describe(job);
      shared_a_pivot |= unit.parts > 1;
      previous = unit;
    }
    EXPECT_EQ(previous.last, unit_domain(job).to);
    EXPECT_EQ(previous.part + 1, previous.parts);
  }
  EXPECT_TRUE(shared_a_pivot);
}

TEST(Construct, NamesTheTheoremOnSquaresOnlyWhereItLeansOnIt) {
  const auto theorems = [](const Criterion& criterion, u128 to) {
    return make_engine(construct_job(criterion, {1, to}))->theorems();
  };
  EXPECT_THAT(theorems({Kind::strong, {2, 3}}, u128{1} << 40), ::testing::ElementsAre(::testing::HasSubstr("Dorais")));
  EXPECT_THAT(theorems({Kind::strong, {2, 3}}, (u128{1} << 40) - 1), ::testing::IsEmpty());
  EXPECT_THAT(theorems({Kind::strong, {3, 5}}, u128{1} << 50), ::testing::IsEmpty());
  EXPECT_THAT(theorems({Kind::carmichael, {}}, u128{1} << 50), ::testing::IsEmpty());
}

TEST(Construct, LeavesBoundsPastItsTableToTheSieve) {
  const Job job = construct_job({Kind::strong, first_primes(14)}, {1, kLargestConstructBound + 1});
  EXPECT_THROW(make_engine(job), InputError);
  EXPECT_EQ(cheaper_engine(job), EngineKind::sieve);
}

TEST(Construct, GivesNothingOnceStoppedAndRefusesAnUnknownTuning) {
  const StopFlag stop{true};
  const auto engine = make_engine(construct_job({Kind::fermat, {2}}, {1, u128{1} << 70}));
  EXPECT_FALSE(engine->run({0, 1, 1'000'000}, stop).has_value());
  EXPECT_THROW(make_engine(construct_job({Kind::fermat, {2}}, {1, 100}, "route=fly")), InputError);
}

}  // namespace
}  // namespace psphunt::construct
