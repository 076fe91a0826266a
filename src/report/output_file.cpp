// Refusing an output that would replace a store or an input, and writing one whole or not at all.
#include "report/output_file.hpp"

#include <fmt/format.h>

#include <fstream>
#include <iostream>
#include <random>
#include <system_error>

#include "psphunt/types.hpp"
#include "store/seal.hpp"

namespace psphunt {
namespace {

// A device, a pipe or a link must be written through, and not replaced.
bool is_replaceable(const std::filesystem::path& path) {
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::symlink_status(path, ignored);
  return !exists(status) || is_regular_file(status);
}

// Where a write would go, also through a link to a file that is not there yet.
std::filesystem::path final_path(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::weakly_canonical(std::filesystem::absolute(without_links(path), ignored), ignored);
}

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  std::error_code absent;
  return std::filesystem::equivalent(a, b, absent) || final_path(a) == final_path(b);
}

}  // namespace

void write_results(std::string_view text) {
  if (std::cout << text << std::flush) return;
  throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
}

OutputFile::OutputFile(std::filesystem::path path, const std::vector<std::string>& other_files)
    : path_(std::move(path)) {
  namespace fs = std::filesystem;
  if (path_ == "-") return;
  const auto refuse = [&](const std::string& why) { throw InputError("cannot write " + path_.string() + ": " + why); };
  std::error_code ignored;
  if (!path_.has_filename() || fs::is_directory(path_, ignored)) refuse("it is not the name of a file");
  const fs::path folder = fs::absolute(path_).parent_path() / ".";
  if ((::access(path_.c_str(), W_OK) != 0 && errno != ENOENT) ||
      (is_replaceable(path_) && ::access(folder.c_str(), W_OK) != 0)) {
    refuse(std::generic_category().message(errno));
  }
  for (const std::string& other : other_files) {
    if (is_same_file(path_, other)) refuse("the command also uses it, as " + other + ", which would be lost");
  }
  if (fs::is_regular_file(path_, ignored) && fs::file_size(path_) > 0 &&
      check_seal(Descriptor(path_, O_RDONLY), Checking::as_read).state != SealState::not_hdf5) {
    refuse("it is an HDF5 file, which would be lost");
  }
}

void OutputFile::write(std::string_view text) const {
  if (path_ == "-") {
    write_results(text);
    return;
  }
  // Half a page could pass for a whole one, so the file gets its name only when it is all written.
  const bool has_draft = is_replaceable(path_);
  // The draft's name is random, so that it is no file of the user's.
  std::random_device random;
  const std::string written =
      path_.string() + (has_draft ? fmt::format(".{:08x}{:08x}.saving", random(), random()) : "");
  std::ofstream file(written, std::ios::binary);
  file << text;
  file.close();
  if (file && (!has_draft || ::rename(written.c_str(), path_.c_str()) == 0)) return;
  const int cause = errno;
  if (has_draft) ::unlink(written.c_str());
  throw std::system_error(cause, std::generic_category(), "cannot write " + path_.string());
}

}  // namespace psphunt
