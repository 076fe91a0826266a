// Builds the chunks of the table of children, and sorts each chunk by signature.
#include "engine/construct/tree/prime_table.hpp"

#include <numeric>

#include "engine/construct/orders/order_finder.hpp"
#include "model/stop.hpp"

namespace psphunt::construct {

PrimeTable::PrimeTable(const Facts& facts, const Characters& characters, const FractionBound& bound,
                       const PowerKernel& kernel, u64 largest)
    : facts_(facts),
      characters_(characters),
      bound_(bound),
      kernel_(kernel),
      bucket_mask_(facts.signatures ? (Signs{2} << std::min(characters.bases().size(), kMostKeyBits)) - 1 : 0),
      least_in_bucket_(bucket_mask_ + 1, kFirstChunkEnd) {
  assert(largest >> kLambdaBits == 0);
  // The first chunks are short, since most pivots need no more.
  std::vector<u64> ends = {0, kFirstChunkEnd};
  while (ends.back() <= largest) ends.push_back(std::min(8 * ends.back(), ends.back() + (u64{1} << kOffsetBits)));
  chunks_ = std::vector<Chunk>(ends.size() - 1);
  for (std::size_t i = 0; i < chunks_.size(); ++i) {
    chunks_[i].first = ends[i];
    chunks_[i].last = std::min(ends[i + 1] - 1, largest);
  }
}

void PrimeTable::build_up_to(u64 limit, const StopFlag& stop) {
  const auto needed = static_cast<std::size_t>(
      std::ranges::partition_point(chunks_, [limit](const Chunk& chunk) { return chunk.first <= limit; }) -
      chunks_.begin());
  const auto ensure = [&](std::size_t index) {
    throw_if_stopped(stop);
    std::call_once(chunks_[index].built, [&] { build(index, stop); });
  };
  // Take a share of the building, and then wait for the others'.
  for (std::size_t index = next_to_build_; index < needed; index = next_to_build_) {
    if (next_to_build_.compare_exchange_strong(index, index + 1)) ensure(index);
  }
  for (std::size_t index = 0; index < needed; ++index) ensure(index);
}

void PrimeTable::build(std::size_t index, const StopFlag& stop) {
  Chunk& chunk = chunks_[index];
  std::vector<std::pair<Signs, Entry>> unsorted;
  chunk.bucket_starts.assign(bucket_mask_ + 2, 0);
  OrderFinder finder(facts_, characters_, bound_, kernel_, chunk.first, chunk.last);
  finder.heed(stop);
  while (const PrimeBlock* block = finder.next()) {
    for (std::size_t i = 0; i < block->size(); ++i) {
      const PrimeOrder order = (*block)[i];
      if (!facts_.is_usable(order.prime, order.lambda)) continue;
      const Signs bucket = bucket_of(order.key, order.lambda);
      unsorted.emplace_back(bucket, Entry{order.prime - chunk.first, order.lambda, order.squarable ? 1U : 0U});
      if (chunk.bucket_starts[bucket + 1]++ == 0 && index == 0) {
        least_in_bucket_[bucket] = static_cast<std::uint16_t>(order.prime);
        least_ = std::min(least_, order.prime);
      }
    }
  }
  std::partial_sum(chunk.bucket_starts.begin(), chunk.bucket_starts.end(), chunk.bucket_starts.begin());
  std::vector<u32> free_places = chunk.bucket_starts;
  chunk.entries.resize(unsorted.size());
  for (const auto& [bucket, entry] : unsorted) chunk.entries[free_places[bucket]++] = entry;
}

}  // namespace psphunt::construct
