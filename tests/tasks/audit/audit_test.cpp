#include "tasks/audit/audit.hpp"

#include <gmock/gmock.h>

#include <map>

#include "engine/engine.hpp"
#include "report/summaries.hpp"
#include "store/sample_store.hpp"

namespace psphunt::tasks {
namespace {

using ::testing::HasSubstr;

// Spoils one residue in each batch, never one that is or becomes 1: the finds need not show it.
class FaultyKernel final : public PowerKernel {
 public:
  [[nodiscard]] std::string name() const override { return "faulty"; }
  void powers(u64 base, std::span<const u64> exponents, std::span<const u64> moduli,
              std::span<u64> out) const override {
    portable_kernel().powers(base, exponents, moduli, out);
    spoil(out);
  }
  void wide_powers(u64 base, std::span<const u128> exponents, std::span<const u128> moduli,
                   std::span<u128> out) const override {
    portable_kernel().wide_powers(base, exponents, moduli, out);
    spoil(out);
  }

 private:
  template <class Word>
  static void spoil(std::span<Word> out) {
    if (!out.empty() && out.back() > 2) --out.back();
  }
};

std::vector<ComputedUnit> compute_on(const PowerKernel& kernel, const Job& job, const std::vector<Unit>& units) {
  const auto engine = make_engine(job, kernel);
  const StopFlag stop{false};
  std::vector<ComputedUnit> computed;
  for (const Unit& unit : units) computed.push_back({unit, engine->run(unit, stop).value()});
  return computed;
}

// A finished search, which each test spoils in its own way before it is saved.
class AuditOfStore : public ::testing::TestWithParam<EngineKind> {
 protected:
  void SetUp() override {
    search({2, 15}, GetParam(), GetParam() == EngineKind::sieve ? "intervals=6,parts=2" : "units=100");
  }

  void search(const std::vector<u64>& bases, EngineKind kind, const std::string& tuning) {
    const Job job{{psphunt::Test::fermat, bases, ZeroBase::fail}, {1, 10'000'000}, kind, PrimeRule::proof, tuning};
    const auto engine = make_engine(job);
    ledger = testing::sample_ledger({{job, engine->algorithm_version(), engine->unit_count(), {}, {}}});
    std::vector<Unit> units;
    for (u64 id = 0; id < engine->unit_count(); ++id) units.push_back(engine->unit(id));
    for (const auto& [unit, result] : compute_on(default_kernel(), job, units)) {
      entries().push_back({unit, result.evidence, result.finds.size()});
      for (const Pseudoprime& record : result.finds) records[record.n] = record;
    }
    ASSERT_GT(records.size(), 50U);
  }

  Segment& segment() { return ledger.segments.front(); }
  std::vector<LedgerEntry>& entries() { return segment().finished; }

  // The exit code, a colon, and the statement.
  std::string audit(double fraction = 1) {
    std::vector<Pseudoprime> ascending;
    for (const auto& [n, record] : records) ascending.push_back(record);
    StoreWriter(folder / "a.h5").replace(ledger, stream_of(ascending));
    const StoreReader store(folder / "a.h5");
    const AuditResult result = audit_store(store, {fraction, 1, compute});
    return (result.fault_count > 0 ? "1:" : result.passed() ? "0:" : "3:") + audit_text(result);
  }

  static auto ends_in(int code, const std::string& words) {
    return ::testing::AllOf(::testing::StartsWith(std::to_string(code)), HasSubstr(words));
  }

