#pragma once

#include <filesystem>
#include <string_view>

namespace psphunt::cli {

// Where --output sends a finished text: a file, or standard output for "-".
class OutputFile {
 public:
  // Changes nothing yet. Throws InputError if the file cannot be written, or if it is a store.
  explicit OutputFile(std::filesystem::path path);

  void write(std::string_view text) const;

 private:
  std::filesystem::path path_;
};

}  // namespace psphunt::cli
