// What a store needs of the file system, NFS and GPFS included: open files, drafts that replace a file at once, and the
// lock of its one writer.
#pragma once

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <thread>
#include <utility>

#include "psphunt/types.hpp"

namespace psphunt {

// Throws std::system_error with errno if a system call has failed.
void require_success(bool succeeded);

// The name to which the links at the end of the path lead, though there be no such file.
std::filesystem::path without_links(std::filesystem::path path);

// Keeps a power cut from undoing the last changes to the folder's names, where the file system can sync a folder.
void sync_folder_of(const std::filesystem::path& path);

// An open POSIX file. If it could not be opened, errno says why.
class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int number) : number_(number) {}
  // O_NONBLOCK keeps a named pipe from hanging the call.
  Descriptor(const std::filesystem::path& path, int flags)
      : number_(::open(path.c_str(), flags | O_CLOEXEC | O_NONBLOCK, 0666)) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (is_open()) ::close(number_);
  }

  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  [[nodiscard]] int number() const { return number_; }

  // Whether the path still leads to this file.
  [[nodiscard]] bool is_at(const std::filesystem::path& path) const {
    struct stat mine {};
    struct stat named {};
    return ::fstat(number_, &mine) == 0 && ::stat(path.c_str(), &named) == 0 && mine.st_dev == named.st_dev &&
           mine.st_ino == named.st_ino;
  }

  // These throw std::system_error.
  [[nodiscard]] Descriptor duplicate() const;
  [[nodiscard]] u64 length() const;
  [[nodiscard]] std::string read(u64 offset, u64 count) const;
  void write(u64 offset, std::string_view bytes) const;

 private:
  int number_ = -1;
};

// On NFS, an open file goes stale when another host renames a new one over it, as each save does. `read` must open
// the file by its name, so that a repeat gets the new one.
template <class Read>
auto retrying_stale_handles(const Read& read) {
  constexpr int kMostRepeats = 10;
  for (int repeat = 0;; ++repeat) {
    try {
      return read();
    } catch (const std::system_error& error) {
      if (error.code().value() != ESTALE || repeat == kMostRepeats) throw;
    }
    std::this_thread::sleep_for(repeat * std::chrono::milliseconds(20));
  }
}

// STORE.saving, the next state of a store until it is renamed; or likewise a new run. Only one writer at a time can
// create it, on any file system. So it also keeps two saves apart where the lock has failed to keep out a second
// writer.
class Draft {
 public:
  static constexpr std::string_view kEnding = ".saving";
  static std::filesystem::path path_for(std::filesystem::path target) { return target += kEnding; }

  // Creates an empty draft. Throws SecondWriter if there is one already, else std::system_error.
  explicit Draft(const std::filesystem::path& target);
  // Makes the draft a hard link to the original. Throws std::system_error.
  Draft(const std::filesystem::path& target, const std::filesystem::path& original);
  // Removes the draft, unless it has been published.
  ~Draft();
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  [[nodiscard]] const std::filesystem::path& target() const { return target_; }
  [[nodiscard]] const Descriptor& file() const { return file_; }

  // Whether the draft still has its name. A writer that starts takes any draft for a killed writer's, and removes it.
  [[nodiscard]] bool is_in_place() const { return file_.is_at(path_); }

  // Renames the draft to its target, with the permissions of the store if that exists. Throws SecondWriter if the
  // draft is no longer in place, else std::system_error.
  void publish(const std::filesystem::path& store) const;

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
  Descriptor file_;
};

// The right to write a store: the kernel's lock on STORE.lock, which ends with its process however that dies. The
// store itself cannot carry the lock, since each save makes it a new file.
class WriterLock {
 public:
  // Throws InputError if another writer has the lock, or if the folder is unwritable.
  explicit WriterLock(const std::filesystem::path& store);
  ~WriterLock();
  WriterLock(const WriterLock&) = delete;
  WriterLock& operator=(const WriterLock&) = delete;

  // Set if the file system has no locks, so that a second writer may not be kept out.
  [[nodiscard]] std::error_code failure() const { return failure_; }

 private:
  std::filesystem::path path_;
  Descriptor file_;
  std::error_code failure_;
};

}  // namespace psphunt
