// The table of the primes that can be children, with their orders. Where F2 applies they are filed by signature.
//
// A child q of the pivot p has q ≤ p and q·p² ≤ B, so q ≤ B^(1/3). The table takes 8 bytes and one order for each such
// prime. Under F2 with m bases, a look-up reads about one entry in 2^(m+1).
#pragma once

#include <algorithm>
#include <atomic>
#include <cassert>
#include <mutex>
#include <span>
#include <vector>

#include "engine/construct/facts/fraction_bound.hpp"
#include "engine/construct/tree/node.hpp"
#include "model/stop.hpp"

namespace psphunt::construct {

// The table is built in chunks, as far as the units so far have needed, and by all the threads that wait for it.
class PrimeTable {
 public:
  PrimeTable(const Facts& facts, const Characters& characters, const FractionBound& bound, const PowerKernel& kernel,
             u64 largest);

  static constexpr double kBytesPerPrime = sizeof(u64);

  // Must come before a look-up that far. Throws Stopped.
  void build_up_to(u64 limit, const StopFlag& stop);

  // Hands the primes up to the limit that F2 allows beside the pivot to visit(ChildBatch&), ascending.
  template <typename Visit>
  void for_each_match(const PrimeOrder& pivot, u64 limit, Visit visit) const {
    const std::size_t bucket = bucket_of(pivot.key, pivot.lambda);
    // Two numbers have equally many factors 2 just if they agree up to the lowest set bit of one.
    const u64 twos_mask = facts_.signatures ? pivot.lambda ^ (pivot.lambda - 1) : 0;
    ChildBatch batch;
    for (auto chunk = chunks_.begin(); chunk != chunks_.end() && chunk->first <= limit; ++chunk) {
      prefetch_after(chunk, bucket, limit);
      const u32 begin = chunk->bucket_starts[bucket];
      for (const Entry entry : std::span(chunk->entries).subspan(begin, chunk->bucket_starts[bucket + 1] - begin)) {
        const u64 prime = chunk->first + entry.offset;
        if (prime > limit) break;
        batch.add({prime, entry.lambda, 0, entry.squarable != 0}, ((entry.lambda ^ pivot.lambda) & twos_mask) == 0);
        if (batch.size < ChildBatch::kCapacity) continue;
        visit(batch);
        batch.size = 0;
      }
    }
    if (batch.size != 0) visit(batch);
  }

  // The same for the primes among some ascending numbers, where F2 does not apply.
  template <typename Visit>
  void for_each_among(std::span<const u64> numbers, Visit visit) const {
    assert(bucket_mask_ == 0);
    ChildBatch batch;
    auto chunk = chunks_.begin();
    for (const u64 number : numbers) {
      while (chunk->last < number) ++chunk;
      const auto offset_of = [](Entry entry) -> u64 { return entry.offset; };
      const auto entry = std::ranges::lower_bound(chunk->entries, number - chunk->first, {}, offset_of);
      if (entry == chunk->entries.end() || chunk->first + entry->offset != number) continue;
      batch.add({number, entry->lambda, 0, entry->squarable != 0});
      if (batch.size < ChildBatch::kCapacity) continue;
      visit(batch);
      batch.size = 0;
    }
    if (batch.size != 0) visit(batch);
  }

  // Quick looks, which are false only if there is no prime up to the limit, or none with that signature.
  [[nodiscard]] bool has_any_up_to(u64 limit) const { return least_ <= limit; }
  [[nodiscard]] bool may_match(Signs key, u64 lambda, u64 limit) const {
    return least_in_bucket_[bucket_of(key, lambda)] <= limit;
  }

 private:
  static constexpr u64 kFirstChunkEnd = 32768;
  static constexpr std::size_t kMostKeyBits = 16;  // of a bucket's number
  static constexpr int kOffsetBits = 24;
  static constexpr int kLambdaBits = 39;

  struct Entry {
    u64 offset : kOffsetBits;
    u64 lambda : kLambdaBits;
    u64 squarable : 1;
  };

  struct Chunk {
    u64 first = 0;
    u64 last = 0;
    std::once_flag built;
    std::vector<u32> bucket_starts;
    std::vector<Entry> entries;
  };

  // The key, and whether 4 divides λ.
  [[nodiscard]] Signs bucket_of(Signs key, u64 lambda) const {
    return (2 * key + (lambda % 4 == 0 ? 1 : 0)) & bucket_mask_;
  }
  // A bucket has a few entries in each chunk, so every chunk would wait twice for memory.
  void prefetch_after(std::vector<Chunk>::const_iterator chunk, std::size_t bucket, u64 limit) const {
    const auto is_needed = [&](int ahead) { return chunks_.end() - chunk > ahead && chunk[ahead].first <= limit; };
    if (is_needed(6)) __builtin_prefetch(&chunk[6].bucket_starts[bucket]);
    if (!is_needed(3)) return;
    const Entry* entries = chunk[3].entries.data();
    const u32* starts = &chunk[3].bucket_starts[bucket];
    for (const u32 place : {starts[0], (starts[0] + starts[1]) / 2, starts[1]}) __builtin_prefetch(entries + place);
  }
  void build(std::size_t index, const StopFlag& stop);

  const Facts& facts_;
  const Characters& characters_;
  const FractionBound& bound_;
  const PowerKernel& kernel_;
  Signs bucket_mask_;
  std::vector<Chunk> chunks_;
  std::atomic<std::size_t> next_to_build_ = 0;
  std::vector<std::uint16_t> least_in_bucket_;
  u64 least_ = kFirstChunkEnd;
};

}  // namespace psphunt::construct
