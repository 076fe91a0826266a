#pragma once

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <utility>

namespace psphunt {

// An open POSIX file. If it could not be opened, errno says why.
class Descriptor {
 public:
  Descriptor() = default;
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

 private:
  int number_ = -1;
};

}  // namespace psphunt
