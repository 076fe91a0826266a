#include <random>

#include "criteria/base_table.hpp"
#include "criteria/test_kinds.hpp"
#include "engine/run_units.hpp"
#include "support/brute_force.hpp"

namespace psphunt {
namespace {

std::vector<u128> row_by_row(const Criterion& criterion, Range range) {
  std::vector<u128> numbers;
  const u64 rows = criterion.table->rows().size();
  for (u64 row = 0; row < rows; ++row) {
    for (const u128 n : testing::brute_force(criterion_of_row(criterion, row), range)) {
      if ((n >> 1) % rows == row) numbers.push_back(n);
    }
  }
  std::ranges::sort(numbers);
  return numbers;
}

TEST(TableEngines, AgreeWithBruteForceOnRandomTables) {
  std::mt19937_64 random(1);
  std::size_t answers = 0;
  for (int round = 0; round < 40; ++round) {
    // Powers have many pseudoprimes, and smooth bases many divisors.
    const std::vector<u64> choices = {64, 729, 4096, 1 << 24, 15625, 45045, 2 + random() % 70000, random() | 2U};
    std::vector<std::vector<u64>> rows(1 + random() % 5);
    for (std::vector<u64>& row : rows) {
      row.resize(1 + random() % 5 / 4);
      for (u64& base : row) base = choices[random() % choices.size()];
    }
    Criterion criterion{kTestsWithBases[round % 4], {}, static_cast<ZeroBase>(random() % 2), random() % 3 * 2};
    criterion.table.emplace("(n >> 1) % " + std::to_string(rows.size()), rows);
    if (round % 3 == 0) criterion.bases = {4};
    if (round % 10 == 8) criterion.lucas = {LucasTest::lucas, {LucasRule::fixed, 1, -1}};
    const Range range{1 + random() % 300, 20000 + random() % 1000};
    const std::vector<u128> expected = row_by_row(criterion, range);
    answers += expected.size();
    for (const EngineKind engine : {EngineKind::rows, EngineKind::sieve, EngineKind::construct}) {
      if (engine == EngineKind::construct && !without_table(criterion)) continue;
      EXPECT_EQ(testing::run_units({criterion, range, engine, PrimeRule::proof, ""}), expected)
          << round << name_of(engine);
    }
    for (const char* tuning : {"table=65535", "table=20", "limit=30,table=30"}) {
      if (without_table(criterion)) break;
      EXPECT_EQ(testing::run_units(testing::sieve_job(criterion, range, tuning)), expected) << round << tuning;
    }
  }
  EXPECT_GT(answers, 2000U);
}

// Over many segments, with the largest primes that have orders, and with a hash that leaves some numbers without a row.
TEST(TableEngines, TheSieveAgreesWithASearchOfEachRowOnEveryKernel) {
  const std::vector<std::vector<u64>> rows = {{u64{1} << 60}, {531441}, {244140625, 25}, {13841287201}};
  for (const auto& [hash, limit, range] : std::vector<std::tuple<std::string, u64, Range>>{
           {"h = (n ^ n >> 16) * 0x45d9f3b; n % 3 ? (h ^ h >> 16) % 5 : n / 7 & 3", 0, {1, 3'000'000}},
           {"100 / (n % 5) & 3", 3, {1, 1'000'000}},
           {"u32(n * 0xad625b89) >> 30", 11, {4'280'000'000, 4'300'000'000}}}) {
    const Criterion criterion{
        .test = psphunt::Test::fermat, .bases = {}, .trial_limit = limit, .table = BaseTable(hash, rows)};
    const std::vector<u128> expected = testing::run_units({criterion, range, EngineKind::rows, PrimeRule::proof, ""});
    EXPECT_GT(expected.size(), 100U);
    for (const PowerKernel* kernel : available_kernels()) {
      EXPECT_EQ(testing::run_units(testing::sieve_job(criterion, range, "table=65535"), *kernel), expected) << hash;
    }
  }
}

TEST(TableEngines, TheSieveReachesTheLastWord) {
  const Criterion criterion{
      .test = psphunt::Test::fermat, .bases = {}, .table = BaseTable("n & 1", {{3}, {kMaxU64 - 1}})};
  EXPECT_EQ(testing::run_units(testing::sieve_job(criterion, {kMaxU64 - 999, kMaxU64}, "limit=999")),
            (std::vector<u128>{kMaxU64 - 2, kMaxU64}));
}

TEST(TableEngines, ThePartsOfARowFindAllThatItHas) {
  const Criterion criterion{.test = psphunt::Test::fermat, .bases = {}, .table = BaseTable("n >> 1 & 1", {{3}, {5}})};
  const auto engine = make_engine({criterion, {1, 2'000'000'000}, EngineKind::rows, PrimeRule::proof, ""});
  const StopFlag stop{false};
  std::vector<Pseudoprime> joined;
  for (u32 part = 0; part < 3; ++part) {
    const UnitResult result = engine->run({part, 1, 1, part, 3}, stop).value();
    joined.insert(joined.end(), result.finds.begin(), result.finds.end());
  }
  std::ranges::sort(joined, {}, &Pseudoprime::n);
  joined.erase(std::unique(joined.begin(), joined.end()), joined.end());
  EXPECT_GT(joined.size(), 2000U);
  EXPECT_EQ(joined, engine->run({0, 1, 1}, stop).value().finds);
}

TEST(TableEngines, TheCheapestWayIsTaken) {
  const auto way = [](std::vector<u64> bases, std::size_t rows, std::vector<u64> row, u128 to, u64 trial_limit = 0) {
    const BaseTable table("n % " + std::to_string(rows), std::vector(rows, row));
    const Criterion criterion = {
        .test = psphunt::Test::strong, .bases = std::move(bases), .trial_limit = trial_limit, .table = table};
    return cheaper_engine({criterion, {1, to}, {}, {}, ""});
  };
  EXPECT_EQ(way({}, 16, {15591}, u128{1} << 36), EngineKind::rows);
  EXPECT_EQ(way({}, 256, {15591}, u128{1} << 32, 7), EngineKind::sieve);
  EXPECT_EQ(way({}, 16384, {15591}, u128{1} << 24), EngineKind::sieve);
  EXPECT_EQ(way({2}, 16384, {15591}, u128{1} << 44), EngineKind::construct);
  EXPECT_EQ(way({2}, 2, {3, 5, 7, 11}, u128{1} << 56), EngineKind::rows);
}

}  // namespace
}  // namespace psphunt
