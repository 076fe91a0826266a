// Decides what each save writes: one file while a store is small or once it is complete, and else runs beside it.
#include "store/writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <map>
#include <optional>
#include <span>
#include <system_error>

#include "arith/lists.hpp"
#include "model/ledger.hpp"
#include "store/commit.hpp"

namespace psphunt {
namespace {

// A rename must replace the file that a link leads to, not the link; and two names of one store must share its lock.
std::filesystem::path writable_target(std::filesystem::path path) {
  namespace fs = std::filesystem;
  path = without_links(path);
  std::error_code ignored;
  const auto refuse = [&](const std::string& why) {
    throw InputError("cannot write the store " + path.string() + ": " + why);
  };
  if (!path.has_filename() || (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored))) {
    refuse("it is not a regular file");
  }
  if (::access(path.c_str(), W_OK) != 0 && errno != ENOENT) refuse(std::generic_category().message(errno));
  return path;
}

void require_room_for_draft(const std::filesystem::path& store) {
  try {
    const Draft trial(store);
  } catch (const std::runtime_error& error) {
    throw InputError("cannot write " + Draft::path_for(store).string() + ": " + error.what());
  }
}

bool holds_bytes(const std::filesystem::path& store) {
  try {
    return !read_seal(store).empty();
  } catch (const std::system_error& error) {
    throw_unreadable(store, error);
  }
}

// The intervals of which `ledger` has a finished part, and `saved` none. Only the parts of one interval share finds, so
// what these own cannot have been saved. The entries of both must be in the order of their ids.
std::vector<Owners> newly_begun(const Ledger& saved, const Ledger& ledger) {
  std::vector<Owners> begun;
  for (const Segment& segment : ledger.segments) {
    const auto overlaps = [&](const Segment& other) { return overlap(other.job.range, segment.job.range); };
    const auto earlier = std::ranges::find_if(saved.segments, overlaps);
    std::span<const LedgerEntry> done;
    if (earlier != saved.segments.end()) {
      if (earlier->job != segment.job || earlier->complete()) continue;
      done = earlier->finished;
    }
    Owners owners{segment.job, {}};
    for (const LedgerEntry& entry : segment.finished) {
      const u64 first_id = entry.unit.id - entry.unit.part;
      while (!done.empty() && done.front().unit.id < first_id) done = done.subspan(1);
      if (done.empty() || done.front().unit.id >= first_id + entry.unit.parts) {
        owners.intervals.push_back({entry.unit.first, entry.unit.last});
      }
    }
    begun.push_back(std::move(owners));
  }
  return begun;
}

// A look into a run costs a chunk, so it is kept for the few finds that the ledgers do not show to be new.
void drop_finds_in_runs(std::vector<Pseudoprime>& finds, const Ledger& saved, const Commit& commit) {
  const Tables tables = tables_of(commit.runs());
  if (tables.empty() || finds.empty()) return;
  const std::vector<Owners> fresh = newly_begun(saved, commit.ledger());
  std::erase_if(finds, [&](const Pseudoprime& find) {
    return std::ranges::none_of(fresh, [&](const Owners& owners) { return owners.own(find); }) &&
           std::ranges::any_of(tables, [&](const auto& table) { return table->holds(find.n); });
  });
}

// The runs that should be joined now, if any. Runs of about one size are joined eight at a time, so a store of N
// records has O(log N) of them, and each record is written O(log N) times.
std::vector<Run> runs_to_merge(const std::vector<Run>& runs) {
  constexpr std::size_t kRunsJoined = 8;
  constexpr u64 kSmallRun = 1 << 16;
  std::map<int, std::vector<Run>> by_size;
  for (const Run& run : runs) {
    int size_class = 0;
    for (u64 size = size_of(run.tables) / kSmallRun; size >= kRunsJoined; size /= kRunsJoined) ++size_class;
    by_size[size_class].push_back(run);
  }
  for (auto& [size_class, alike] : by_size) {
    if (alike.size() >= kRunsJoined) return std::move(alike);
  }
  return {};
}

}  // namespace

// The joining of some runs, which can take minutes, in steps between which a save may come.
class RunMerge {
 public:
  RunMerge(std::vector<Run> inputs, const std::filesystem::path& path)
      : inputs_(std::move(inputs)), unread_(records_in(tables_of(inputs_))), output_(path) {}

