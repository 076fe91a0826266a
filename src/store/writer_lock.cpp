#include "store/writer_lock.hpp"

#include "psphunt/types.hpp"

namespace psphunt {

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
