#include "store/writer_lock.hpp"

#include <sys/file.h>

#include <system_error>

#include "psphunt/types.hpp"

namespace psphunt {

WriterLock::WriterLock(const std::filesystem::path& store) : path_(store.string() + ".lock") {
  const auto refuse = [&](const std::string& verb) {
    throw InputError("cannot " + verb + " the store " + store.string() + ": " + std::generic_category().message(errno));
  };
  // The last holder removes the file, perhaps between our opening and our locking it.
  while (!file_.is_open() || !file_.is_at(path_)) {
    file_ = Descriptor(path_, O_RDWR | O_CREAT);
    if (!file_.is_open()) refuse("write");
    if (::flock(file_.number(), LOCK_EX | LOCK_NB) == 0) continue;
    if (errno != EWOULDBLOCK) refuse("lock");
    throw InputError("another psphunt is writing the store " + store.string() + "; wait for it, or use another store");
  }
}

WriterLock::~WriterLock() { ::unlink(path_.c_str()); }

}  // namespace psphunt