  testing::ScratchFolder folder;
  Ledger ledger;
  std::map<u128, Pseudoprime> records;
  ComputeUnits compute = [](const Job& job, const auto& units) { return compute_on(portable_kernel(), job, units); };
};

TEST_P(AuditOfStore, PassesWhenSound) {
  EXPECT_THAT(audit(), ::testing::AllOf(ends_in(0, "audit passed"), ::testing::Not(HasSubstr("not replayed"))));
  EXPECT_THAT(audit(0.001), ::testing::AllOf(ends_in(0, "kernel: 1 of"), HasSubstr("not replayed")));
}

TEST_P(AuditOfStore, DoesNotPassWithADroppedUnit) {
  const LedgerEntry last = entries().back();
  entries().pop_back();
  EXPECT_THAT(audit(), ::testing::AllOf(::testing::Not(::testing::StartsWith("0")), HasSubstr("lacks 1 of its")));
  entries().push_back(last);

  // The ids close up over a whole interval, so that the store looks complete.
  const Unit dropped = entries()[entries().size() - 4].unit;
  std::erase_if(entries(), [&](const LedgerEntry& entry) { return entry.unit.first == dropped.first; });
  segment().unit_count = entries().size();
  for (u64 id = 0; id < entries().size(); ++id) entries()[id].unit.id = id;
  EXPECT_THAT(audit(0), ends_in(1, "gap"));
}

TEST_P(AuditOfStore, CallsAnHonestBeginningIncomplete) {
  entries().clear();
  records.clear();
  EXPECT_THAT(audit(), ends_in(3, "incomplete"));
}

TEST_P(AuditOfStore, FailsWhenTheLedgerClaimsMoreThanItsUnits) {
  segment().job.range.to *= 2;
  EXPECT_THAT(audit(0), ends_in(1, "out of place"));
}

TEST_P(AuditOfStore, FailsWithADroppedRecord) {
  const u128 n = records.rbegin()->first;
  records.erase(n);
  EXPECT_THAT(audit(), ends_in(1, "the store lacks " + to_string(n)));
  records.clear();
  EXPECT_THAT(audit(0), ends_in(1, "but the store has 0 records"));
}

TEST_P(AuditOfStore, FailsWithAnAlteredRecord) {
  Pseudoprime& record = records.begin()->second;
  const Pseudoprime sound = record;
  record.passed ^= 8;
  EXPECT_THAT(audit(0), ends_in(1, "the tests that it passes"));
  record = {sound.n, {1, sound.n}, sound.passed};
  EXPECT_THAT(audit(0), ends_in(1, "not prime"));
  record = {sound.n + 2, sound.factors, sound.passed};
  EXPECT_THAT(audit(0), ends_in(1, "not the product"));
  record = {21, {3, 7}, 1};
  EXPECT_THAT(audit(0), ends_in(1, "no pseudoprime"));
}

TEST_P(AuditOfStore, FailsWithAUnitFromAFaultyKernel) {
  LedgerEntry& entry = entries().back();  // a narrower unit may have no prime, and so take no power
  const UnitResult result = compute_on(FaultyKernel(), segment().job, {entry.unit}).front().result;
  ASSERT_EQ(result.finds.size(), entry.finds);
  entry.evidence = result.evidence;
  EXPECT_THAT(audit(), ends_in(1, "digest"));
}

TEST_P(AuditOfStore, ComparesWhatTheMathematicsFixesForAnotherVersion) {
  segment().algorithm_version += 1000;
  segment().job.tuning = "forgotten=1";
  for (LedgerEntry& entry : entries()) ++entry.evidence.work_digest;
  EXPECT_THAT(audit(), ends_in(0, "another version"));
  ++entries().back().evidence.order_digest;
  EXPECT_THAT(audit(), ends_in(1, "order digest"));
  records.erase(records.begin());
  EXPECT_THAT(audit(), ends_in(1, "the store lacks"));
}

TEST_P(AuditOfStore, MissesNoRecordOfAnotherVersionsUnfinishedSearchWithoutOrderUnits) {
  for (const ComputedUnit& computed : compute(segment().job, {entries().back().unit})) {
    for (const Pseudoprime& find : computed.result.finds) records.erase(find.n);
  }
  entries().pop_back();
  segment().algorithm_version += 1000;
  EXPECT_THAT(audit(), ends_in(3, "incomplete"));
  const auto has_large_prime = [](const auto& entry) { return entry.second.factors.back() > square_root(10'000'000); };
  const auto lost = std::ranges::find_if(records, has_large_prime);
  ASSERT_NE(lost, records.end());
  const u128 n = lost->first;
  records.erase(lost);
  EXPECT_THAT(audit(), ends_in(1, "the store lacks " + to_string(n)));
}

TEST_P(AuditOfStore, CountsThePivotsWithoutAReplay) {
  ++entries().back().evidence.pivots;
  EXPECT_THAT(audit(0),
              GetParam() == EngineKind::construct ? ends_in(1, "primecount finds 446") : ends_in(0, "passed"));
}

TEST_P(AuditOfStore, FailsWithARecordThatTheReplayDoesNotFind) {
  const u128 n = std::next(records.begin(), 20)->first;
  compute = [n](const Job& job, const auto& units) {
    std::vector<ComputedUnit> computed = compute_on(portable_kernel(), job, units);
    for (ComputedUnit& one : computed) std::erase_if(one.result.finds, [n](const auto& find) { return find.n == n; });
    return computed;
  };
  EXPECT_THAT(audit(), ::testing::AllOf(ends_in(1, "not find the record " + to_string(n)), HasSubstr("with 1 fault ")));
}

TEST_P(AuditOfStore, ReplaysUnitsWithManyFindsInBatches) {
  entries()[entries().size() / 2].finds += kMostHeldRecords;
  int batches = 0;
  compute = [&](const Job& job, const auto& units) {
    ++batches;
    return compute_on(portable_kernel(), job, units);
  };
  EXPECT_THAT(audit(), ::testing::AllOf(ends_in(1, "but the store has"), HasSubstr("with 1 fault ")));
  EXPECT_EQ(batches, 2);
}

TEST_P(AuditOfStore, DoesNotPassWhenStopped) {
  compute = [](const Job&, const auto&) { return std::vector<ComputedUnit>{}; };
  EXPECT_THAT(audit(), ends_in(3, "stopped"));
}

INSTANTIATE_TEST_SUITE_P(Engines, AuditOfStore, ::testing::Values(EngineKind::construct, EngineKind::sieve));

class AuditOfOrderUnits : public AuditOfStore {
 protected:
  void SetUp() override { search({2}, EngineKind::construct, "units=20,listed=60"); }

