#include "cli/output_file.hpp"

#include <fstream>
#include <iostream>
#include <system_error>

#include "psphunt/types.hpp"
#include "store/seal.hpp"

namespace psphunt::cli {

OutputFile::OutputFile(std::filesystem::path path) : path_(std::move(path)) {
  namespace fs = std::filesystem;
  if (path_ == "-") return;
  const auto refuse = [&](const std::string& why) { throw InputError("cannot write " + path_.string() + ": " + why); };
  std::error_code ignored;
  if (!path_.has_filename() || fs::is_directory(path_, ignored)) refuse("it is not the name of a file");
  const bool exists = fs::exists(path_, ignored);
  const fs::path changed = exists ? path_ : fs::absolute(path_).parent_path() / ".";
  if (::access(changed.c_str(), W_OK) != 0) refuse(std::generic_category().message(errno));
  if (fs::is_regular_file(path_, ignored) && fs::file_size(path_) > 0 &&
      check_seal(Descriptor(path_, O_RDONLY)) != SealState::not_hdf5) {
    refuse("it is an HDF5 file, which would be lost");
  }
}

void OutputFile::write(std::string_view text) const {
  if (path_ == "-") {
    std::cout << text;
    return;
  }
  std::ofstream file(path_, std::ios::binary);
  file << text;
  file.close();
  if (!file) throw std::system_error(errno, std::generic_category(), "cannot write " + path_.string());
}

}  // namespace psphunt::cli
