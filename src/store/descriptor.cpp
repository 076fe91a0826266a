#include "store/descriptor.hpp"

#include <system_error>

namespace psphunt {

void require_success(bool succeeded) {
  if (!succeeded) throw std::system_error(errno, std::generic_category());
}

Descriptor Descriptor::duplicate() const {
  Descriptor copy(::fcntl(number_, F_DUPFD_CLOEXEC, 0));
  require_success(copy.is_open());
  return copy;
}

u64 Descriptor::length() const {
  const off_t end = ::lseek(number_, 0, SEEK_END);
  require_success(end >= 0);
  return static_cast<u64>(end);
}

std::string Descriptor::read(u64 offset, u64 count) const {
  std::string bytes(count, '\0');
  for (u64 done = 0; done < count;) {
    const ssize_t got = ::pread(number_, &bytes[done], count - done, static_cast<off_t>(offset + done));
    if (got <= 0) throw std::system_error(got == 0 ? EIO : errno, std::generic_category());
    done += static_cast<u64>(got);
  }
  return bytes;
}

void Descriptor::write(u64 offset, std::string_view bytes) const {
  for (u64 done = 0; done < bytes.size();) {
    const ssize_t put = ::pwrite(number_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    require_success(put >= 0 || errno == EINTR);
    if (put > 0) done += static_cast<u64>(put);
  }
}

std::filesystem::path without_links(std::filesystem::path path) {
  constexpr int kMostLinks = 40;
  std::error_code ignored;
  for (int i = 0; i < kMostLinks && std::filesystem::is_symlink(path, ignored); ++i) {
    path = path.parent_path() / std::filesystem::read_symlink(path, ignored);
  }
  return path;
}

void sync_folder_of(const std::filesystem::path& path) {
  ::fsync(Descriptor(std::filesystem::absolute(path).parent_path(), O_RDONLY | O_DIRECTORY).number());
}

}  // namespace psphunt