  // Works for some hundredths of a second. Gives whether the output now has all the records.
  bool step() {
    constexpr u64 kRecordsAStep = 1 << 15;
    for (u64 i = 0; i < kRecordsAStep; ++i) {
      const Pseudoprime* record = unread_();
      if (record == nullptr) return true;
      output_.add(*record);
    }
    return false;
  }

  [[nodiscard]] bool has_input(const Run& run) const { return std::ranges::count(inputs_, run.name, &Run::name) > 0; }
  [[nodiscard]] NewFile& output() { return output_; }

 private:
  std::vector<Run> inputs_;
  RecordStream unread_;
  NewFile output_;
};

StoreWriter::StoreWriter(const std::filesystem::path& path, const std::function<void(std::string_view)>& warn,
                         u64 most_own_records)
    : path_(writable_target(path)), folder_(path_), lock_(path_), most_own_records_(most_own_records) {
  // A limit on file size is to fail the write, like a full disk, and not to kill the process.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  const Leftovers leftovers(path_);
  require_room_for_draft(path_);
  // An empty file, as mktemp leaves, holds nothing to lose.
  if (holds_bytes(path_)) {
    // Damage should show now, and not only in the save that completes the store.
    saved_ = std::make_unique<StoreState>(read_state(path_, EditedStore::refuse, Checking::at_once));
  }
  const std::vector<std::string> strangers = leftovers.remove_debris(saved_.get());
  if (!strangers.empty()) {
    if (!saved_) {
      throw InputError("there is no store " + path_.string() + ", but " + folder_.path().string() +
                       " holds the records of one; move that folder to where the store went, or remove it");
    }
    for (const Run& run : saved_->runs) spared_runs_.push_back(run.name);
    if (warn) {
      warn(
          fmt::format("{} has runs that {} does not list, such as {}, so all that is there now will be left in place; "
                      "copy the folder to the store that had this name before, or remove it once this one is finished",
                      folder_.path().string(), path_.string(), strangers.front()));
    }
  }
  if (lock_.failure() && warn) {
    warn("the file system cannot lock " + path_.string() + " (" + lock_.failure().message() +
         "), so a second writer would be noticed only at a save, and one of the two would stop there");
  }
}

StoreWriter::~StoreWriter() = default;

const Ledger* StoreWriter::ledger() const { return saved_ ? &saved_->ledger : nullptr; }

u64 StoreWriter::count() const { return saved_ ? saved_->count() : 0; }

void StoreWriter::save(const Ledger& ledger, std::vector<Pseudoprime> new_finds) {
  require_same_question(ledger);
  saving([&] {
    sort_distinct(new_finds, &Pseudoprime::n);
    // A store begins as one file, so that runs never stand alone.
    const bool has_few = !saved_ || size_of(saved_->tables()) + new_finds.size() <= most_own_records_;
    if (has_few || (!ledger.segments.empty() && is_complete(ledger))) {
      save_in_one_file(ledger, saved_ ? saved_->tables() : Tables{}, stream_of(new_finds));
    } else {
      save_beside_runs(ledger, std::move(new_finds));
    }
  });
}

void StoreWriter::replace(const Ledger& ledger, const RecordStream& records) {
  require_same_question(ledger);
  saving([&] { save_in_one_file(ledger, {}, records); });
}

void StoreWriter::keep_only(const Ledger& ledger, const std::function<bool(u128)>& is_wanted) {
  const RecordStream next = records_in(saved_ ? saved_->tables() : Tables{});
  replace(ledger, [&] {
    const Pseudoprime* record = next();
    while (record != nullptr && !is_wanted(record->n)) record = next();
    return record;
  });
}

void StoreWriter::join_runs() {
  if (!saved_ || saved_->runs.empty()) return;
  saving([&] { save_in_one_file(saved_->ledger, saved_->tables(), stream_of({})); });
}

bool StoreWriter::tidy() {
  saving([&] {
    if (!merge_ && saved_) {
      std::vector<Run> due = runs_to_merge(saved_->runs);
      if (!due.empty()) merge_ = std::make_unique<RunMerge>(std::move(due), folder_.path_for_new_run());
    }
    if (!merge_ || !merge_->step()) return;
    const std::unique_ptr<RunMerge> merge = std::move(merge_);
    Commit commit(path_, saved_.get(), saved_->ledger);
    for (const Run& run : saved_->runs) {
      if (!merge->has_input(run)) commit.keep_run(run);
    }
    commit.add_run(merge->output());
    commit.main_file().fill(saved_->own_tables, stream_of({}));
    publish(commit);
  });
  return merge_ || (saved_ && !runs_to_merge(saved_->runs).empty());
}

