// More records than memory holds: a temporary file, the packing of records into it, and a sort that goes through both.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "arith/integer.hpp"
#include "store/posix_files.hpp"
#include "store/records.hpp"

namespace psphunt {

// Bytes that are put aside for later. Beyond some megabytes they go to a file without a name, which ends with its
// process. Its functions throw std::runtime_error, naming the folder.
class Spool {
 public:
  // By default in the folder that TMPDIR names.
  explicit Spool(std::filesystem::path folder = {}) : folder_(std::move(folder)) {}

  [[nodiscard]] u64 size() const { return written_ + held_.size(); }
  void append(std::string_view bytes);
  // At least one byte, and at most `count`. Requires offset < size().
  [[nodiscard]] std::string read_some(u64 offset, u64 count) const;

 private:
  void create_file();
  [[noreturn]] void fail(const std::system_error& error) const;

  std::filesystem::path folder_;
  Descriptor file_;
  u64 written_ = 0;
  std::string held_;  // the bytes after those written
};

// Ascending records in a spool, at some 20 bytes each. Thousands of such lists can share one spool, and be read side by
// side.
class PackedRecords {
 public:
  PackedRecords(const RecordStream& records, const std::shared_ptr<Spool>& spool);

  // Throws std::runtime_error before its end if the bytes have changed.
  [[nodiscard]] RecordStream stream() const;

 private:
  class Cursor;

  std::shared_ptr<const Spool> spool_;
  u64 begin_ = 0;
  u64 end_ = 0;
  u32 crc_ = 0;
};

// Sorts more records than memory holds, through a Spool.
class RecordSorter {
 public:
  explicit RecordSorter(std::size_t most_held = kMostHeldRecords) : most_held_(most_held) {}

  void add(Pseudoprime record);
  // All that were added, each n once.
  [[nodiscard]] RecordStream sorted();

 private:
  void put_aside();

  std::size_t most_held_;
  std::vector<Pseudoprime> held_;
  std::shared_ptr<Spool> spool_ = std::make_shared<Spool>();
  std::vector<PackedRecords> batches_;
};

}  // namespace psphunt
