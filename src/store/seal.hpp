// The checksums that follow the HDF5 data, where HDF5 does not look. They are checked before HDF5 sees a byte, since
// that library may crash or hang on damaged ones. The seal, in the last 16 bytes, covers the whole file. A large file
// also has a sum for each block, so that it can be checked as it is read.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "arith/integer.hpp"
#include "store/posix_files.hpp"

namespace psphunt {

// The CRC-32 of some earlier bytes, whose own is `crc`, followed by these.
u32 add_to_crc(u32 crc, std::string_view bytes);

enum class SealState : std::uint8_t {
  whole,
  broken,
  absent,    // an HDF5 file, or the start of one
  not_hdf5,  // and no seal either
};

enum class Checking : std::uint8_t { at_once, as_read };

struct Seal {
  static constexpr u64 kBlockBytes = 1 << 15;

  SealState state = SealState::absent;
  std::string text = {};  // tells one state of a store from another
  u64 data_bytes = 0;
  // The CRC from the start of the file to the end of each block of the data; none if there is no seal.
  std::vector<u32> block_sums = {};
};

// The digits with which a seal's text ends.
std::string_view sum_in(std::string_view seal);

// These throw std::system_error.

// Appends the seal, and waits until the disk has the file.
Seal write_seal(const Descriptor& file);
// The bytes in the place of the seal's text. Empty for an empty or missing file.
std::string read_seal(const std::filesystem::path& path);
// A file without block sums is always checked at once.
Seal check_seal(const Descriptor& file, Checking when);

}  // namespace psphunt
