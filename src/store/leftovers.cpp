#include "store/leftovers.hpp"

#include <algorithm>
#include <functional>

#include "store/draft.hpp"

namespace psphunt {

Leftovers::Leftovers(const std::filesystem::path& store) : folder_(store) {
  for (const std::string& name : folder_.names()) {
    (RunFolder::is_run_name(name) ? runs_ : RunFolder::is_draft_name(name) ? drafts_ : notes_).push_back(name);
  }
  const std::filesystem::path draft = Draft::path_for(store);
  if (!notes_.empty()) {
    // A draft in the folder proves that its state was never published, also to the next writer if this one is killed.
    const std::filesystem::path aside = Draft::path_for(folder_.path_for_new_run());
    if (::rename(draft.c_str(), aside.c_str()) == 0) drafts_.push_back(aside.filename());
  }
  ::unlink(draft.c_str());
}

std::vector<std::string> Leftovers::remove_debris(const StoreState* saved) const {
  using enum RunFolder::Change;
  std::vector<std::string> unpublished_seals;
  for (const std::string& draft : drafts_) unpublished_seals.push_back(read_seal(folder_.path() / draft));

  std::vector<std::string> debris;
  std::vector<std::string> strangers;
  for (const std::string& run : runs_) {
    if (saved != nullptr && std::ranges::count(saved->runs, run, &Run::name) > 0) continue;
    const auto is_noted = [&](RunFolder::Change change, const std::string& seal) {
      return std::ranges::count(notes_, RunFolder::note_for(run, change, seal)) > 0;
    };
    const bool is_debris = (saved != nullptr && is_noted(dropped, saved->file.seal())) ||
                           std::ranges::any_of(unpublished_seals, std::bind_front(is_noted, added));
    (is_debris ? debris : strangers).push_back(run);
  }
  // The proofs go last.
  debris.insert(debris.end(), notes_.begin(), notes_.end());
  debris.insert(debris.end(), drafts_.begin(), drafts_.end());
  folder_.remove(debris);
  return strangers;
}

}  // namespace psphunt
