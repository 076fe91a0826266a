#pragma once

#include <filesystem>

#include "store/descriptor.hpp"

namespace psphunt {

// STORE.saving, the next state of a store until it is renamed; or likewise a new run. Only one writer at a time can
// create it, on any file system. So it also keeps two saves apart where the lock has failed to keep out a second
// writer.
class Draft {
 public:
  static constexpr std::string_view kEnding = ".saving";
  static std::filesystem::path path_for(std::filesystem::path target) { return target += kEnding; }

  // Creates it empty. Throws SecondWriter if there is one already, else std::system_error.
  explicit Draft(const std::filesystem::path& target);
  // Makes it a hard link to the original. Throws std::system_error.
  Draft(const std::filesystem::path& target, const std::filesystem::path& original);
  // Removes it, unless it has been published.
  ~Draft();
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  [[nodiscard]] const std::filesystem::path& target() const { return target_; }
  [[nodiscard]] const Descriptor& file() const { return file_; }

  // Whether its name still leads to it. A writer that starts takes any draft for a killed run's, and removes it.
  [[nodiscard]] bool is_in_place() const { return file_.is_at(path_); }

  // Renames it to its target, with the permissions of the store if that exists. Throws SecondWriter if it is no longer
  // in place, else std::system_error.
  void publish(const std::filesystem::path& store) const;

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
  Descriptor file_;
};

}  // namespace psphunt
