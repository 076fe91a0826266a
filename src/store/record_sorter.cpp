#include "store/record_sorter.hpp"

#include "arith/lists.hpp"

namespace psphunt {

void RecordSorter::add(Pseudoprime record) {
  held_.push_back(std::move(record));
  if (held_.size() >= most_held_) put_aside();
}

RecordStream RecordSorter::sorted() {
  put_aside();
  std::vector<RecordStream> streams;
  streams.reserve(batches_.size());
  for (const PackedRecords& batch : batches_) streams.push_back(batch.stream());
  return merge_streams(std::move(streams));
}

void RecordSorter::put_aside() {
  sort_distinct(held_, &Pseudoprime::n);
  batches_.emplace_back(stream_of(held_), spool_);
  held_.clear();
}

}  // namespace psphunt
