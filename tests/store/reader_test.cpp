#include "store/reader.hpp"

#include <gmock/gmock.h>

#include <numeric>

#include "arith/lists.hpp"
#include "sample_store.hpp"

namespace psphunt::testing {
namespace {

const std::filesystem::path kFixture = PSPHUNT_SOURCE_DIR "/tests/store/format_1.h5";

TEST(Reader, ReadsFormat1) {
  const StoreReader store(kFixture);
  EXPECT_EQ(store.format_version(), 1);
  EXPECT_FALSE(store.edited());
  EXPECT_EQ(store.ledger(), fixture_ledger());
  EXPECT_EQ(all_of(store.records()), fixture_records());
}

TEST(Reader, ReadsFormat2WithFoldedSegmentsAndARun) {
  const StoreReader store(PSPHUNT_SOURCE_DIR "/tests/store/format_2.h5");
  Ledger ledger = fixture_ledger();
  for (const u128 from : {5000, 4000, 3000, 2000, 1000}) {
    ledger.segments.insert(ledger.segments.begin() + 1, sample_segment(from, 1, {0}));
  }
  std::vector<Pseudoprime> records = fixture_records();
  std::vector<u128> in_run(70'000);
  std::iota(in_run.begin(), in_run.end(), 100);
  std::ranges::copy(sample_records(in_run), std::back_inserter(records));
  sort_distinct(records, &Pseudoprime::n);
  EXPECT_EQ(store.format_version(), 2);
  EXPECT_EQ(store.ledger(), ledger);
  EXPECT_TRUE(all_of(store.records()) == records);
}

TEST(Reader, TakesBothEndsOfARange) {
  const StoreReader store(kFixture);
  EXPECT_EQ(all_of(store.records({15, 91})), sample_records({15, 91}));
  EXPECT_EQ(store.count({16, 90}), 0);
  EXPECT_EQ(store.count({91, kMaxU128 - 1}), 2);
  EXPECT_EQ(store.count({kMaxU128, kMaxU128}), 1);
  EXPECT_EQ(store.count({1, 100}, {psphunt::Test::strong, 3, 3}), 1);
}

TEST(Reader, NoticesAnyFlippedByte) {
  const ScratchFolder folder;
  const std::string whole = file_bytes(kFixture);
  for (std::size_t at = 0; at < whole.size(); ++at) {
    std::string bytes = whole;
    bytes[at] = static_cast<char>(bytes[at] ^ (1 << at % 8));
    write_bytes(folder / "s.h5", bytes);
    ASSERT_THROW(StoreReader{folder / "s.h5"}, DamagedStore) << at;
  }
}

TEST(Reader, NoticesAnyTruncation) {
  const ScratchFolder folder;
  const std::string whole = file_bytes(kFixture);
  for (std::size_t size = 0; size < whole.size(); size += size < 100 || size + 100 > whole.size() ? 1 : 13) {
    write_bytes(folder / "s.h5", whole.substr(0, size));
    ASSERT_THROW(StoreReader{folder / "s.h5"}, DamagedStore) << size;
  }
}

TEST(Reader, OpensAStoreWithoutItsSealOnlyOnRequest) {
  const ScratchFolder folder;
  const std::string whole = file_bytes(kFixture);
  write_bytes(folder / "s.h5", whole.substr(0, whole.size() - 16));
  const StoreReader store(folder / "s.h5", EditedStore::accept);
  EXPECT_TRUE(store.edited());
  EXPECT_EQ(store.ledger(), fixture_ledger());
}

TEST(Reader, TakesAMissingOrForeignFileForBadInput) {
  const ScratchFolder folder;
  EXPECT_THROW(StoreReader{folder / "none.h5"}, InputError);
  EXPECT_THROW(StoreReader{folder / "."}, InputError);
  write_bytes(folder / "list.txt", "341\n561\n");
  EXPECT_THROW(StoreReader{folder / "list.txt"}, InputError);
  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  EXPECT_THROW(StoreReader{folder / "pipe"}, InputError);
}

}  // namespace
}  // namespace psphunt::testing
