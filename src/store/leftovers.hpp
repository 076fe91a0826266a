// What earlier writers have left beside a store, and which of it is provably their debris.
#pragma once

#include "store/run_folder.hpp"
#include "store/store_state.hpp"

namespace psphunt {

class Leftovers {
 public:
  // Lists them, and then takes the store's draft away. From then on no other writer can come to list one of these runs,
  // so the store is to be read afterwards. See Commit.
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
