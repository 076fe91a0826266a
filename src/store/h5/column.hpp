// One-dimensional datasets, compressed and checksummed, written and read a piece at a time.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "store/h5/group.hpp"

namespace psphunt::h5 {

// Small enough that a binary search, which inflates a chunk a probe, takes milliseconds. It is part of the
// format, since chunks are copied from file to file.
inline constexpr u64 kChunkRows = 8192;

class Dataset {
 public:
  Dataset() = default;
  Dataset(const Group& group, const char* name);
  // With `rows` rows still to be written, or, if `growing`, any number.
  Dataset(const Group& group, const char* name, const Handle& type, u64 rows, bool growing);

  [[nodiscard]] bool is_open() const { return handle_.is_open(); }
  [[nodiscard]] u64 size() const { return size_; }
  [[nodiscard]] std::size_t element_size() const;

  void read(const Handle& type, u64 first, u64 rows, void* out) const;
  void append(const Handle& type, u64 rows, const void* values);
  // Whether its chunks are like those of a growing dataset of this type.
  [[nodiscard]] bool has_full_chunks_of(const Handle& type) const;
  // Fills this empty, growing dataset with the source's first rows, which are whole chunks, still compressed.
  void copy_chunks(const Dataset& source, u64 rows);
  // Closing would flush too, but could not report a failure.
  void flush() const;

 private:
  Handle handle_;
  u64 size_ = 0;
  bool growing_ = false;
};

template <class T>
class ColumnReader {
 public:
  ColumnReader(const Group& group, const char* name) : dataset_(group, name) {}

  [[nodiscard]] u64 size() const { return dataset_.size(); }
  [[nodiscard]] const Dataset& dataset() const { return dataset_; }

  [[nodiscard]] std::vector<T> read(u64 first, u64 rows) const {
    std::vector<Element<T>> elements(rows);
    dataset_.read(type_, first, rows, elements.data());
    if constexpr (std::is_same_v<T, Element<T>>) {
      return elements;
    } else {
      return std::vector<T>(elements.begin(), elements.end());
    }
  }

 private:
  Dataset dataset_;
  Handle type_ = type_of<T>();
};

template <class T>
class ColumnWriter {
 public:
  ColumnWriter(const Group& group, const char* name) : group_(group), name_(name) {}

  // Takes the source's first rows, many times faster than add() would. Nothing may have been added yet.
  void start_with(const ColumnReader<T>& source, u64 rows) {
    u64 done = 0;
    if (rows >= kChunkRows && source.dataset().has_full_chunks_of(type_)) {
      done = rows - rows % kChunkRows;
      dataset_ = Dataset(group_, name_, type_, kChunkRows, true);
      dataset_.copy_chunks(source.dataset(), done);
    }
    for (; done < rows; done += kChunkRows) {
      for (const T value : source.read(done, std::min(kChunkRows, rows - done))) add(value);
    }
  }
  void add(T value) {
    if (held_.size() == kChunkRows) write_held(true);
    held_.emplace_back(value);
  }
  void finish() {
    write_held(false);
    dataset_.flush();
  }

 private:
  void write_held(bool more_to_come) {
    if (!dataset_.is_open()) dataset_ = Dataset(group_, name_, type_, held_.size(), more_to_come);
    dataset_.append(type_, held_.size(), held_.data());
    held_.clear();
  }

  const Group& group_;
  const char* name_;
  Handle type_ = type_of<T>();
  Dataset dataset_;
  std::vector<Element<T>> held_;
};

template <class T>
std::vector<T> read_column(const Group& group, const char* name) {
  const ColumnReader<T> column(group, name);
  return column.read(0, column.size());
}

template <class T>
void write_column(const Group& group, const char* name, const std::vector<T>& values) {
  ColumnWriter<T> column(group, name);
  for (const T value : values) column.add(value);
  column.finish();
}

template <>
std::vector<std::string> read_column(const Group& group, const char* name);
template <>
void write_column(const Group& group, const char* name, const std::vector<std::string>& values);

}  // namespace psphunt::h5
