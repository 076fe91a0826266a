// Loaded by LD_PRELOAD, it makes a local disk behave like a cluster's file system. Variables choose the faults.
//
//   FAULTY_FCNTL                 A lock fails with this errno. With 0 it is granted, but locks nothing.
//   FAULTY_READ                  Reads of *.h5 files fail with this errno: FAULTY_READ_COUNT of them, after the first
//                                FAULTY_READ_AFTER. Each failure also creates the file "read-failed".
//   FAULTY_READ_SIGNAL           This signal comes during each read of such a file.
//   FAULTY_KILL_AFTER            The process is killed in place of a rename or an unlink, after so many of them.
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string>

namespace {

std::optional<int> setting(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? std::nullopt : std::optional(std::stoi(text));
}

int end_with(int error) {
  errno = error;
  return error == 0 ? 0 : -1;
}

void die_if_due() {
  static std::atomic<int> changes{0};
  if (changes++ == setting("FAULTY_KILL_AFTER")) kill(getpid(), SIGKILL);
}

bool is_store(int file) {
  std::error_code ignored;
  return std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(file), ignored).extension() == ".h5";
}

}  // namespace

// Each takes the place of the C library's function that its label names.
#pragma GCC visibility push(default)
int faulty_rename(const char* from, const char* to) asm("rename");
int faulty_unlink(const char* path) asm("unlink");
int faulty_fcntl(int file, int command, long argument) asm("fcntl");
ssize_t faulty_pread(int file, void* bytes, size_t count, off_t offset) asm("pread");
ssize_t faulty_pread64(int file, void* bytes, size_t count, off_t offset) asm("pread64");
#pragma GCC visibility pop

int faulty_rename(const char* from, const char* to) {
  die_if_due();
  return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int faulty_unlink(const char* path) {
  die_if_due();
  return unlinkat(AT_FDCWD, path, 0);
}

int faulty_fcntl(int file, int command, long argument) {
  const std::optional<int> error = command == F_OFD_SETLK ? setting("FAULTY_FCNTL") : std::nullopt;
  return error ? end_with(*error) : static_cast<int>(syscall(SYS_fcntl, file, command, argument));
}

ssize_t faulty_pread(int file, void* bytes, size_t count, off_t offset) {
  static std::atomic<int> reads{0};
  if (const auto number = setting("FAULTY_READ_SIGNAL"); number && is_store(file)) kill(getpid(), *number);
  if (const std::optional<int> error = setting("FAULTY_READ"); error && is_store(file)) {
    const int place = reads++ - setting("FAULTY_READ_AFTER").value_or(0);
    if (place >= 0 && place < setting("FAULTY_READ_COUNT").value_or(1)) {
      close(creat("read-failed", 0600));
      return end_with(*error);
    }
  }
  return syscall(SYS_pread64, file, bytes, count, offset);
}

ssize_t faulty_pread64(int file, void* bytes, size_t count, off_t offset) {
  return faulty_pread(file, bytes, count, offset);
}
