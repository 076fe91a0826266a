// Where results go: standard output, or a file that no other file is lost to.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace psphunt {

// Writes to standard output at once, and throws if that fails. It is for results that may have no end.
void write_results(std::string_view text);

// Where --output sends a finished text: a file, or standard output for "-".
class OutputFile {
 public:
  // Changes nothing yet. Throws InputError if the file cannot be written, if it is a store, or if it is one of the
  // command's other files, by any path. Those need not exist yet.
  explicit OutputFile(std::filesystem::path path, const std::vector<std::string>& other_files = {});

  void write(std::string_view text) const;

 private:
  std::filesystem::path path_;
};

}  // namespace psphunt
