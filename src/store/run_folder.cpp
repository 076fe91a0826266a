// A run is named by 16 random hexadecimal digits and .h5; its draft and its notes add an ending to that name.
#include "store/run_folder.hpp"

#include <fmt/format.h>

#include <optional>
#include <random>

#include "store/posix_files.hpp"
#include "store/seal.hpp"

namespace psphunt {
namespace {

constexpr std::size_t kRunNameDigits = 16;
constexpr std::string_view kRunEnding = ".h5";
constexpr std::string_view kAdded = ".added-";
constexpr std::string_view kDropped = ".dropped-";

// What follows the name of a run, with which this name must begin.
std::optional<std::string_view> after_run_name(std::string_view name) {
  if (name.find_first_not_of("0123456789abcdef") != kRunNameDigits) return std::nullopt;
  name.remove_prefix(kRunNameDigits);
  return name.starts_with(kRunEnding) ? std::optional(name.substr(kRunEnding.size())) : std::nullopt;
}

bool is_note_name(std::string_view name) {
  const std::string_view ending = after_run_name(name).value_or("");
  return ending.starts_with(kAdded) || ending.starts_with(kDropped);
}

}  // namespace

bool RunFolder::is_run_name(std::string_view name) { return after_run_name(name) == ""; }

bool RunFolder::is_draft_name(std::string_view name) { return after_run_name(name) == Draft::kEnding; }

std::string RunFolder::note_for(const std::string& run, Change change, std::string_view seal) {
  return fmt::format("{}{}{}", run, change == Change::added ? kAdded : kDropped, sum_in(seal));
}

void RunFolder::write_note(const std::string& note) const {
  require_success(Descriptor(path_ / note, O_WRONLY | O_CREAT).is_open());
}

std::vector<std::string> RunFolder::names() const {
  std::vector<std::string> names;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(path_, absent)) {
    const std::string name = entry.path().filename();
    if (is_run_name(name) || is_draft_name(name) || is_note_name(name)) names.push_back(name);
  }
  return names;
}

std::filesystem::path RunFolder::path_for_new_run() const {
  if (std::filesystem::create_directory(path_)) sync_folder_of(path_);
  std::random_device random;
  return path_ / fmt::format("{:08x}{:08x}{}", random(), random(), kRunEnding);
}

void RunFolder::remove(const std::vector<std::string>& names) const {
  for (const std::string& name : names) ::unlink((path_ / name).c_str());
  ::rmdir(path_.c_str());
}

}  // namespace psphunt
