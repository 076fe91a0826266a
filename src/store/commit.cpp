// A commit leaves notes before it renames any file. Only those notes prove to a later writer that a run is debris.
#include "store/commit.hpp"

#include <algorithm>
#include <functional>

#include "store/layout.hpp"
#include "store/posix_files.hpp"

namespace psphunt {

Commit::Commit(const std::filesystem::path& store, const StoreState* earlier, Ledger ledger)
    : store_(store), folder_(store), earlier_(earlier), ledger_(std::move(ledger)), main_(store, ledger_.keep) {
  const auto id_of = [](const LedgerEntry& entry) { return entry.unit.id; };
  for (Segment& segment : ledger_.segments) std::ranges::sort(segment.finished, {}, id_of);
  check_ledger(ledger_);
  // publish() checks this too, but on NFS the tables of a file that was replaced can no longer be read.
  require_unchanged();
}

void Commit::keep_run(const Run& run) {
  const std::filesystem::path path = folder_.path() / run.name;
  if (!std::filesystem::exists(path)) throw DamagedStore("its run " + path.string() + " has been removed");
  runs_.push_back(run);
}

void Commit::add_run(NewFile& file) {
  const StoreFile written = file.finish();
  runs_.push_back({file.draft().target().filename().string(), written.seal(), written.open_tables()});
  new_runs_.push_back(&file.draft());
}

bool Commit::link_earlier_file() {
  const std::filesystem::path path = folder_.path_for_new_run();
  try {
    new_runs_.push_back(&linked_file_.emplace(path, store_));
  } catch (const std::system_error&) {
    return false;
  }
  runs_.push_back({path.filename().string(), earlier_->file.seal(), earlier_->own_tables});
  return true;
}

StoreState Commit::publish(const std::vector<std::string>& spared) {
  write_state(main_.root(), ledger_, runs_, main_.count(), earlier_);
  StoreFile file = main_.finish();
  Tables tables = own_tables_of(file, ledger_);
  std::vector<std::string> added;
  for (const Draft* run : new_runs_) added.push_back(run->target().filename());
  std::vector<std::string> dropped;
  if (earlier_ != nullptr) {
    for (const Run& run : earlier_->runs) {
      if (std::ranges::count(runs_, run.name, &Run::name) + std::ranges::count(spared, run.name) == 0)
        dropped.push_back(run.name);
    }
  }
  std::vector<std::string> notes;
  for (const std::string& run : added) notes.push_back(RunFolder::note_for(run, RunFolder::Change::added, file.seal()));
  for (const std::string& run : dropped)
    notes.push_back(RunFolder::note_for(run, RunFolder::Change::dropped, file.seal()));
  const auto remove_with_notes = [&](std::vector<std::string> names) {
    names.insert(names.end(), notes.begin(), notes.end());
    if (!names.empty()) folder_.remove(names);
  };

  try {
    for (const std::string& note : notes) folder_.write_note(note);
    for (const Draft* run : new_runs_) run->publish(store_);
    require_unchanged();
    main_.draft().publish(store_);
  } catch (...) {
    // On NFS a rename may report a failure, and yet have taken place.
    if (main_.draft().is_in_place()) remove_with_notes(added);
    throw;
  }
  remove_with_notes(dropped);
  return {std::move(file), kFormatVersion, std::move(ledger_), std::move(tables), std::move(runs_)};
}

void Commit::require_unchanged() const {
  // A store that was removed meanwhile holds nothing to lose.
  const std::string seal = read_seal(store_);
  if (!seal.empty() && (earlier_ == nullptr || seal != earlier_->file.seal())) throw SecondWriter();
}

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
  // The notes and drafts prove what is debris, so they go last, in case of a kill.
  debris.insert(debris.end(), notes_.begin(), notes_.end());
  debris.insert(debris.end(), drafts_.begin(), drafts_.end());
  folder_.remove(debris);
  return strangers;
}

}  // namespace psphunt
