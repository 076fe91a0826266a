#include "store/merge.hpp"

#include <gmock/gmock.h>

#include "model/ledger.hpp"
#include "sample_store.hpp"

namespace psphunt::testing {
namespace {

class Merge : public ::testing::Test {
 protected:
  void add(Segment segment, const std::vector<Pseudoprime>& records, const std::string& host = "node") {
    Ledger ledger = sample_ledger({std::move(segment)});
    ledger.contributors[0].host = host;
    const std::string name = "input" + std::to_string(inputs.size());
    StoreWriter(folder / name).save(ledger, records);
    inputs.push_back(read_merge_input(folder / name));
    inputs.back().name = name;
  }

  StoreReader merged() {
    const MergedStore joined = merge_stores(inputs);
    StoreWriter(folder / "out").replace(joined.ledger, joined.records);
    return StoreReader(folder / "out");
  }

  void expect_failure(const std::string& words) {
    EXPECT_THAT([&] { merged(); }, ::testing::ThrowsMessage<std::runtime_error>(::testing::HasSubstr(words)));
    EXPECT_FALSE(std::filesystem::exists(folder / "out"));
  }

  ScratchFolder folder;
  std::vector<MergeInput> inputs;
};

TEST_F(Merge, PoolsShardsAndKeepsWhoDidEachUnit) {
  add(sample_segment(1, 3, {1}), sample_records({150}), "b");
  add(sample_segment(1, 3, {0, 2}), sample_records({50, 250}), "a");
  const StoreReader store = merged();
  const Ledger& ledger = store.ledger();
  EXPECT_TRUE(is_complete(ledger));
  EXPECT_EQ(all_of(store.records()), sample_records({50, 150, 250}));
  std::string hosts;
  for (const LedgerEntry& entry : ledger.segments.at(0).finished) hosts += ledger.contributors[entry.contributor].host;
  EXPECT_EQ(hosts, "aba");
}

TEST_F(Merge, KeepsRecordsOfAnySize) {
  const std::vector<Pseudoprime> records = sample_records({127, 128, 256, kMaxU64, kMaxU128 - 1, kMaxU128});
  add(sample_segment(kMaxU128 - 99, 1, {0}), records);
  EXPECT_EQ(all_of(merged().records()), records);
}

TEST_F(Merge, CountsWorkDoneTwiceOnce) {
  add(sample_segment(1, 3, {0, 1}), sample_records({50, 150}));
  add(sample_segment(1, 3, {1, 2}), sample_records({150}));
  const StoreReader store = merged();
  EXPECT_EQ(store.ledger().segments, std::vector{sample_segment(1, 3, {0, 1, 2})});
  EXPECT_EQ(store.ledger().contributors.size(), 1);
  EXPECT_EQ(store.count(), 2);
}

TEST_F(Merge, JoinsRangesThatAdjoinOverlapOrLieWithinOthers) {
  add(sample_segment(351, 1, {0}), sample_records({400}));
  add(sample_segment(151, 2, {0, 1}), sample_records({160, 300}));
  add(sample_segment(1, 2, {0, 1}), sample_records({9, 160}));
  add(sample_segment(20, 1, {0}), {});
  add(sample_segment(140, 2, {0}), sample_records({160}));
  const StoreReader store = merged();
  EXPECT_EQ(store.ledger().segments.size(), 3);
  EXPECT_EQ(gaps_in(store.ledger(), {1, 451}), (std::vector<Range>{{451, 451}}));
  EXPECT_EQ(all_of(store.records()), sample_records({9, 160, 300, 400}));
}

TEST_F(Merge, PrefersProofsToBailliePsw) {
  Segment proved = sample_segment(1, 1, {0});
  add(proved, {});
  proved.job.prime_rule = PrimeRule::proof;
  add(proved, {});
  EXPECT_EQ(merged().ledger().segments, std::vector{proved});
}

TEST_F(Merge, RefusesAnUnfinishedOverlapOfAnotherCut) {
  add(sample_segment(1, 2, {0}), {});
  Segment other = sample_segment(1, 2, {1});
  other.algorithm_version += 1;
  add(other, {});
  EXPECT_THROW(merged(), InputError);
}

TEST_F(Merge, NoticesAnotherDigestOfAUnit) {
  Segment segment = sample_segment(1, 2, {1});
  add(segment, {});
  segment.finished[0].evidence.work_digest += 1;
  add(segment, {});
  expect_failure("disagree about unit 1");
}

TEST_F(Merge, NoticesANumberThatOneCopyOfAUnitLacks) {
  add(sample_segment(1, 2, {1}), {});
  add(sample_segment(1, 2, {0, 1}), sample_records({150}));
  expect_failure("input1 and input0 disagree: only the first has 150");
}

TEST_F(Merge, NoticesANumberThatOnlyShardsTogetherShouldHave) {
  for (const u32 part : {0, 1}) {
    Segment shard = sample_segment(1, 2, {part});
    shard.finished[0].unit = {part, 1, 200, part, 2};
    add(shard, {});
  }
  add(sample_segment(101, 2, {0, 1}), sample_records({200}));
  expect_failure("only the first has 200");
}

TEST_F(Merge, NoticesDifferentRecordsOfOneNumber) {
  std::vector<Pseudoprime> records = sample_records({150});
  add(sample_segment(1, 2, {0, 1}), records);
  records[0].passed ^= 1;
  add(sample_segment(101, 2, {0, 1}), records);
  expect_failure("two records of 150 disagree");
}

}  // namespace
}  // namespace psphunt::testing
