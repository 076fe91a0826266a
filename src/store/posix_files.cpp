// The POSIX calls behind descriptors, drafts and the writer's lock.
#include "store/posix_files.hpp"

#include "store/errors.hpp"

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
  constexpr int kMostLinks = 40;  // Linux follows no more
  std::error_code ignored;
  for (int i = 0; i < kMostLinks && std::filesystem::is_symlink(path, ignored); ++i) {
    path = path.parent_path() / std::filesystem::read_symlink(path, ignored);
  }
  return path;
}

void sync_folder_of(const std::filesystem::path& path) {
  ::fsync(Descriptor(std::filesystem::absolute(path).parent_path(), O_RDONLY | O_DIRECTORY).number());
}

Draft::Draft(const std::filesystem::path& target)
    : target_(target), path_(path_for(target)), file_(path_, O_RDWR | O_CREAT | O_EXCL) {
  if (!file_.is_open() && errno == EEXIST) throw SecondWriter();
  require_success(file_.is_open());
}

Draft::Draft(const std::filesystem::path& target, const std::filesystem::path& original)
    : target_(target), path_(path_for(target)) {
  std::filesystem::create_hard_link(original, path_);
  file_ = Descriptor(path_, O_RDONLY);
  require_success(file_.is_open());
}

Draft::~Draft() {
  if (is_in_place()) ::unlink(path_.c_str());
}

void Draft::publish(const std::filesystem::path& store) const {
  if (struct stat old{}; ::stat(store.c_str(), &old) == 0) ::fchmod(file_.number(), old.st_mode & 0777);
  if (!is_in_place()) throw SecondWriter();
  const bool is_renamed = ::rename(path_.c_str(), target_.c_str()) == 0;
  if (!is_renamed && errno == ENOENT) throw SecondWriter();
  require_success(is_renamed);
  sync_folder_of(target_);
}

WriterLock::WriterLock(const std::filesystem::path& store) : path_(store.string() + ".lock") {
  // The last holder removes the file, perhaps between our opening and our locking it.
  while (!file_.is_open() || !file_.is_at(path_)) {
    file_ = Descriptor(path_, O_RDWR | O_CREAT);
    if (!file_.is_open()) {
      throw InputError("cannot write the store " + store.string() + ": " + std::generic_category().message(errno));
    }
    // On GPFS, flock is local to a node, and only the lock of fcntl spans them all.
    struct flock whole_file {};
    whole_file.l_type = F_WRLCK;
    if (::fcntl(file_.number(), F_OFD_SETLK, &whole_file) == 0) continue;
    if (errno == EWOULDBLOCK || errno == EACCES) {
      throw InputError("another psphunt is writing the store " + store.string() +
                       "; wait for it, or use another store");
    }
    failure_ = {errno, std::generic_category()};
  }
}

WriterLock::~WriterLock() {
  // A file with contents is not psphunt's, though it has that name.
  if (std::error_code unknown; file_.is_at(path_) && std::filesystem::is_empty(path_, unknown)) ::unlink(path_.c_str());
}

}  // namespace psphunt
