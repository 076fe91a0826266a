// One sealed file of a store, be it the main file or a run: open for reading, or being written.
#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "psphunt/requests.hpp"
#include "store/posix_files.hpp"
#include "store/record_table.hpp"
#include "store/seal.hpp"

namespace psphunt {

using Tables = std::vector<std::shared_ptr<const RecordTable>>;

u64 size_of(const Tables& tables);
// Each n once.
RecordStream records_in(const Tables& tables, Range range = {0, kMaxU128});

// One sealed file of a store, open for reading: its main file, or a run. It never changes once written.
class StoreFile {
 public:
  // Both throw InputError for a foreign file, DamagedStore for a broken seal, and std::system_error. A missing seal is
  // for the caller to judge.
  static StoreFile open(const std::filesystem::path& path, Checking when);
  // Reads a small file into memory, so that a save on another host cannot make its handle stale.
  static StoreFile load_or_open(const std::filesystem::path& path, Checking when);

  // Checks what it reads against the seal's block sums. `path` is for messages.
  StoreFile(Descriptor file, Seal seal, const std::filesystem::path& path);

  // Empty if the file has no seal.
  [[nodiscard]] const std::string& seal() const { return seal_; }
  [[nodiscard]] const h5::Group& root() const { return root_; }
  // At least one, and no n is in two. Each call opens them anew.
  [[nodiscard]] Tables open_tables() const;

 private:
  StoreFile(std::string seal, h5::Group root) : seal_(std::move(seal)), root_(std::move(root)) {}

  std::string seal_;
  h5::Group root_;
};

// A file of a store while it is written, as a draft and in constant memory. It throws what Draft does.
class NewFile {
 public:
  // With Keep::counts it has no table of records at all, since other programs would take an empty one for an answer.
  explicit NewFile(const std::filesystem::path& path, Keep keep = Keep::records);

  // All of these are for before finish(). Whatever is opened in the root must be closed by then.
  [[nodiscard]] const h5::Group& root() const { return root_; }
  // Throws as soon as a write has failed.
  void add(const Pseudoprime& record);
  // Adds all of both, each n once, to a file without records. The tables must share no n with each other.
  void fill(const Tables& tables, RecordStream more);
  [[nodiscard]] u64 count() const { return table_ ? table_->count() : 0; }

  // Seals the file, and opens it for reading. It gets its name only from the draft's publish().
  StoreFile finish();
  [[nodiscard]] const Draft& draft() const { return draft_; }

 private:
  class Output;

  Draft draft_;
  std::shared_ptr<Output> output_;
  h5::Group root_;
  std::unique_ptr<RecordTable::Writer> table_;
};

}  // namespace psphunt
