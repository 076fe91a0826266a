// Answers from the tables of records of a saved state, or from the counts in its ledger.
#include "store/reader.hpp"

#include <cassert>

#include "model/ledger.hpp"
#include "model/wording.hpp"
#include "store/store_state.hpp"

namespace psphunt {

StoreReader::StoreReader(const std::filesystem::path& path, EditedStore edited)
    : state_(std::make_shared<StoreState>(
          read_state(path, edited, edited == EditedStore::accept ? Checking::at_once : Checking::as_read))) {}

u32 StoreReader::format_version() const { return state_->format_version; }

bool StoreReader::edited() const { return state_->file.seal().empty(); }

bool StoreReader::has_runs() const { return !state_->runs.empty(); }

const Ledger& StoreReader::ledger() const { return state_->ledger; }

std::optional<u64> StoreReader::sum() const {
  constexpr u64 kMostRecordsRead = 1 << 20;
  if (!keeps_records()) return counted_total(ledger()).sum;
  // The counts differ if a find was reported twice, as by segments that overlap.
  const std::optional<FindTotal> reported = reported_total(ledger());
  if (reported && reported->count == count()) return reported->sum;
  if (count() > kMostRecordsRead) return std::nullopt;
  u64 sum = 0;
  for (const RecordStream next = records(); const Pseudoprime* record = next();) sum += low_word(record->n);
  return sum;
}

u64 StoreReader::count(Range range, RecordShape shape) const {
  u64 count = 0;
  for (const auto& [kind, total] : keeps_records() ? CountTable() : counts(range)) {
    if (shape.admits(kind.passed, kind.passed_lucas, kind.factors)) count += total.count;
  }
  for (const auto& table : state_->tables()) count += table->count(range, shape);
  return count;
}

RecordStream StoreReader::records(Range range) const {
  if (!keeps_records()) throw IncompleteStore("the store keeps only counts, and not the numbers themselves");
  return records_in(state_->tables(), range);
}

CountTable StoreReader::counts(Range range) const {
  assert(!keeps_records());
  if (std::optional<CountTable> table = counts_in(ledger(), range)) return std::move(*table);
  throw IncompleteStore("the store keeps only counts between powers of two or ten, and so cannot count from " +
                        describe(range));
}

}  // namespace psphunt
