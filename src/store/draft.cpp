#include "store/draft.hpp"

#include <system_error>

#include "store/errors.hpp"

namespace psphunt {

Draft::Draft(const std::filesystem::path& target)
    : target_(target), path_(path_for(target)), file_(path_, O_RDWR | O_CREAT | O_EXCL) {
  if (file_.is_open()) return;
  if (errno == EEXIST) throw SecondWriter();
  throw std::system_error(errno, std::generic_category());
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
  if (::rename(path_.c_str(), target_.c_str()) != 0) {
    if (errno == ENOENT) throw SecondWriter();
    throw std::system_error(errno, std::generic_category());
  }
  sync_folder_of(target_);
}

}  // namespace psphunt
