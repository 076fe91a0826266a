#include "store/reader.hpp"

#include "store/store_file.hpp"

namespace psphunt {

StoreReader::StoreReader(const std::filesystem::path& path, EditedStore edited)
    : file_(StoreFile::open(path, edited)) {}

u32 StoreReader::format_version() const { return file_->format_version(); }

bool StoreReader::edited() const { return file_->edited(); }

const Ledger& StoreReader::ledger() const { return file_->ledger(); }

u64 StoreReader::count(Range range, RecordShape shape) const {
  u64 count = 0;
  for (const auto& table : file_->tables()) count += table->count(range, shape);
  return count;
}

RecordStream StoreReader::records(Range range) const {
  std::vector<RecordStream> streams;
  for (const auto& table : file_->tables()) streams.push_back(table->records(range));
  return merge_streams(std::move(streams));
}

}  // namespace psphunt
