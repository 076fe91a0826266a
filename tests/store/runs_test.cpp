// Stores that are too large to be written anew at each save.
#include <gmock/gmock.h>
#include <sys/resource.h>

#include <random>

#include "sample_store.hpp"
#include "store/seal.hpp"

namespace psphunt::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

// Eight such runs take several steps to join.
constexpr u64 kRunRecords = 13'000;

std::vector<Pseudoprime> records_from(u128 first, u64 count, u64 step = 1) {
  std::vector<Pseudoprime> records;
  for (u64 i = 0; i < count; ++i) records.push_back(sample_record(first + u128{i} * step));
  return records;
}

class Runs : public ::testing::Test {
 protected:
  [[nodiscard]] StoreWriter open() const { return StoreWriter(path, {}, kRunRecords - 1); }

  // Their records interleave, and are those from 1 on.
  void save_runs(StoreWriter& writer, u64 count) const {
    writer.save(unfinished, {});
    for (u64 i = 0; i < count; ++i) writer.save(unfinished, records_from(i + 1, kRunRecords, count));
  }

  [[nodiscard]] std::vector<fs::path> run_files() const {
    std::error_code absent;
    std::vector<fs::path> files(fs::directory_iterator(runs, absent), {});
    std::ranges::sort(files);
    return files;
  }

  void expect_all_up_to(u64 last) const {
    const StoreReader store(path);
    EXPECT_EQ(store.count(), last);
    EXPECT_EQ(store.count({8192, 8193}), 2);
    u64 sound = 0;
    for (const RecordStream next = store.records(); const Pseudoprime* record = next(); ++sound) {
      if (*record != sample_record(sound + 1)) break;
    }
    EXPECT_EQ(sound, last);
  }

  ScratchFolder folder;
  fs::path path = folder / "s.h5";
  fs::path runs = folder / "s.h5.runs";
  Ledger unfinished = sample_ledger({sample_segment(1, 2, {1})});
  Ledger finished = sample_ledger({sample_segment(1, 2, {0, 1})});
};

TEST_F(Runs, AreNotWrittenAgainAndEndInOneFile) {
  StoreWriter writer = open();
  save_runs(writer, 2);
  const std::vector<fs::path> before = run_files();
  const RecordStream earlier_reader = StoreReader(path).records();
  writer.save(unfinished, records_from(2 * kRunRecords - 9, 20));
  EXPECT_EQ(before.size(), 2);
  EXPECT_EQ(run_files(), before);
  expect_all_up_to(2 * kRunRecords + 10);

  writer.save(finished, {});
  EXPECT_FALSE(fs::exists(runs));
  expect_all_up_to(2 * kRunRecords + 10);
  EXPECT_EQ(all_of(earlier_reader).size(), 2 * kRunRecords);
}

TEST_F(Runs, AreJoinedInStepsBetweenSaves) {
  StoreWriter writer = open();
  save_runs(writer, 8);
  ASSERT_TRUE(writer.tidy());
  writer.save(unfinished, records_from(8 * kRunRecords + 1, kRunRecords));
  ASSERT_TRUE(writer.tidy());
  writer.save(unfinished, records_from(9 * kRunRecords, 6));
  while (writer.tidy()) {
  }
  EXPECT_EQ(run_files().size(), 2);
  expect_all_up_to(9 * kRunRecords + 5);
}

TEST_F(Runs, AreJoinedOnRequestThoughAMergeIsUnderWay) {
  StoreWriter writer = open();
  save_runs(writer, 8);
  ASSERT_TRUE(writer.tidy());
  writer.join_runs();
  EXPECT_FALSE(writer.tidy());
  EXPECT_FALSE(fs::exists(runs));
  EXPECT_EQ(StoreReader(path).ledger(), unfinished);
  expect_all_up_to(8 * kRunRecords);
}

