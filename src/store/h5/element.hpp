// How values are held in a file. There are no variable-length types, which HDF5 does not checksum.
#pragma once

#include <algorithm>
#include <type_traits>

#include "arith/integer.hpp"
#include "store/h5/handle.hpp"

namespace psphunt::h5 {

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

template <class T>
Handle type_of() {
  if constexpr (std::is_same_v<T, u128>) {
    Handle pair(writing(H5Tcreate(H5T_COMPOUND, sizeof(WordPair))));
    writing(H5Tinsert(pair.id(), "hi", offsetof(WordPair, hi), H5T_NATIVE_UINT64));
    writing(H5Tinsert(pair.id(), "lo", offsetof(WordPair, lo), H5T_NATIVE_UINT64));
    return pair;
  } else if constexpr (std::is_same_v<T, u64>) {
    return Handle(writing(H5Tcopy(H5T_NATIVE_UINT64)));
  } else if constexpr (std::is_same_v<T, i64>) {
    return Handle(writing(H5Tcopy(H5T_NATIVE_INT64)));
  } else if constexpr (std::is_same_v<T, u32>) {
    return Handle(writing(H5Tcopy(H5T_NATIVE_UINT32)));
  } else if constexpr (std::is_same_v<T, std::uint8_t>) {
    return Handle(writing(H5Tcopy(H5T_NATIVE_UINT8)));
  } else {
    static_assert(std::is_same_v<T, float>);
    return Handle(writing(H5Tcopy(H5T_NATIVE_FLOAT)));
  }
}

// UTF-8, padded with zeros to a width of at least 1.
inline Handle text_type(std::size_t width) {
  Handle type(writing(H5Tcopy(H5T_C_S1)));
  writing(H5Tset_size(type.id(), width));
  writing(H5Tset_strpad(type.id(), H5T_STR_NULLPAD));
  writing(H5Tset_cset(type.id(), H5T_CSET_UTF8));
  return type;
}

inline std::string without_padding(std::string_view text) {
  return std::string(text.substr(0, text.find_last_not_of('\0') + 1));
}

}  // namespace psphunt::h5
