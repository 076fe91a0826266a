// One ascending table of records in a store, as columns: read by range, and written in order.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "store/h5/column.hpp"
#include "store/records.hpp"

namespace psphunt {

class RecordTable : public std::enable_shared_from_this<RecordTable> {
 public:
  class Writer;

  explicit RecordTable(const h5::Group& group);

  [[nodiscard]] u64 size() const { return numbers_.size(); }
  // Requires a record.
  [[nodiscard]] u128 least() const { return first_of_chunk(0); }
  // Reads a chunk of the numbers, unless the call before read the same one: so ask in ascending order.
  [[nodiscard]] bool holds(u128 n) const;

  [[nodiscard]] u64 count(Range range, RecordShape shape) const;
  // Requires that a shared_ptr owns this table.
  [[nodiscard]] RecordStream records(Range range) const;

 private:
  class Cursor;
  struct Rows {
    u64 begin = 0;
    u64 end = 0;

    // Takes the rows up to the next chunk boundary off the front.
    Rows take_block();
    [[nodiscard]] u64 size() const { return end - begin; }
  };

  [[nodiscard]] std::vector<std::uint8_t> passed_lucas_in(Rows rows) const;
  [[nodiscard]] Rows rows_in(Range range) const;
  [[nodiscard]] u64 rows_below(u128 n) const;
  [[nodiscard]] u128 first_of_chunk(u64 chunk) const;

  h5::ColumnReader<u128> numbers_;
  h5::ColumnReader<std::uint8_t> passed_;
  std::optional<h5::ColumnReader<std::uint8_t>> passed_lucas_;
  h5::ColumnReader<u64> factor_starts_;  // one more than there are records
  h5::ColumnReader<u128> factors_;
  mutable std::map<u64, u128> chunk_firsts_;  // those that a search has met
  mutable u64 searched_chunk_ = kMaxU64;
  mutable std::vector<u128> searched_numbers_;
};

class RecordTable::Writer {
 public:
  explicit Writer(h5::Group group) : group_(std::move(group)) {}

  // Takes the source's records below `end`. Nothing may have been added yet.
  void start_with(const RecordTable& source, u128 end);
  // In ascending order.
  void add(const Pseudoprime& record);
  void finish();

  [[nodiscard]] u64 count() const { return count_; }

 private:
  h5::Group group_;
  h5::ColumnWriter<u128> numbers_{group_, "n"};
  h5::ColumnWriter<std::uint8_t> passed_{group_, "passed"};
  std::optional<h5::ColumnWriter<std::uint8_t>> passed_lucas_;  // only once a record passes a Lucas test
  h5::ColumnWriter<u64> factor_starts_{group_, "factor_start"};
  h5::ColumnWriter<u128> factors_{group_, "factors"};
  u64 count_ = 0;
  u64 factor_count_ = 0;
  u128 last_ = 0;
};

}  // namespace psphunt
