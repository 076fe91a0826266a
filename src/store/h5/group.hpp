// HDF5's C interface with ownership and exceptions: handles, the types of values, and groups with their attributes.
#pragma once

#include <hdf5.h>

#include <exception>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "arith/integer.hpp"

namespace psphunt::h5 {

// To be called before any other use of HDF5 in a thread.
void prepare_library();

// Each passes on the result of an HDF5 call, unless it failed. If the system was the cause, they throw std::bad_alloc
// or std::system_error. Otherwise `reading` throws DamagedStore, and `writing` std::runtime_error, with HDF5's words.
hid_t reading(hid_t result);
hid_t writing(hid_t result);

// For a function that HDF5 calls, and that is about to fail: `reading` or `writing` then throws this cause.
void fail_with(std::exception_ptr cause);

class Handle {
 public:
  Handle() = default;
  explicit Handle(hid_t id) : id_(id) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle() {
    if (is_open()) H5Idec_ref(id_);
  }

  void close() { writing(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID))); }

  [[nodiscard]] bool is_open() const { return id_ >= 0; }
  [[nodiscard]] hid_t id() const { return id_; }

 private:
  hid_t id_ = H5I_INVALID_HID;
};

// h5dump clamps a 128-bit integer and h5py refuses one, but both read this pair exactly.
struct WordPair {
  u64 hi = 0;
  u64 lo = 0;

  WordPair() = default;
  explicit WordPair(u128 n) : hi(high_word(n)), lo(low_word(n)) {}
  explicit operator u128() const { return from_words(hi, lo); }
};

template <class T>
using Element = std::conditional_t<std::is_same_v<T, u128>, WordPair, T>;

inline hid_t native_type(u64) { return H5T_NATIVE_UINT64; }
inline hid_t native_type(i64) { return H5T_NATIVE_INT64; }
inline hid_t native_type(u32) { return H5T_NATIVE_UINT32; }
inline hid_t native_type(std::uint8_t) { return H5T_NATIVE_UINT8; }
inline hid_t native_type(float) { return H5T_NATIVE_FLOAT; }

// How a value is held in a file. There are no variable-length types, which HDF5 does not checksum.
template <class T>
Handle type_of() {
  if constexpr (std::is_same_v<T, u128>) {
    Handle pair(writing(H5Tcreate(H5T_COMPOUND, sizeof(WordPair))));
    writing(H5Tinsert(pair.id(), "hi", offsetof(WordPair, hi), H5T_NATIVE_UINT64));
    writing(H5Tinsert(pair.id(), "lo", offsetof(WordPair, lo), H5T_NATIVE_UINT64));
    return pair;
  } else {
    return Handle(writing(H5Tcopy(native_type(T{}))));
  }
}

// UTF-8, padded with zeros to a width of at least 1.
Handle text_type(std::size_t width);
std::string without_padding(std::string_view text);

// An HDF5 group, or a file as its root group, with its scalar attributes.
class Group {
 public:
  Group() = default;
  explicit Group(Handle handle) : handle_(std::move(handle)) {}

  [[nodiscard]] hid_t id() const { return handle_.id(); }
  // Unlike the destructor, it throws as `writing` does.
  void close() { handle_.close(); }

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] Group open(const std::string& name) const;
  [[nodiscard]] Group create(const std::string& name) const;

  [[nodiscard]] bool has_attribute(const char* name) const;
  [[nodiscard]] std::vector<std::string> attribute_names() const;
  [[nodiscard]] std::string text(const char* name) const;
  void set_text(const char* name, std::string_view value) const;

  template <class T>
  [[nodiscard]] T number(const char* name) const {
    Element<T> value{};
    reading(H5Aread(open_attribute(name).id(), type_of<T>().id(), &value));
    return static_cast<T>(value);
  }
  template <class T>
  void set_number(const char* name, T value) const {
    const Element<T> element(value);
    write_attribute(name, type_of<T>(), &element);
  }

 private:
  [[nodiscard]] Handle open_attribute(const char* name) const;
  void write_attribute(const char* name, const Handle& type, const void* value) const;

  Handle handle_;
};

}  // namespace psphunt::h5
