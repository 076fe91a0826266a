// Turns HDF5's failures into exceptions that name the true cause, and reads and writes groups and attributes.
#include "store/h5/group.hpp"

#include <array>
#include <cerrno>
#include <climits>
#include <filesystem>
#include <new>
#include <system_error>

#include "store/errors.hpp"

namespace psphunt::h5 {
namespace {

thread_local std::exception_ptr callback_failure;

// The innermost entry of HDF5's error stack.
std::string last_cause() {
  std::string cause = "HDF5 failed";
  const auto take_first = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, take_first, &cause);
  return cause;
}

// HDF5 reports a refusal by the system like any fault in the file, and only errno tells them apart. Each success clears
// errno, so that an old value is not taken for the cause.
bool failed_by_itself(hid_t result) {
  const int cause = std::exchange(errno, 0);
  const std::exception_ptr thrown = std::exchange(callback_failure, nullptr);
  if (result >= 0) return false;
  if (thrown) std::rethrow_exception(thrown);
  if (cause == ENOMEM) throw std::bad_alloc();
  if (cause != 0) throw std::system_error(cause, std::generic_category(), "cannot read the store");
  return true;
}

// When a file does not open, later versions of HDF5 look for a plugin that might know it. A folder of plugins that is
// missing would then replace the cause in errno.
bool forget_missing_plugin_folders() {
  unsigned count = 0;
  H5PLsize(&count);
  while (count-- > 0) {
    std::array<char, PATH_MAX> folder{};
    H5PLget(count, folder.data(), folder.size());
    if (std::error_code ignored; !std::filesystem::is_directory(folder.data(), ignored)) H5PLremove(count);
  }
  errno = 0;
  return true;
}

}  // namespace

void prepare_library() {
  // HDF5's clean-up at exit has nothing to save, and can crash after an error.
  [[maybe_unused]] static const herr_t once = H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  [[maybe_unused]] static const bool also_once = forget_missing_plugin_folders();
}

void fail_with(std::exception_ptr cause) { callback_failure = std::move(cause); }

hid_t reading(hid_t result) {
  if (failed_by_itself(result)) require_sound(false, last_cause().c_str());
  return result;
}

hid_t writing(hid_t result) {
  if (failed_by_itself(result)) throw std::runtime_error(last_cause());
  return result;
}

Handle text_type(std::size_t width) {
  Handle type(writing(H5Tcopy(H5T_C_S1)));
  writing(H5Tset_size(type.id(), width));
  writing(H5Tset_strpad(type.id(), H5T_STR_NULLPAD));
  writing(H5Tset_cset(type.id(), H5T_CSET_UTF8));
  return type;
}

std::string without_padding(std::string_view text) {
  return std::string(text.substr(0, text.find_last_not_of('\0') + 1));
}

bool Group::has(const std::string& name) const { return reading(H5Lexists(id(), name.c_str(), H5P_DEFAULT)) > 0; }

Group Group::open(const std::string& name) const {
  return Group(Handle(reading(H5Gopen2(id(), name.c_str(), H5P_DEFAULT))));
}

Group Group::create(const std::string& name) const {
  return Group(Handle(writing(H5Gcreate2(id(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT))));
}

bool Group::has_attribute(const char* name) const { return reading(H5Aexists(id(), name)) > 0; }

std::vector<std::string> Group::attribute_names() const {
  std::vector<std::string> names;
  const auto take = [](hid_t /*group*/, const char* name, const H5A_info_t* /*info*/, void* list) -> herr_t {
    try {
      static_cast<std::vector<std::string>*>(list)->emplace_back(name);
      return 0;
    } catch (...) {
      fail_with(std::current_exception());
      return -1;
    }
  };
  reading(H5Aiterate2(id(), H5_INDEX_NAME, H5_ITER_INC, nullptr, take, &names));
  return names;
}

std::string Group::text(const char* name) const {
  const Handle attribute = open_attribute(name);
  const Handle type(reading(H5Aget_type(attribute.id())));
  require_sound(H5Tget_class(type.id()) == H5T_STRING && H5Tis_variable_str(type.id()) == 0,
                "an attribute is not the fixed-length text that it should be");
  std::string value(H5Tget_size(type.id()), '\0');
  reading(H5Aread(attribute.id(), type.id(), value.data()));
  return without_padding(value);
}

void Group::set_text(const char* name, std::string_view value) const {
  const std::string padded = value.empty() ? std::string(1, '\0') : std::string(value);
  write_attribute(name, text_type(padded.size()), padded.data());
}

Handle Group::open_attribute(const char* name) const {
  Handle attribute(reading(H5Aopen(id(), name, H5P_DEFAULT)));
  const Handle space(reading(H5Aget_space(attribute.id())));
  require_sound(H5Sget_simple_extent_npoints(space.id()) == 1, "an attribute is not a single value");
  return attribute;
}

void Group::write_attribute(const char* name, const Handle& type, const void* value) const {
  const Handle space(writing(H5Screate(H5S_SCALAR)));
  const Handle attribute(writing(H5Acreate2(id(), name, type.id(), space.id(), H5P_DEFAULT, H5P_DEFAULT)));
  writing(H5Awrite(attribute.id(), type.id(), value));
}

}  // namespace psphunt::h5
