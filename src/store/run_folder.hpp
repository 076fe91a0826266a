// The folder beside a store, and the names of the runs, drafts and notes in it.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "psphunt/types.hpp"

namespace psphunt {

// STORE.runs, where a large unfinished store keeps most of its records. A run is a file of ascending records with a
// random name, which no other run ever has. It counts only while the store's main file lists it.
//
// A run that is not listed may belong to another store that once had this name. So a commit first leaves a *note* for
// each run that it adds or drops, and only such a note makes a run debris.
class RunFolder {
 public:
  enum class Change : std::uint8_t { added, dropped };

  // `store` must not be a symbolic link.
  explicit RunFolder(const std::filesystem::path& store) : path_(store.string() + ".runs") {}

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  // Of the runs, their drafts and their notes, and of no file that psphunt did not name.
  [[nodiscard]] std::vector<std::string> names() const;

  // Makes the folder if need be. Throws std::system_error.
  [[nodiscard]] std::filesystem::path path_for_new_run() const;
  // Removes the files in this order, and then the folder, if that leaves it empty. What cannot be removed is left to
  // the next writer.
  void remove(const std::vector<std::string>& names) const;

  // The empty file which says that the state with this seal is the first to have the run, or the first to lack it.
  static std::string note_for(const std::string& run, Change change, std::string_view seal);
  // Throws std::system_error.
  void write_note(const std::string& note) const;

  static bool is_run_name(std::string_view name);
  static bool is_draft_name(std::string_view name);

 private:
  std::filesystem::path path_;
};

}  // namespace psphunt
