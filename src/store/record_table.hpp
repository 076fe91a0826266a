#pragma once

#include <memory>

#include "store/h5/column.hpp"
#include "store/record_shape.hpp"
#include "store/record_stream.hpp"

namespace psphunt {

// One ascending table of records in a store, as columns.
class RecordTable : public std::enable_shared_from_this<RecordTable> {
 public:
  // Gives the number of records written.
  static u64 write(const h5::Group& group, const RecordStream& records);

  explicit RecordTable(const h5::Group& group);

  void copy_to(const h5::Group& group) const;

  [[nodiscard]] u64 size() const { return numbers_.size(); }
  [[nodiscard]] std::vector<u128> numbers(u64 first, u64 rows) const { return numbers_.read(first, rows); }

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

  [[nodiscard]] Rows rows_in(Range range) const;
  [[nodiscard]] u64 rows_below(u128 n) const;

  h5::ColumnReader<u128> numbers_;
  h5::ColumnReader<std::uint8_t> passed_;
  h5::ColumnReader<u64> factor_starts_;  // one more than there are records
  h5::ColumnReader<u128> factors_;
};

}  // namespace psphunt
