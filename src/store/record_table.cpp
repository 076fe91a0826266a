// Finds a range by a binary search over the first numbers of the chunks, and reads or writes a chunk at a time.
#include "store/record_table.hpp"

#include <algorithm>

#include "store/errors.hpp"

namespace psphunt {
namespace {

constexpr const char* kLucasColumn = "passed_lucas";

}  // namespace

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
    record_.passed_lucas = passed_lucas_[next_];
    record_.factors.assign(factors_.data() + (starts_[next_] - starts_[0]),
                           factors_.data() + (starts_[next_ + 1] - starts_[0]));
    ++next_;
    return &record_;
  }

 private:
  void load(Rows rows) {
    constexpr u64 kMostFactors = 128;  // no n has so many
    numbers_ = table_->numbers_.read(rows.begin, rows.size());
    passed_ = table_->passed_.read(rows.begin, rows.size());
    passed_lucas_ = table_->passed_lucas_in(rows);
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
  std::vector<std::uint8_t> passed_lucas_;
  std::vector<u64> starts_;
  std::vector<u128> factors_;
  std::size_t next_ = 0;
  Pseudoprime record_;
};

void RecordTable::Writer::start_with(const RecordTable& source, u128 end) {
  count_ = source.rows_below(end);
  if (count_ == 0) return;
  factor_count_ = source.factor_starts_.read(count_, 1).front();
  last_ = source.numbers_.read(count_ - 1, 1).front();
  numbers_.start_with(source.numbers_, count_);
  passed_.start_with(source.passed_, count_);
  if (source.passed_lucas_) passed_lucas_.emplace(group_, kLucasColumn).start_with(*source.passed_lucas_, count_);
  factor_starts_.start_with(source.factor_starts_, count_);
  factors_.start_with(source.factors_, factor_count_);
}

void RecordTable::Writer::add(const Pseudoprime& record) {
  if (record.n <= std::exchange(last_, record.n)) throw std::logic_error("the records are out of order");
  numbers_.add(record.n);
  passed_.add(record.passed);
  if (!passed_lucas_ && record.passed_lucas != 0) {
    passed_lucas_.emplace(group_, kLucasColumn);
    for (u64 row = 0; row < count_; ++row) passed_lucas_->add(0);
  }
  if (passed_lucas_) passed_lucas_->add(record.passed_lucas);
  factor_starts_.add(factor_count_);
  for (const u128 factor : record.factors) factors_.add(factor);
  factor_count_ += record.factors.size();
  ++count_;
}

void RecordTable::Writer::finish() {
  factor_starts_.add(factor_count_);
  numbers_.finish();
  passed_.finish();
  if (passed_lucas_) passed_lucas_->finish();
  factor_starts_.finish();
  factors_.finish();
}

RecordTable::RecordTable(const h5::Group& group)
    : numbers_(group, "n"),
      passed_(group, "passed"),
      factor_starts_(group, "factor_start"),
      factors_(group, "factors") {
  if (group.has(kLucasColumn)) passed_lucas_.emplace(group, kLucasColumn);
  require_sound(passed_.size() == size() && (!passed_lucas_ || passed_lucas_->size() == size()) &&
                    factor_starts_.size() == size() + 1,
                "the columns of its records differ in length");
}

bool RecordTable::holds(u128 n) const { return rows_in({n, n}).size() > 0; }

u64 RecordTable::count(Range range, RecordShape shape) const {
  Rows rest = rows_in(range);
  if (!shape.passes && !shape.passes_lucas && !shape.limits_factors()) return rest.size();
  u64 count = 0;
  while (rest.size() > 0) {
    // A column that the shape ignores is not worth inflating.
    const Rows block = rest.take_block();
    const auto passed =
        shape.passes ? passed_.read(block.begin, block.size()) : std::vector<std::uint8_t>(block.size());
    const auto passed_lucas = shape.passes_lucas ? passed_lucas_in(block) : std::vector<std::uint8_t>(block.size());
    const auto starts = shape.limits_factors() ? factor_starts_.read(block.begin, block.size() + 1)
                                               : std::vector<u64>(block.size() + 1);
    for (std::size_t i = 0; i < passed.size(); ++i)
      count += shape.admits(passed[i], passed_lucas[i], starts[i + 1] - starts[i]) ? 1 : 0;
  }
  return count;
}

RecordStream RecordTable::records(Range range) const { return Cursor(shared_from_this(), rows_in(range)); }

RecordTable::Rows RecordTable::Rows::take_block() {
  const u64 boundary = std::min(end, (begin / h5::kChunkRows + 1) * h5::kChunkRows);
  return {std::exchange(begin, boundary), boundary};
}

std::vector<std::uint8_t> RecordTable::passed_lucas_in(Rows rows) const {
  return passed_lucas_ ? passed_lucas_->read(rows.begin, rows.size()) : std::vector<std::uint8_t>(rows.size());
}

RecordTable::Rows RecordTable::rows_in(Range range) const {
  const u64 begin = range.from == 0 ? 0 : rows_below(range.from);
  return {begin, std::max(begin, range.to == kMaxU128 ? size() : rows_below(range.to + 1))};
}

u64 RecordTable::rows_below(u128 n) const {
  u64 chunks_below = 0;
  for (u64 high = (size() + h5::kChunkRows - 1) / h5::kChunkRows; chunks_below < high;) {
    const u64 middle = (chunks_below + high) / 2;
    if (first_of_chunk(middle) < n) {
      chunks_below = middle + 1;
    } else {
      high = middle;
    }
  }
  if (chunks_below == 0) return 0;
  const u64 start = (chunks_below - 1) * h5::kChunkRows;
  if (searched_chunk_ != chunks_below - 1) {
    searched_numbers_ = numbers_.read(start, std::min(h5::kChunkRows, size() - start));
    searched_chunk_ = chunks_below - 1;
  }
  return start + static_cast<u64>(std::ranges::lower_bound(searched_numbers_, n) - searched_numbers_.begin());
}

u128 RecordTable::first_of_chunk(u64 chunk) const {
  auto known = chunk_firsts_.find(chunk);
  if (known == chunk_firsts_.end()) {
    known = chunk_firsts_.emplace(chunk, numbers_.read(chunk * h5::kChunkRows, 1).front()).first;
  }
  return known->second;
}

}  // namespace psphunt
