// Saves a search's ledger and finds, so that a kill at any moment loses only the work since the last save.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "model/ledger.hpp"
#include "store/errors.hpp"
#include "store/posix_files.hpp"
#include "store/records.hpp"
#include "store/run_folder.hpp"

namespace psphunt {

class Commit;
class RunMerge;
class RecordTable;
struct StoreState;

// Each save writes the records of the main file anew. Beyond so many, an unfinished store hands them to a run.
inline constexpr u64 kMostOwnRecords = 1 << 16;

// The one writer of a store. A save writes new files and then renames the main one over the old, so a kill or a failed
// save leaves the state before it whole. Like all of this folder, it is for one thread at a time.
class StoreWriter {
 public:
  // Takes the lock and checks what is there; the store itself is not created or changed. Throws InputError if the place
  // is unwritable, has a writer, or holds a file that is no store; or DamagedStore. It warns if there are no locks,
  // or if the folder has another store's runs.
  explicit StoreWriter(const std::filesystem::path& path, const std::function<void(std::string_view)>& warn = {},
                       u64 most_own_records = kMostOwnRecords);
  ~StoreWriter();

  // As last saved, valid until the next save; null if there is no store yet.
  [[nodiscard]] const Ledger* ledger() const;
  // Of the finds saved.
  [[nodiscard]] u64 count() const;

  // Replaces the ledger, and adds the finds, which may be in any order and repeat each other or saved ones. Saved
  // records are not written again, unless the ledger is complete: that store is one file. Throws InputError if the
  // store holds another criterion or keeps something else, and std::runtime_error if the write fails, or if another
  // writer has saved since this one last read or wrote the store. So do the functions below.
  void save(const Ledger& ledger, std::vector<Pseudoprime> new_finds);
  // Makes the store one file with this ledger, and with these records in place of all the saved ones.
  void replace(const Ledger& ledger, const RecordStream& records);
  // As replace(), with those of the saved records whose n is wanted.
  void keep_only(const Ledger& ledger, const std::function<bool(u128)>& is_wanted);

  // A short step in joining the runs that saves leave, for the time between them. Gives whether there may be more.
  bool tidy();
  // Makes the store one file, though it be unfinished.
  void join_runs();

 private:
  // Runs the action, and words its failure.
  void saving(const std::function<void()>& action);
  void require_same_question(const Ledger& ledger) const;
  void save_in_one_file(const Ledger& ledger, const std::vector<std::shared_ptr<const RecordTable>>& saved,
                        const RecordStream& more);
  void save_beside_runs(const Ledger& ledger, std::vector<Pseudoprime> new_finds);
  void publish(Commit& commit);

  std::filesystem::path path_;
  RunFolder folder_;
  WriterLock lock_;
  u64 most_own_records_;
  std::unique_ptr<const StoreState> saved_;
  // A store that has runs in this folder may be a later copy of this one, and then has this one's runs too.
  std::vector<std::string> spared_runs_;
  std::unique_ptr<RunMerge> merge_;  // under way
};

struct Footprint {
  double file_bytes = 0;    // of the finished store
  double writer_bytes = 0;  // of memory, to keep its ledger and to save
};

// An estimate for the store of a search, from the sizes of real ones.
Footprint footprint_of(const Job& job, Keep keep, u64 units, double records, double factors_per_record);

}  // namespace psphunt
