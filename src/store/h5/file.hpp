#pragma once

#include <filesystem>
#include <functional>

#include "store/h5/group.hpp"

namespace psphunt::h5 {

// The root group; the file stays open while anything in it is. Throws DamagedStore.
Group open_file(const std::filesystem::path& path);

// Makes a file in memory: `fill` writes into its root group, and then `take` gets its bytes. HDF5 itself must not
// write to the disk, since it crashes after a write that fails. The path only names the file, and must not exist.
void build_file(const std::filesystem::path& path, const std::function<void(const Group&)>& fill,
                const std::function<void(std::string_view)>& take);

}  // namespace psphunt::h5