  // 8191 has this order, and lies above the square root of the bound.
  static constexpr u32 kOrder = 13;
  static constexpr u128 kListedFind = 79 * 8191;
  [[nodiscard]] std::vector<LedgerEntry>::iterator unit_of_the_order(u32 order) {
    return std::ranges::find(entries(), order, [](const LedgerEntry& entry) { return high_word(entry.unit.first); });
  }
};

TEST_F(AuditOfOrderUnits, ReplaysTheirLists) {
  EXPECT_THAT(audit(), ends_in(0, "audit passed"));
  ++unit_of_the_order(kOrder)->evidence.order_digest;
  EXPECT_THAT(audit(), ends_in(1, "order digest"));
}

TEST_F(AuditOfOrderUnits, FailsWithADroppedRecord) {
  ASSERT_EQ(records.erase(kListedFind), 1U);
  EXPECT_THAT(audit(0), ends_in(1, "records of theirs"));
  --unit_of_the_order(kOrder)->finds;
  EXPECT_THAT(audit(), ends_in(1, "the store lacks " + to_string(kListedFind)));
}

TEST_F(AuditOfOrderUnits, FailsWithAListThatIsCutShortOrLeftOut) {
  unit_of_the_order(kOrder)->unit.last -= 1000;
  EXPECT_THAT(audit(0), ends_in(1, "are not those that version"));
  entries().pop_back();
  segment().unit_count = entries().size();
  unit_of_the_order(kOrder)->unit.last += 1000;
  EXPECT_THAT(audit(0), ends_in(1, "are not those that version"));
}

TEST_F(AuditOfOrderUnits, AsksOfAnotherVersionOnlyWhatItsFinishedUnitsOwn) {
  segment().algorithm_version += 1000;
  EXPECT_THAT(audit(), ends_in(0, "another version"));

  const auto unit = unit_of_the_order(kOrder);
  for (const ComputedUnit& computed : compute(segment().job, {unit->unit})) {
    for (const Pseudoprime& find : computed.result.finds) records.erase(find.n);
  }
  entries().erase(unit);
  EXPECT_THAT(audit(), ends_in(3, "incomplete"));
}

}  // namespace
}  // namespace psphunt::tasks
