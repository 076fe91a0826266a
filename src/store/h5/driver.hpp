// HDF5 files, and a driver for them that leaves the disk to us: so that each byte can be checked before HDF5 parses it,
// and so that HDF5 never sees a write fail, after which it cannot close the file and may crash.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string_view>

#include "store/h5/group.hpp"

namespace psphunt::h5 {

// The bytes of one file.
class Storage {
 public:
  virtual ~Storage() = default;

  [[nodiscard]] virtual u64 size() const = 0;
  // Of bytes within the size. What it throws comes out of the `reading` or `writing` around the HDF5 call.
  virtual void read(u64 offset, std::span<char> bytes) const = 0;
  // These two hide a failure from HDF5.
  virtual void write(u64 /*offset*/, std::string_view /*bytes*/) noexcept {}
  virtual void resize(u64 /*size*/) noexcept {}
};

// These three give the root group. A file stays open while anything in it is, and shares its storage until then.
// The first two throw as `reading` does.
Group load_file(const std::filesystem::path& path);
Group open_file(const std::shared_ptr<Storage>& storage);

// In an empty storage, whose bytes are whole once the file has closed. HDF5 reads none of them back.
Group create_file(const std::shared_ptr<Storage>& storage);

}  // namespace psphunt::h5
