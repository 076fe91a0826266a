#include "store/record_table.hpp"

#include <algorithm>

#include "store/errors.hpp"

namespace psphunt {

class RecordTable::Cursor {
 public:
  Cursor(std::shared_ptr<const RecordTable> table, Rows rows) : table_(std::move(table)), unread_(rows) {}

  const Pseudoprime* operator()() {
    if (next_ == numbers_.size()) {
      if (unread_.size() == 0) return nullptr;
      load(unread_.take_block());
    }
    require_sound(numbers_[next_] > record_.n, "its records are out of order");
    record_.n = numbers_[next_];
    record_.passed = passed_[next_];
    record_.factors.assign(factors_.data() + (starts_[next_] - starts_[0]),
                           factors_.data() + (starts_[next_ + 1] - starts_[0]));
    ++next_;
    return &record_;
  }

 private:
  void load(Rows rows) {
    constexpr u64 kMostFactors = 128;
    numbers_ = table_->numbers_.read(rows.begin, rows.size());
    passed_ = table_->passed_.read(rows.begin, rows.size());
    starts_ = table_->factor_starts_.read(rows.begin, rows.size() + 1);
    const u64 factor_count = starts_.back() - starts_.front();
    require_sound(std::is_sorted(starts_.begin(), starts_.end()) && factor_count <= kMostFactors * rows.size(),
                  "its factors are misplaced");
    factors_ = table_->factors_.read(starts_.front(), factor_count);
    next_ = 0;
  }

  std::shared_ptr<const RecordTable> table_;
  Rows unread_;
  std::vector<u128> numbers_;
  std::vector<std::uint8_t> passed_;
  std::vector<u64> starts_;
  std::vector<u128> factors_;
  std::size_t next_ = 0;
  Pseudoprime record_;
};

u64 RecordTable::write(const h5::Group& group, const RecordStream& records) {
  h5::ColumnWriter<u128> numbers(group, "n");
  h5::ColumnWriter<std::uint8_t> passed(group, "passed");
  h5::ColumnWriter<u64> factor_starts(group, "factor_start");
  h5::ColumnWriter<u128> factors(group, "factors");
  u64 count = 0;
  u64 factor_count = 0;
  u128 previous = 0;
  factor_starts.add(0);
  while (const Pseudoprime* record = records()) {
    if (record->n <= std::exchange(previous, record->n)) throw std::logic_error("the records are out of order");
    numbers.add(record->n);
    passed.add(record->passed);
    for (const u128 factor : record->factors) factors.add(factor);
    factor_count += record->factors.size();
    factor_starts.add(factor_count);
    ++count;
  }
  numbers.finish();
  passed.finish();
  factor_starts.finish();
  factors.finish();
  return count;
}

RecordTable::RecordTable(const h5::Group& group)
    : numbers_(group, "n"),
      passed_(group, "passed"),
      factor_starts_(group, "factor_start"),
      factors_(group, "factors") {
  require_sound(passed_.size() == size() && factor_starts_.size() == size() + 1,
                "the columns of its records differ in length");
}

void RecordTable::copy_to(const h5::Group& group) const {
  numbers_.copy_to(group);
  passed_.copy_to(group);
  factor_starts_.copy_to(group);
  factors_.copy_to(group);
}

u64 RecordTable::count(Range range, RecordShape shape) const {
  Rows rest = rows_in(range);
  if (!shape.passes && !shape.limits_factors()) return rest.size();
  u64 count = 0;
  while (rest.size() > 0) {
    // A column that the shape ignores is not worth inflating.
    const Rows block = rest.take_block();
    const auto passed =
        shape.passes ? passed_.read(block.begin, block.size()) : std::vector<std::uint8_t>(block.size());
    const auto starts = shape.limits_factors() ? factor_starts_.read(block.begin, block.size() + 1)
                                               : std::vector<u64>(block.size() + 1);
    for (std::size_t i = 0; i < passed.size(); ++i) count += shape.admits(passed[i], starts[i + 1] - starts[i]) ? 1 : 0;
  }
  return count;
}

RecordStream RecordTable::records(Range range) const { return Cursor(shared_from_this(), rows_in(range)); }

RecordTable::Rows RecordTable::Rows::take_block() {
  const u64 boundary = std::min(end, (begin / h5::kChunkRows + 1) * h5::kChunkRows);
  return {std::exchange(begin, boundary), boundary};
}

RecordTable::Rows RecordTable::rows_in(Range range) const {
  const u64 begin = range.from == 0 ? 0 : rows_below(range.from);
  return {begin, std::max(begin, range.to == kMaxU128 ? size() : rows_below(range.to + 1))};
}

u64 RecordTable::rows_below(u128 n) const {
  u64 low = 0;
  for (u64 high = size(); low < high;) {
    const u64 middle = low + (high - low) / 2;
    if (numbers_.read(middle, 1).front() < n) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

}  // namespace psphunt
