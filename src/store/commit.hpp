// How a store passes from one state to the next, and how the next writer clears up after a passage that was cut short.
#pragma once

#include <optional>

#include "store/run_folder.hpp"
#include "store/store_file.hpp"
#include "store/store_state.hpp"

namespace psphunt {

// The passage of a store from one state to the next, which takes effect at once or not at all. It holds the store's
// draft throughout, and a run gets its name only meanwhile. So a second writer that removes the draft can then tell the
// runs that count from those that never will.
class Commit {
 public:
  // `earlier` is what this writer last read or wrote, or null. Throws SecondWriter if the store has changed since, and
  // DamagedStore for an impossible ledger.
  Commit(const std::filesystem::path& store, const StoreState* earlier, Ledger ledger);

  // The ledger's entries are in the order of their ids.
  [[nodiscard]] const Ledger& ledger() const { return ledger_; }
  // The new state has only the records and the runs that it is given.
  [[nodiscard]] NewFile& main_file() { return main_; }
  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }

  void keep_run(const Run& run);
  // Finishes the file, which must lie in the RunFolder and live until publish().
  void add_run(NewFile& file);
  // Makes a run of the earlier main file, without copying it. Gives false if the file system has no hard links.
  bool link_earlier_file();

  // Afterwards it removes the runs that were not kept, except for the spared ones.
  StoreState publish(const std::vector<std::string>& spared);

 private:
  void require_unchanged() const;

  std::filesystem::path store_;
  RunFolder folder_;
  const StoreState* earlier_;
  Ledger ledger_;
  NewFile main_;
  std::vector<Run> runs_;
  std::optional<Draft> linked_file_;
  std::vector<const Draft*> new_runs_;
};

// What earlier writers have left beside a store, and which of it is provably their debris.
class Leftovers {
 public:
  // Lists the files of the RunFolder, and then takes the store's draft away. From then on no other writer can come to
  // list one of these runs, so the store is to be read afterwards. See Commit.
  explicit Leftovers(const std::filesystem::path& store);

  // Removes the drafts, the notes, and each run that a commit added and never published, or that the saved state has
  // dropped. Gives the other runs that the state does not list. `saved` is null if there is no store.
  [[nodiscard]] std::vector<std::string> remove_debris(const StoreState* saved) const;

 private:
  RunFolder folder_;
  std::vector<std::string> runs_;
  std::vector<std::string> notes_;
  std::vector<std::string> drafts_;
};

}  // namespace psphunt
