#include "psphunt/tasks.hpp"

#include <gmock/gmock.h>

#include "psphunt/store.hpp"
#include "store/sample_store.hpp"

namespace psphunt {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// There are 5597 of them below 10^9 (OEIS A055550), and 1282 are strong (A055552).
SearchRequest fermat_to_base_two(const std::filesystem::path& store) {
  return {.criterion = {psphunt::Test::fermat, {2}},
          .range = {1, 1'000'000'000},
          .store = store,
          .engine = EngineKind::construct,
          .tuning = "units=200"};
}

TEST(LibraryTasks, ResumeAStoppedSearchAndAuditIt) {
  const testing::ScratchFolder folder;
  const SearchRequest request = fermat_to_base_two(folder / "a.h5");
  const SearchResult stopped = run_search(request, {.should_stop = [] { return true; }});
  EXPECT_FALSE(stopped.finished);
  const AuditResult early = audit({folder / "a.h5"});
  EXPECT_FALSE(early.passed());
  EXPECT_THAT(early.missing, ElementsAre(HasSubstr("lacks")));

  std::pair<double, u64> last_progress;
  const SearchResult result = run_search(request, {.progress = [&](double share, u64 finds) {
                                           last_progress = {share, finds};
                                         }});
  EXPECT_TRUE(result.finished);
  EXPECT_EQ(result.count, 5597U);
  ASSERT_EQ(result.finds.size(), kLeastFinds);
  EXPECT_TRUE(result.finds.front().n == 341);
  EXPECT_EQ(last_progress, std::pair(1.0, u64{5597}));

  const AuditResult checked = audit({.store = folder / "a.h5", .sample = 0.1, .seed = 1});
  EXPECT_TRUE(checked.passed());
  EXPECT_EQ(checked.records, 5597U);
  EXPECT_EQ(checked.pivots, 3401U);
  EXPECT_GE(checked.replayed_in_full, checked.units / 10);
}

TEST(LibraryTasks, KeepOnlyCounts) {
  const testing::ScratchFolder folder;
  SearchRequest request = fermat_to_base_two(folder / "a.h5");
  request.keep = Keep::counts;
  const SearchResult result = run_search(request);
  EXPECT_EQ(result.count, 5597U);
  EXPECT_THAT(result.finds, ElementsAre());
  EXPECT_EQ(merge({folder / "b.h5", {folder / "a.h5"}, Keep::counts}).count, 5597U);

  const Store store(folder / "b.h5");
  EXPECT_FALSE(store.keeps_records());
  EXPECT_EQ(store.count_selected({.range = store.range(), .test = psphunt::Test::strong}), 1282U);
  EXPECT_THROW(static_cast<void>(store.count({1, 600}, Store::Partial::accept)), IncompleteStore);
  const auto visit = [](const Pseudoprime& /*record*/) { return true; };
  EXPECT_THROW(store.for_each(store.range(), visit, Store::Partial::accept), IncompleteStore);
  EXPECT_THROW(verify(request), InputError);
}

TEST(LibraryTasks, MergeShardsAndSelectFromThem) {
  const testing::ScratchFolder folder;
  for (const u64 index : {1, 2}) {
    SearchRequest request = fermat_to_base_two(folder / std::to_string(index));
    request.shard = {index, 2};
    const SearchResult shard = run_search(request);
    ASSERT_TRUE(shard.finished && !shard.complete);
  }
  EXPECT_THAT(merge({folder / "all.h5", {folder / "1"}}).missing, ElementsAre(HasSubstr("shard 2/2")));
  const MergeResult merged = merge({folder / "all.h5", {folder / "2"}});
  EXPECT_THAT(merged.missing, ElementsAre());
  EXPECT_EQ(merged.count, 5597U);

  const Store store(folder / "all.h5");
  EXPECT_EQ(store.count_selected({.range = store.range(), .test = psphunt::Test::strong}), 1282U);
  std::vector<u64> passing;
  store.for_each_selected({.range = store.range(), .test = psphunt::Test::strong, .bases = {5, 3}},
                          [&](const Pseudoprime& record) {
                            passing.push_back(static_cast<u64>(record.n));
                            return true;
                          });
  EXPECT_THAT(passing, ElementsAre(25'326'001, 161'304'001, 960'946'321));

  const Selection too_wide{.range = {1, 2'000'000'000}};
  EXPECT_THAT(store.shortfalls(too_wide), ElementsAre(HasSubstr("does not cover")));
  EXPECT_THROW(static_cast<void>(store.count_selected(too_wide)), IncompleteStore);
  EXPECT_EQ(store.count_selected(too_wide, Store::Partial::accept), 5597U);
  EXPECT_THROW(static_cast<void>(store.count_selected({.carmichael = true})), InputError);
  EXPECT_THROW(static_cast<void>(store.shortfalls({.range = store.range(), .divisor = 0})), InputError);
}

TEST(LibraryTasks, GiveAVerdictWithPrimesAndCompositesInOrder) {
  const Criterion skipping{psphunt::Test::strong, {61, 2, 7}, ZeroBase::pass};
  EXPECT_EQ(verify({skipping, {1, 4'759'123'140}}).holds, true);
  EXPECT_EQ(verify({skipping, {1, 4'759'123'140}}, {.should_stop = [] { return true; }}).holds, std::nullopt);

  const Verdict verdict = verify({{psphunt::Test::strong, {2, 7, 61}}, {1, 4'759'123'141}});
  EXPECT_EQ(verdict.holds, false);
  std::vector<std::pair<u64, bool>> wrong;
  for (const Counterexample& one : verdict.counterexamples) wrong.emplace_back(static_cast<u64>(one.n), one.is_prime());
  EXPECT_THAT(wrong, ElementsAre(std::pair(7, true), std::pair(61, true), std::pair(4'759'123'141, false)));
}

TEST(LibraryTasks, VerifyARoutineFromAFileOrFromCode) {
  Routine routine = read_routine(PSPHUNT_SOURCE_DIR "/results/table32_224.toml");
  routine.rungs.at(0).range.to = 1'000'000;
  EXPECT_EQ(verify_routine({routine}).holds, true);

  const Criterion base_two{psphunt::Test::strong, {2}};
  routine = {"", {}, {{{3, 4000}, base_two, {3277, 11}}, {{4001, 5000}, base_two}}};
  const Verdict verdict = verify_routine({routine});
  std::vector<u64> wrong;
  for (const Counterexample& one : verdict.counterexamples) wrong.push_back(static_cast<u64>(one.n));
  EXPECT_THAT(wrong, ElementsAre(11, 2047, 4033, 4681));
  EXPECT_EQ(verdict.rungs.at(1).count, 2U);
  for (const u64 n : {11, 13, 2047, 3277, 4033}) EXPECT_EQ(calls_prime(routine, n), n != 11 && n != 3277) << n;
  EXPECT_EQ(calls_prime(routine, 5001), std::nullopt);
}

TEST(LibraryTasks, RefuseRoutinesOfWhichAVerdictWouldSayTooMuch) {
  const Criterion base_two{psphunt::Test::strong, {2}};
  const Criterion one_symbol{.test = psphunt::Test::none,
                             .bases = {},
                             .lucas = LucasCriterion{LucasTest::lucas, {LucasRule::fixed, 1, -1, -1}}};
  const Criterion three_factors{.bases = {2}, .fewest_factors = 3};
  for (const Routine& routine : std::vector<Routine>{{"no rung", {}, {}},
                                                     {"a gap", {}, {{{3, 2000}, base_two}, {{2100, 3000}, base_two}}},
                                                     {"no prime", {2047}, {{{3, 3000}, base_two}}},
                                                     {"one symbol", {}, {{{3, 100}, one_symbol}}},
                                                     {"few numbers", {}, {{{3, 3000}, three_factors}}}}) {
    EXPECT_THROW(verify_routine({routine}), InputError) << routine.title;
  }
}

TEST(LibraryTasks, UseKnownResultsAndDesignFromThem) {
  const testing::ScratchFolder folder;
  run_search(fermat_to_base_two(folder / "a.h5"));
  const KnownResults known{.files = {folder / "a.h5"}};
  const SearchRequest claim{{psphunt::Test::strong, {2, 3, 5}, ZeroBase::pass}, {1, 1'000'000'000}};

  const Verdict verdict = verify(claim, {}, known);
  EXPECT_THAT(verdict.search.engines, ElementsAre());
  EXPECT_TRUE(verdict.search.finds == verify(claim).search.finds && verdict.count == 3);
  EXPECT_THAT(first_failure(claim, {}, known).known, ElementsAre(HasSubstr("a.h5")));

  const Design made = design({.last = 1'000'000'000, .fixed_bases = {2}, .size = 2}, {}, known).value();
  EXPECT_THAT(made.text, HasSubstr("[[rung]]"));
  EXPECT_THAT(made.verdict.search.known, ElementsAre(HasSubstr("a.h5")));
  EXPECT_EQ(verify_routine({made.routine}).holds, true);
}

TEST(LibraryTasks, CraftNumbersAndRefuteARungWithoutAnEnd) {
  const CraftResult crafted = craft({.criterion = {psphunt::Test::strong, {2}}, .bits = 11});
  ASSERT_EQ(crafted.numbers.size(), 1U);
  EXPECT_EQ(crafted.numbers[0].n, "2047");
  EXPECT_EQ(crafted.numbers[0].factors, (std::vector<std::string>{"23", "89"}));

  Rung rung{.range = {}, .criterion = {psphunt::Test::strong, {2, 3}}, .high = HighRange{"1" + std::string(60, '0')}};
  const Verdict verdict = verify_routine({Routine{"", {}, {rung}}});
  EXPECT_EQ(verdict.holds, false);
  ASSERT_EQ(verdict.large_counterexamples.size(), 1U);
  EXPECT_GT(verdict.large_counterexamples[0].n.size(), 60U);
  rung.high = HighRange{"100"};
  EXPECT_THROW(verify_routine({Routine{"", {}, {rung}}}), InputError);
}

TEST(LibraryTasks, SearchForEvenNumbersButJudgeNothingByThem) {
  const SearchRequest even{{psphunt::Test::even, {2}}, {1, 1'000'000}};
  const SearchResult result = run_search(even);
  EXPECT_TRUE(result.count == 2 && result.finds.front().n == 161'038);
  EXPECT_THROW(verify(even), InputError);
  EXPECT_THROW(run_search({.criterion = even.criterion, .range = even.range, .engine = EngineKind::sieve}), InputError);
}

TEST(LibraryTasks, FindTheFirstFailureOrClearTheRange) {
  const Criterion two_and_three{psphunt::Test::strong, {2, 3}, ZeroBase::pass};
  const FirstFailure first = first_failure({two_and_three, {1, ~u128{0}}});
  EXPECT_TRUE(first.finished);
  EXPECT_TRUE(first.found.value_or(Counterexample{}).factors == std::vector<u128>({829, 1657}));
  EXPECT_TRUE(first.right_below == 1'373'653);

  const FirstFailure none = first_failure({two_and_three, {1, 1'000'000}});
  EXPECT_TRUE(none.finished && !none.found && none.right_below == 1'000'001);
}

TEST(LibraryTasks, TellTheFirstPseudoprimeFromTheFirstFailure) {
  const SearchRequest base_nine{{psphunt::Test::strong, {9}, ZeroBase::pass}, {1, 1000}};
  EXPECT_TRUE(first_failure(base_nine).found.value_or(Counterexample{}).n == 9);
  EXPECT_TRUE(first_pseudoprime(base_nine).found.value_or(Counterexample{}).n == 91);
}

TEST(LibraryTasks, PlanAShardAsItsShareOfTheUnits) {
  SearchRequest request = fermat_to_base_two("never opened");
  const Plan whole = plan(request, {.threads = 3});
  request.shard = {1, 2};
  EXPECT_EQ(plan(request).units, (whole.units + 1) / 2);
  EXPECT_EQ(whole.threads, 3U);
  EXPECT_EQ(whole.samples, whole.units);
}

TEST(LibraryTasks, RefuseImpossibleRequests) {
  const Criterion two{psphunt::Test::strong, {2}};
  EXPECT_THROW(run_search({{psphunt::Test::strong, {1}}, {1, 9}}), InputError);
  EXPECT_THROW(run_search({two, {9, 1}}), InputError);
  EXPECT_THROW(verify({.criterion = two}), InputError);
  EXPECT_THROW(run_search({.criterion = two, .range = {1, 9}, .shard = {1, 2}}), InputError);
  EXPECT_THROW(run_search({.criterion = two, .range = {1, 9}, .tuning = "units=2"}), InputError);
  EXPECT_THROW(plan({.criterion = two, .range = {1, 9}, .shard = {0, 0}}), InputError);
  EXPECT_THROW(audit({.store = "a.h5", .sample = 2}), InputError);
}

}  // namespace
}  // namespace psphunt
