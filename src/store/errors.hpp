// The ways in which reading or saving a store fails, told apart so that each gets its own words and exit code.
#pragma once

#include <cerrno>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <system_error>

#include "psphunt/store.hpp"

namespace psphunt {

// The file is, or was, a store, and cannot be trusted. A missing or foreign file is an InputError.
class DamagedStore : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A save has met the work of a writer that the lock did not keep out.
class SecondWriter : public std::runtime_error {
 public:
  SecondWriter() : std::runtime_error("another psphunt is writing it too, or has replaced it, so this one stops") {}
};

// Throws InputError if the path is at fault, and std::runtime_error if the system is.
[[noreturn]] inline void throw_unreadable(const std::filesystem::path& store, const std::system_error& error) {
  const std::string message = store.string() + ": cannot read the store: " + error.code().message();
  for (const int fault_of_path : {ENOENT, ENOTDIR, EACCES, EPERM, ELOOP, ENAMETOOLONG, ENXIO}) {
    if (error.code().value() == fault_of_path) throw InputError(message);
  }
  throw std::runtime_error(message);
}

inline void require_sound(bool holds, const char* fault) {
  if (!holds) throw DamagedStore(std::string("the store is damaged: ") + fault);
}

}  // namespace psphunt
