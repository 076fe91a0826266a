#include "store/writer.hpp"

#include <algorithm>
#include <csignal>
#include <system_error>

#include "store/coverage.hpp"
#include "store/h5/file.hpp"
#include "store/ledger_layout.hpp"
#include "store/store_file.hpp"

namespace psphunt {
namespace {

// A rename must replace the file that a link leads to, not the link; and two names of one store must share its lock.
std::filesystem::path writable_target(std::filesystem::path path) {
  namespace fs = std::filesystem;
  constexpr int kMostLinks = 40;
  std::error_code ignored;
  for (int i = 0; i < kMostLinks && fs::is_symlink(path, ignored); ++i) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  const auto refuse = [&](const std::string& why) {
    throw InputError("cannot write the store " + path.string() + ": " + why);
  };
  if (!path.has_filename() || (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored))) {
    refuse("it is not a regular file");
  }
  if (::access(path.c_str(), W_OK) != 0 && errno != ENOENT) refuse(std::generic_category().message(errno));
  return path;
}

std::filesystem::path draft_of(const std::filesystem::path& store) { return store.string() + ".saving"; }

// Also clears away the draft of a writer that was killed.
void require_room_for_draft(const std::filesystem::path& store) {
  const std::filesystem::path draft = draft_of(store);
  ::unlink(draft.c_str());
  if (!Descriptor(draft, O_WRONLY | O_CREAT | O_EXCL).is_open()) {
    throw InputError("cannot write " + draft.string() + ": " + std::generic_category().message(errno));
  }
  ::unlink(draft.c_str());
}

void move_into_place(const std::filesystem::path& draft, const std::filesystem::path& store) {
  if (struct stat old{}; ::stat(store.c_str(), &old) == 0) ::chmod(draft.c_str(), old.st_mode & 0777);
  if (::rename(draft.c_str(), store.c_str()) != 0) throw std::system_error(errno, std::generic_category());
  // Not every file system can sync a folder. Without it a power cut may undo the rename, which harms nothing.
  ::fsync(Descriptor(std::filesystem::absolute(store).parent_path(), O_RDONLY | O_DIRECTORY).number());
}

// Copying a table is many times cheaper than merging it with new finds. So a save merges only the last tables, while
// they are small or no larger than what it merges already, up to a size that takes a fraction of a second.
std::size_t tables_to_keep(const StoreFile::Tables& tables, u64 new_records) {
  constexpr u64 kSmallTable = 1 << 15;
  constexpr u64 kMostMerged = 1 << 19;
  std::size_t kept = tables.size();
  for (u64 merged = new_records; kept > 0; --kept) {
    const u64 rows = tables[kept - 1]->size();
    if (rows > kSmallTable && (rows > 2 * merged || rows + merged > kMostMerged)) break;
    merged += rows;
  }
  return kept;
}

// Sorts numbers that ascend both before and after `old_size`.
void merge_tail(std::deque<u128>& numbers, std::size_t old_size) {
  std::inplace_merge(numbers.begin(), numbers.begin() + static_cast<std::ptrdiff_t>(old_size), numbers.end());
}

}  // namespace

StoreWriter::StoreWriter(const std::filesystem::path& path) : path_(writable_target(path)), lock_(path_) {
  // A limit on file size is to fail the write, like a full disk, and not to kill the process.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  require_room_for_draft(path_);
  // An empty file, as mktemp leaves, holds nothing to lose.
  if (std::filesystem::exists(path_) && std::filesystem::file_size(path_) > 0) {
    saved_ = StoreFile::open(path_, EditedStore::refuse);
  }
}

const Ledger* StoreWriter::ledger() const { return saved_ ? &saved_->ledger() : nullptr; }

u64 StoreWriter::count() const {
  u64 count = 0;
  if (saved_) {
    for (const auto& table : saved_->tables()) count += table->size();
  }
  return count;
}

void StoreWriter::save(const Ledger& ledger, std::vector<Pseudoprime> new_finds) {
  drop_known(new_finds);
  std::vector<RecordStream> merged = {stream_of(new_finds)};
  std::size_t kept = 0;
  if (saved_) {
    const StoreFile::Tables& tables = saved_->tables();
    if (!is_complete(ledger)) kept = tables_to_keep(tables, new_finds.size());
    for (std::size_t i = kept; i < tables.size(); ++i) merged.push_back(tables[i]->records({0, kMaxU128}));
  }
  const bool knows_all = known_.size() == count();
  commit(ledger, kept, merge_streams(std::move(merged)));

  if (knows_all) {
    const std::size_t old_size = known_.size();
    for (const Pseudoprime& find : new_finds) known_.push_back(find.n);
    merge_tail(known_, old_size);
  }
}

void StoreWriter::replace(const Ledger& ledger, const RecordStream& records) {
  commit(ledger, 0, records);
  known_.clear();
}

void StoreWriter::commit(const Ledger& ledger, std::size_t tables_kept, const RecordStream& last_table) {
  if (saved_ && !ledger.segments.empty() && criterion_of(ledger) != criterion_of(saved_->ledger())) {
    throw InputError("the store " + path_.string() + " holds another question, and is left as it is");
  }
  StoreFile::Tables copied;
  for (std::size_t i = 0; i < tables_kept; ++i) copied.push_back(saved_->tables()[i]);

  const std::filesystem::path draft = draft_of(path_);
  try {
    check_ledger(ledger);
    StoreFile::write(draft, ledger, copied, last_table);
    auto written = std::make_shared<const StoreFile>(h5::open_file(draft), false);
    move_into_place(draft, path_);
    saved_ = std::move(written);
  } catch (const std::exception& error) {
    ::unlink(draft.c_str());
    throw std::runtime_error("cannot save " + path_.string() + ": " + error.what() +
                             (saved_ ? "; what was saved before is whole" : ""));
  }
}

void StoreWriter::drop_known(std::vector<Pseudoprime>& finds) {
  if (finds.empty()) return;
  if (known_.size() != count()) {
    known_.clear();
    for (const auto& table : saved_->tables()) {
      const std::size_t old_size = known_.size();
      for (u64 row = 0; row < table->size(); row += h5::kChunkRows) {
        const std::vector<u128> block = table->numbers(row, std::min(h5::kChunkRows, table->size() - row));
        known_.insert(known_.end(), block.begin(), block.end());
      }
      merge_tail(known_, old_size);
    }
  }
  std::sort(finds.begin(), finds.end(), [](const Pseudoprime& a, const Pseudoprime& b) { return a.n < b.n; });
  const auto same_number = [](const Pseudoprime& a, const Pseudoprime& b) { return a.n == b.n; };
  finds.erase(std::unique(finds.begin(), finds.end(), same_number), finds.end());
  std::erase_if(finds,
                [&](const Pseudoprime& find) { return std::binary_search(known_.begin(), known_.end(), find.n); });
}

}  // namespace psphunt
