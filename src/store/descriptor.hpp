#pragma once

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include "psphunt/types.hpp"

namespace psphunt {

// Else throws std::system_error with errno.
void require_success(bool succeeded);

// The name to which the links at the end of the path lead, though there be no such file.
std::filesystem::path without_links(std::filesystem::path path);

// Not every file system can. Without it a power cut may undo the last changes to the folder's names.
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

}  // namespace psphunt
