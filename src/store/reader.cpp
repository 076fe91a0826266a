#include "store/reader.hpp"

#include "store/store_state.hpp"

namespace psphunt {

StoreReader::StoreReader(const std::filesystem::path& path, EditedStore edited)
    : state_(std::make_shared<StoreState>(
          read_state(path, edited, edited == EditedStore::accept ? Checking::at_once : Checking::as_read))) {}

u32 StoreReader::format_version() const { return state_->format_version; }

bool StoreReader::edited() const { return state_->file.seal().empty(); }

bool StoreReader::has_runs() const { return !state_->runs.empty(); }

const Ledger& StoreReader::ledger() const { return state_->ledger; }

u64 StoreReader::count(Range range, RecordShape shape) const {
  u64 count = 0;
  for (const auto& table : state_->tables()) count += table->count(range, shape);
  return count;
}

RecordStream StoreReader::records(Range range) const { return records_in(state_->tables(), range); }

}  // namespace psphunt