TEST_F(Runs, BeginWithTheVeryFileThatIsExtended) {
  open().save(finished, records_from(1, kRunRecords));
  fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_hard_link(path, folder / "old.h5");
  StoreWriter writer = open();
  writer.save(sample_ledger({finished.segments[0], sample_segment(201, 1, {})}), {});
  ASSERT_EQ(run_files().size(), 1);
  EXPECT_TRUE(fs::equivalent(run_files()[0], folder / "old.h5"));
  writer.save(*writer.ledger(), records_from(kRunRecords + 1, kRunRecords));
  for (const fs::path& run : run_files()) EXPECT_EQ(fs::status(run).permissions(), fs::status(path).permissions());

  writer.save(sample_ledger({finished.segments[0], sample_segment(201, 1, {0})}), records_from(2 * kRunRecords, 3));
  EXPECT_FALSE(fs::exists(runs));
  expect_all_up_to(2 * kRunRecords + 2);
}

TEST_F(Runs, HoldOnceWhatTwoPartsOfAnIntervalFind) {
  Ledger ledger = sample_ledger({sample_segment(1, 10'000, {})});
  std::vector<LedgerEntry>& entries = ledger.segments[0].finished;
  open().save(ledger, {});
  entries.push_back({{1, 1, 20'000, 1, 2}, {}});
  open().save(ledger, records_from(1, kRunRecords));
  entries.push_back({{2, 20'001, 20'100, 0, 1}, {}});
  entries.push_back({{0, 1, 20'000, 0, 2}, {}});
  open().save(ledger, records_from(kRunRecords - 99, 20'100 - kRunRecords + 100));
  expect_all_up_to(20'100);
}

TEST_F(Runs, ThatAreNotListedAreRemovedOnlyOnProof) {
  using enum RunFolder::Change;
  {
    StoreWriter writer = open();
    save_runs(writer, 1);
  }
  const std::string own_seal = read_seal(path);
  const std::string draft_seal = "\npsphunt01234567";
  const auto leave = [&](const std::string& run, RunFolder::Change change, const std::string& seal) {
    write_bytes(runs / run, "records");
    write_bytes(runs / RunFolder::note_for(run, change, seal), "");
  };
  std::vector<fs::path> kept = run_files();
  for (const char* name : {"notes.h5", "0000000000000000.h5", "0000000000000001.h5", "0000000000000002.h5"}) {
    write_bytes(kept.emplace_back(runs / name), "mine");
  }
  std::ranges::sort(kept);
  // Some other state has added the first, and the second counts for as long as its draft is not published.
  leave("0000000000000001.h5", added, "\npsphunt89abcdef");
  leave("0000000000000002.h5", dropped, draft_seal);
  leave("0000000000000003.h5", dropped, own_seal);
  leave("0000000000000004.h5", added, draft_seal);
  write_bytes(folder / "s.h5.saving", "a whole draft" + draft_seal);
  write_bytes(runs / "fedcba9876543210.h5.saving", "half a file");
  EXPECT_EQ(open().count(), kRunRecords);
  EXPECT_EQ(run_files(), kept);
}

TEST_F(Runs, OfALaterCopyOutlastTheFinishingOfAnEarlierOne) {
  {
    StoreWriter writer = open();
    save_runs(writer, 1);
    fs::copy(path, folder / "earlier.h5");
    writer.save(unfinished, records_from(kRunRecords + 1, kRunRecords));
  }
  fs::rename(path, folder / "later.h5");
  fs::rename(folder / "earlier.h5", path);
  std::string warning;
  StoreWriter(path, [&](std::string_view text) { warning = text; }).save(finished, {});
  EXPECT_THAT(warning, HasSubstr("does not list"));
  expect_all_up_to(kRunRecords);
  fs::rename(folder / "later.h5", path);
  expect_all_up_to(2 * kRunRecords);
}

TEST_F(Runs, MustMoveWithTheirStore) {
  {
    StoreWriter writer = open();
    save_runs(writer, 1);
  }
  fs::rename(path, folder / "moved.h5");
  EXPECT_THAT([&] { StoreReader{folder / "moved.h5"}; }, ThrowsMessage<DamagedStore>(HasSubstr("moved.h5.runs")));
  EXPECT_THAT([&] { StoreWriter{path}; }, ThrowsMessage<InputError>(HasSubstr("holds the records of one")));
  fs::rename(runs, folder / "moved.h5.runs");
  fs::create_symlink("moved.h5", path);
  expect_all_up_to(kRunRecords);
}

TEST_F(Runs, CannotStandInForEachOtherNorVanish) {
  StoreWriter writer = open();
  save_runs(writer, 2);
  const std::vector<fs::path> files = run_files();
  write_bytes(files[0], file_bytes(files[1]));
  EXPECT_THAT([&] { StoreReader{path}; }, ThrowsMessage<DamagedStore>(HasSubstr(files[0].filename().string())));
  fs::remove(files[0]);
  EXPECT_THAT([&] { writer.save(unfinished, {}); }, ThrowsMessage<std::runtime_error>(HasSubstr("has been removed")));
}

TEST_F(Runs, OfAWriterThatASecondHasOvertakenAreNotListed) {
  StoreWriter first = open();
  save_runs(first, 8);
  ASSERT_TRUE(first.tidy());
  fs::remove(folder / "s.h5.lock");
  EXPECT_EQ(open().count(), 8 * kRunRecords);
  const auto tidy_all = [&] {
    while (first.tidy()) {
    }
  };
  EXPECT_THAT(tidy_all, ThrowsMessage<std::runtime_error>(HasSubstr("another psphunt")));
  EXPECT_EQ(run_files().size(), 8);
  EXPECT_EQ(StoreReader(path).count(), 8 * kRunRecords);
}

TEST_F(Runs, LeaveTheLastStateWhenTheDiskIsFull) {
  StoreWriter writer = open();
  save_runs(writer, 1);
  const std::vector<fs::path> before = run_files();
  rlimit old_limit{};
  getrlimit(RLIMIT_FSIZE, &old_limit);
  for (const Ledger& ledger : {unfinished, finished}) {
    const rlimit limit{fs::file_size(before[0]) / 2, old_limit.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
    std::string failure;
    try {
      writer.save(ledger, records_from(kRunRecords + 1, kRunRecords));
    } catch (const std::runtime_error& error) {
      failure = error.what();
    }
    setrlimit(RLIMIT_FSIZE, &old_limit);
    EXPECT_THAT(failure, HasSubstr("File too large"));
    EXPECT_EQ(run_files(), before);
    expect_all_up_to(kRunRecords);
  }
  writer.save(finished, records_from(kRunRecords + 1, 1));
  expect_all_up_to(kRunRecords + 1);
}

TEST_F(Runs, AreCheckedAsTheyAreRead) {
  std::mt19937_64 random(1);
  std::vector<Pseudoprime> records = records_from(1, kRunRecords);
  for (Pseudoprime& record : records) {
    record.factors.resize(6);
    for (u128& factor : record.factors) factor = from_words(random(), random());
  }
  {
    StoreWriter writer = open();
    writer.save(unfinished, {});
    writer.save(unfinished, records);
  }
  const fs::path run = run_files().at(0);
  const std::string whole = file_bytes(run);
  const auto flip = [&](std::size_t at) {
    std::fstream file(run, std::ios::binary | std::ios::in | std::ios::out);
    const int byte = file.seekg(static_cast<std::streamoff>(at)).get();
    file.seekp(static_cast<std::streamoff>(at)).put(static_cast<char>(byte ^ 1 << at % 8));
  };
  int opened = 0;
  for (int i = 0; i < 200; ++i) {
    // Every other one is in the block sums, or near them.
    const std::size_t at = whole.size() - 1 - random() % (i % 2 == 0 ? whole.size() : 600);
    flip(at);
    EXPECT_THROW(StoreReader(path, EditedStore::accept), DamagedStore) << at;
    const auto read_all = [&] {
      const StoreReader store(path);
      ++opened;
      for (const RecordStream next = store.records(); const Pseudoprime* record = next();) {
        ASSERT_TRUE(*record == records.at(low_word(record->n) - 1));
      }
    };
    EXPECT_THROW(read_all(), DamagedStore) << at;
    flip(at);
  }
  EXPECT_GT(opened, 50) << "the test must reach the blocks that are checked late";
  flip(whole.size() / 2);
  EXPECT_THROW(StoreWriter{path}, DamagedStore);
}

}  // namespace
}  // namespace psphunt::testing
