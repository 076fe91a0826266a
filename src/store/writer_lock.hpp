#pragma once

#include <filesystem>

#include "store/descriptor.hpp"

namespace psphunt {

// The right to write a store: the kernel's lock on STORE.lock, which ends with its process however that dies. The
// store itself cannot carry the lock, since each save makes it a new file.
class WriterLock {
 public:
  // Throws InputError if another writer has it, or if the folder is unwritable.
  explicit WriterLock(const std::filesystem::path& store);
  ~WriterLock();
  WriterLock(const WriterLock&) = delete;
  WriterLock& operator=(const WriterLock&) = delete;

 private:
  std::filesystem::path path_;
  Descriptor file_;
};

}  // namespace psphunt
