// The callbacks that hand HDF5's reads and writes to a Storage, and the settings with which a file is opened.
#include "store/h5/driver.hpp"

#include <algorithm>
#include <limits>
#include <new>

namespace psphunt::h5 {
namespace {

// HDF5 copies these settings byte for byte, so they cannot own the storage.
struct DriverSettings {
  const std::shared_ptr<Storage>* storage;
};

struct DrivenFile : H5FD_t {
  std::shared_ptr<Storage> storage;
  haddr_t allocated = 0;  // the end of the addresses that HDF5 uses
};

DrivenFile& driven(H5FD_t* file) { return *static_cast<DrivenFile*>(file); }
const DrivenFile& driven(const H5FD_t* file) { return *static_cast<const DrivenFile*>(file); }

herr_t read_from_storage(H5FD_t* file, H5FD_mem_t /*kind*/, hid_t /*transfer*/, haddr_t at, size_t count, void* out) {
  try {
    const Storage& storage = *driven(file).storage;
    const std::span bytes(static_cast<char*>(out), count);
    // HDF5 expects zeros beyond the end.
    const u64 present = std::min<u64>(count, storage.size() - std::min<u64>(at, storage.size()));
    if (present > 0) storage.read(at, bytes.first(present));
    std::ranges::fill(bytes.subspan(present), '\0');
    return 0;
  } catch (...) {
    fail_with(std::current_exception());
    return -1;
  }
}

H5FD_class_t driver_class() {
  H5FD_class_t driver{};
#if H5_VERSION_GE(1, 13, 2)
  driver.version = H5FD_CLASS_VERSION;
  driver.value = H5_VFD_RESERVED;  // the first that is not the library's own; no file records it
#endif
  driver.name = "psphunt";
  driver.maxaddr = std::numeric_limits<std::int64_t>::max();
  driver.fc_degree = H5F_CLOSE_WEAK;
  driver.fapl_size = sizeof(DriverSettings);
  driver.open = [](const char* /*name*/, unsigned /*flags*/, hid_t access, haddr_t /*limit*/) -> H5FD_t* {
    return new (std::nothrow) DrivenFile{{}, *static_cast<const DriverSettings*>(H5Pget_driver_info(access))->storage};
  };
  driver.close = [](H5FD_t* file) -> herr_t {
    delete &driven(file);
    return 0;
  };
  driver.query = [](const H5FD_t* /*file*/, unsigned long* features) -> herr_t {
    *features = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_ACCUMULATE_METADATA | H5FD_FEAT_AGGREGATE_SMALLDATA;
    return 0;
  };
  driver.get_eoa = [](const H5FD_t* file, H5FD_mem_t) { return driven(file).allocated; };
  driver.set_eoa = [](H5FD_t* file, H5FD_mem_t, haddr_t end) -> herr_t {
    driven(file).allocated = end;
    return 0;
  };
  driver.get_eof = [](const H5FD_t* file, H5FD_mem_t) -> haddr_t { return driven(file).storage->size(); };
  driver.read = read_from_storage;
  driver.write = [](H5FD_t* file, H5FD_mem_t, hid_t, haddr_t at, size_t count, const void* bytes) -> herr_t {
    driven(file).storage->write(at, {static_cast<const char*>(bytes), count});
    return 0;
  };
  driver.truncate = [](H5FD_t* file, hid_t, hbool_t /*closing*/) -> herr_t {
    driven(file).storage->resize(driven(file).allocated);
    return 0;
  };
  const std::initializer_list<H5FD_mem_t> free_lists = H5FD_FLMAP_DICHOTOMY;
  std::ranges::copy(free_lists, driver.fl_map);
  return driver;
}

// A file that is then opened with this access list shares the storage until it closes. `storage` must live until then.
void use_storage(const Handle& access, const std::shared_ptr<Storage>& storage) {
  static const H5FD_class_t driver = driver_class();
  static const hid_t id = writing(H5FDregister(&driver));
  const DriverSettings settings{&storage};
  writing(H5Pset_driver(access.id(), id, &settings));
}

// HDF5 wants a name for each file, though our driver does not.
constexpr const char* kNoName = "/store";

Handle file_access() {
  prepare_library();
  Handle access(writing(H5Pcreate(H5P_FILE_ACCESS)));
  // The first format in which all metadata has checksums, whichever HDF5 writes it.
  writing(H5Pset_libver_bounds(access.id(), H5F_LIBVER_V110, H5F_LIBVER_V110));
  // A file never changes once it has its name, so HDF5's locks could only fail or get in the way.
  writing(H5Pset_file_locking(access.id(), false, true));
  // Room for two chunks of a column. Dozens of files may be open, and each is read in order.
  constexpr std::size_t kChunkSlots = 13;
  constexpr std::size_t kChunkCacheBytes = 1 << 18;
  writing(H5Pset_cache(access.id(), 0, kChunkSlots, kChunkCacheBytes, 0));
  return access;
}

// Else HDF5 might read back what a failed write has lost. The metadata takes some 20 bytes a chunk.
void keep_metadata_in_memory(const Handle& access) {
  H5AC_cache_config_t cache{};
  cache.version = H5AC__CURR_CACHE_CONFIG_VERSION;
  writing(H5Pget_mdc_config(access.id(), &cache));
  cache.evictions_enabled = false;
  cache.incr_mode = H5C_incr__off;
  cache.flash_incr_mode = H5C_flash_incr__off;
  cache.decr_mode = H5C_decr__off;
  writing(H5Pset_mdc_config(access.id(), &cache));
}

}  // namespace

Group load_file(const std::filesystem::path& path) {
  constexpr std::size_t kImageGrowth = 1 << 20;
  const Handle access = file_access();
  writing(H5Pset_fapl_core(access.id(), kImageGrowth, false));
  return Group(Handle(reading(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access.id()))));
}

Group open_file(const std::shared_ptr<Storage>& storage) {
  const Handle access = file_access();
  use_storage(access, storage);
  return Group(Handle(reading(H5Fopen(kNoName, H5F_ACC_RDONLY, access.id()))));
}

Group create_file(const std::shared_ptr<Storage>& storage) {
  const Handle access = file_access();
  use_storage(access, storage);
  keep_metadata_in_memory(access);
  return Group(Handle(writing(H5Fcreate(kNoName, H5F_ACC_EXCL, H5P_DEFAULT, access.id()))));
}

}  // namespace psphunt::h5
