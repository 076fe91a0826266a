// Merges ascending streams through a heap, and tells which records some units own.
#include "store/records.hpp"

#include <algorithm>
#include <queue>

namespace psphunt {
namespace {

class StreamMerger {
 public:
  explicit StreamMerger(std::vector<RecordStream> streams) : streams_(std::move(streams)) {
    for (std::size_t i = 0; i < streams_.size(); ++i) spent_.push_back(i);
  }

  const Pseudoprime* operator()() {
    for (const std::size_t stream : spent_) {
      if (const Pseudoprime* record = streams_[stream]()) heads_.push({record, stream});
    }
    spent_.clear();
    if (heads_.empty()) return nullptr;

    const Pseudoprime* least = heads_.top().record;
    while (!heads_.empty() && heads_.top().record->n == least->n) {
      if (*heads_.top().record != *least) {
        throw std::runtime_error("two records of " + to_string(least->n) + " disagree");
      }
      spent_.push_back(heads_.top().stream);
      heads_.pop();
    }
    return least;
  }

 private:
  struct Head {
    const Pseudoprime* record;
    std::size_t stream;

    // The least n is the most urgent.
    bool operator<(const Head& other) const { return record->n > other.record->n; }
  };

  std::vector<RecordStream> streams_;
  std::priority_queue<Head> heads_;
  std::vector<std::size_t> spent_;  // streams to advance, once the caller is done with their last record
};

}  // namespace

RecordStream stream_of(std::span<const Pseudoprime> records) {
  return [records, next = std::size_t{0}]() mutable { return next < records.size() ? &records[next++] : nullptr; };
}

RecordStream merge_streams(std::vector<RecordStream> streams) {
  if (streams.size() == 1) return std::move(streams.front());
  return StreamMerger(std::move(streams));
}

bool Owners::own(const Pseudoprime& record) const {
  if (!job.range.contains(record.n)) return false;
  const u128 owner = owner_of(job, record);
  const auto found = std::ranges::partition_point(intervals, [&](Range interval) { return interval.to < owner; });
  return found != intervals.end() && found->contains(owner);
}

}  // namespace psphunt