void StoreWriter::save_in_one_file(const Ledger& ledger, const Tables& saved, const RecordStream& more) {
  merge_.reset();
  Commit commit(path_, saved_.get(), ledger);
  commit.main_file().fill(saved, more);
  publish(commit);
}

void StoreWriter::save_beside_runs(const Ledger& ledger, std::vector<Pseudoprime> new_finds) {
  Commit commit(path_, saved_.get(), ledger);
  for (const Run& run : saved_->runs) commit.keep_run(run);
  Tables rewritten = saved_->own_tables;
  if (size_of(rewritten) > most_own_records_ && commit.link_earlier_file()) rewritten.clear();
  drop_finds_in_runs(new_finds, saved_->ledger, commit);

  std::optional<NewFile> run;
  if (size_of(rewritten) + new_finds.size() > most_own_records_) run.emplace(folder_.path_for_new_run());
  (run ? *run : commit.main_file()).fill(rewritten, stream_of(new_finds));
  if (run) commit.add_run(*run);
  publish(commit);
}

void StoreWriter::publish(Commit& commit) {
  saved_ = std::make_unique<StoreState>(commit.publish(spared_runs_));
  // Only now are the old runs closed, and until then NFS keeps them in the folder.
  if (saved_->runs.empty()) folder_.remove({});
}

void StoreWriter::require_same_question(const Ledger& ledger) const {
  if (saved_ && !ledger.segments.empty() && criterion_of(ledger) != criterion_of(saved_->ledger)) {
    throw InputError("the store " + path_.string() + " holds another question, and is left as it is");
  }
  if (saved_ && ledger.keep != saved_->ledger.keep) {
    throw InputError(fmt::format("the store {} keeps {}, not {}, and is left as it is", path_.string(),
                                 name_of(saved_->ledger.keep), name_of(ledger.keep)));
  }
}

void StoreWriter::saving(const std::function<void()>& action) {
  const auto failure = [&](const std::string& cause, bool is_whole) {
    merge_.reset();
    return std::runtime_error("cannot save " + path_.string() + ": " + cause +
                              (is_whole ? "; what was saved before is whole" : ""));
  };
  try {
    action();
  } catch (const std::bad_alloc&) {
    throw failure("out of memory", saved_ != nullptr);
  } catch (const DamagedStore& error) {
    throw failure(error.what(), false);
  } catch (const std::exception& error) {
    throw failure(error.what(), saved_ != nullptr);
  }
}

Footprint footprint_of(const Job& job, Keep keep, u64 units, double records, double factors_per_record) {
  constexpr double kEmptyStoreBytes = 15'000;
  constexpr double kUnitBytes = 36;
  // A record holds n twice, once as its factors; but n shares its leading bits with its neighbours.
  const double bytes_of_n = std::log2(static_cast<double>(job.range.to) + 1) / 8;
  constexpr double kBytesBesideAFactor = 0.8;
  const double record_bytes = 1.7 * bytes_of_n + kBytesBesideAFactor * factors_per_record;

  // The search's own ledger, the one handed to a save, and the writer's old and new ones.
  constexpr double kLedgerCopies = 4;
  // Unsaved finds, and the chunks of the open runs, up to their limits.
  constexpr double kBytesARecordHeld = 150;
  constexpr double kMostRecordBytes = 150e6;
  const auto unit_count = static_cast<double>(units);
  const Footprint ledger{
      kEmptyStoreBytes + kUnitBytes * unit_count + sizeof(LedgerEntry::sum) * std::min(unit_count, records),
      kLedgerCopies * sizeof(LedgerEntry) * unit_count};
  if (keep == Keep::counts) {
    // A dozen bytes for each class of finds, of which a byte of n brings some two hundred.
    constexpr double kEmptyTableBytes = 4000;
    return {ledger.file_bytes + kEmptyTableBytes + 12 * std::min(records, 200 * bytes_of_n), ledger.writer_bytes};
  }
  return {ledger.file_bytes + record_bytes * records,
          ledger.writer_bytes + std::min(kBytesARecordHeld * records, kMostRecordBytes)};
}

}  // namespace psphunt
