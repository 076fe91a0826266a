#include "tasks/query/query.hpp"

#include <gtest/gtest.h>

#include <random>
#include <set>

#include "tasks/query/brute_force_store.hpp"

namespace psphunt::testing {
namespace {

// Whatever is stored and asked, an answer that is called whole is that of a new search with the same rules.
TEST(Query, IsWholeOnlyWhereItEqualsANewSearch) {
  std::mt19937_64 random(1);
  const auto some_bases = [&] {
    // 0 and 1 modulo many small numbers, so that the lists are long and the zero-base rule matters.
    const std::vector<u64> pool = {2, 9, 720'720, 720'721, 1'441'441, 232'792'561, 5'342'931'457'063'201};
    const std::set<u64> bases = {pool[random() % pool.size()], pool[random() % pool.size()]};
    return std::vector<u64>(bases.begin(), bases.end());
  };
  int whole_answers = 0;
  std::size_t numbers_seen = 0;
  for (int round = 0; round < 50; ++round) {
    const Criterion searched{static_cast<psphunt::Test>(random() % 3), some_bases(),
                             static_cast<ZeroBase>(random() % 2), random() % 2 * 3};
    const StoreReader store = brute_force_store(searched, {1, 4000});
    for (int test = 0; test < 4; ++test) {
      Selection selection;
      selection.range = {1 + random() % 50, 3000 + random() % 1200};
      selection.test = static_cast<psphunt::Test>(test);
      if (random() % 2 == 0) selection.bases = some_bases();
      const Query query(store, selection);
      const bool is_whole = selection.range.to <= 4000 && implies(*selection.test, searched.test);
      ASSERT_EQ(query.shortfalls().empty(), is_whole);
      if (!is_whole) continue;

      Criterion asked = searched;
      asked.test = *selection.test;
      asked.bases.insert(asked.bases.end(), selection.bases.begin(), selection.bases.end());
      std::vector<Pseudoprime> expected;
      for (const u128 n : brute_force(asked, selection.range)) expected.push_back(confirm(asked, n).value());
      ASSERT_TRUE(all_of(query.records()) == expected) << "round " << round << ", test " << test;
      ASSERT_EQ(query.count(selection.range), expected.size());
      ++whole_answers;
      numbers_seen += expected.size();
    }
  }
  EXPECT_GT(whole_answers, 50);
  EXPECT_GT(numbers_seen, 1000);
}

TEST(Query, OfALucasTestIsWholeOnlyWhereItEqualsANewSearch) {
  using enum psphunt::Test;
  constexpr Range kRange = {1, 11'000};
  const std::vector<LucasParameters> sequences = {{LucasRule::baillie},
                                                  {.rule = LucasRule::baillie, .zero_symbol = ZeroSymbol::skip},
                                                  {LucasRule::fixed, 3, 1},
                                                  {LucasRule::fixed, -3, 1, -1}};
  // The base is 1 modulo many small numbers, so that a joined test leaves some.
  const std::vector<u64> bases = {5'342'931'457'063'201};
  std::vector<Criterion> questions = {{fermat, bases}, {strong, bases}};
  for (const LucasParameters& parameters : sequences) {
    for (const LucasTest test : {LucasTest::lucas, LucasTest::extra_strong, LucasTest::almost_extra_strong}) {
      questions.push_back({.test = none, .bases = {}, .lucas = LucasCriterion{test, parameters}});
      questions.push_back({.test = fermat, .bases = bases, .lucas = LucasCriterion{test, parameters}});
    }
  }
  std::vector<StoreReader> stores;
  stores.reserve(questions.size());
  for (const Criterion& question : questions) stores.push_back(brute_force_store(question, kRange));

  int whole_answers = 0;
  for (std::size_t i = 0; i < questions.size(); ++i) {
    const Criterion& asked = questions[i];
    const std::vector<Pseudoprime> expected = all_of(stores[i].records());
    for (std::size_t j = 0; j < stores.size(); ++j) {
      const Query query(stores[j], {.range = kRange, .test = asked.test, .bases = asked.bases, .lucas = asked.lucas});
      const std::vector<Pseudoprime> answer = all_of(query.records());
      ASSERT_EQ(query.count(kRange), answer.size()) << i << " of " << j;
      for (const Pseudoprime& record : answer) ASSERT_TRUE(confirm(asked, record.n)) << i << " of " << j;
      if (!query.shortfalls().empty()) continue;
      ASSERT_TRUE(answer == expected) << i << " of " << j;
      ++whole_answers;
    }
  }
  EXPECT_EQ(whole_answers, 135);
}

TEST(Query, ListsAllCarmichaelNumbersOnlyIfNoBaseCanHideOne) {
  Selection selection;
  selection.range = {1, 3000};
  selection.test = psphunt::Test::carmichael;
  const std::vector<std::pair<Criterion, u64>> counts = {{{psphunt::Test::fermat, {2, 8}}, 5},
                                                         {{psphunt::Test::carmichael, {}}, 5},
                                                         {{psphunt::Test::fermat, {3}}, 4},
                                                         {{psphunt::Test::euler_jacobi, {2}}, 4}};
  for (const auto& [criterion, count] : counts) {
    const Query query(brute_force_store(criterion, selection.range), selection);
    EXPECT_EQ(query.count(selection.range), count);
    EXPECT_EQ(query.shortfalls().empty(), count == 5);
  }
}

TEST(Query, FiltersCarmichaelNumbersByBasesButKnowsTheyAreNotAllThatPass) {
  const StoreReader store = brute_force_store({psphunt::Test::carmichael, {}}, {1, 30'000});
  Selection selection;
  selection.range = {1, 30'000};
  selection.bases = {2};
  EXPECT_EQ(Query(store, selection).count(selection.range), 2);  // 15841 and 29341 are strong
  EXPECT_TRUE(Query(store, selection).shortfalls().empty());
  selection.test = psphunt::Test::fermat;
  EXPECT_EQ(Query(store, selection).count(selection.range), 10);
  EXPECT_FALSE(Query(store, selection).shortfalls().empty());
  selection.carmichael = true;
  EXPECT_TRUE(Query(store, selection).shortfalls().empty());
  selection.bases.clear();
  EXPECT_THROW(Query(store, selection), InputError);
}

TEST(Query, CannotRuleOutBailliePswPseudoprimesWhereTheSearchTrustedThatTest) {
  const ScratchFolder folder;
  StoreWriter(folder / "s.h5").save(sample_ledger({sample_segment(1, 1, {0})}), {});
  Selection selection;
  selection.range = {1, 100};
  selection.baillie_psw = true;
  EXPECT_EQ(Query(StoreReader(folder / "s.h5"), selection).shortfalls().size(), 1);
  selection.baillie_psw = false;
  selection.lucas = LucasCriterion{};
  EXPECT_EQ(Query(StoreReader(folder / "s.h5"), selection).shortfalls().size(), 1);
}

// No composite is known to pass, so a prime stands in for one.
TEST(Query, KeepsWhatPassesBailliePsw) {
  const ScratchFolder folder;
  StoreWriter(folder / "s.h5").save(sample_ledger({sample_segment(1, 1, {0})}), {{2047, {}, 15}, {2053, {}, 15}});
  Selection selection;
  selection.range = {1, 3000};
  selection.baillie_psw = true;
  const Query query(StoreReader(folder / "s.h5"), selection);
  EXPECT_EQ(all_of(query.records()), (std::vector<Pseudoprime>{{2053, {}, 15}}));
}

}  // namespace
}  // namespace psphunt::testing
