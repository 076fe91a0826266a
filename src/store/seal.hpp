// A checksum of the whole file, in 16 bytes after the end of the HDF5 data, where HDF5 does not look. It is checked
// before HDF5 sees the file, since that library may crash or hang on damaged bytes, and checks only those it reads.
#pragma once

#include <cstdint>
#include <string_view>

#include "store/descriptor.hpp"

namespace psphunt {

enum class SealState : std::uint8_t {
  whole,
  broken,
  absent,    // an HDF5 file, or the start of one
  not_hdf5,  // and no seal either
};

// Writes a new file, and waits until the disk has it. Both throw std::system_error.
void write_sealed(const std::filesystem::path& path, std::string_view bytes);
SealState check_seal(const Descriptor& file);

}  // namespace psphunt
