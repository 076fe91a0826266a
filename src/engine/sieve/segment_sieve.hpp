// Crosses off the multiples of small primes. Cost: about ln ln(limit) − ln ln 223 operations a number.
#pragma once

#include <span>
#include <vector>

#include "engine/sieve/bit_pattern.hpp"
#include "engine/sieve/intervals.hpp"
#include "engine/sieve/orders.hpp"

namespace psphunt::sieve {

// The odd primes up to 223. The sieve spares their multiples where F1 allows them; of larger primes it spares none.
inline constexpr std::size_t kPatternPrimes = 47;
inline constexpr u32 kLeastSieveLimit = 256;

// Sieves the numbers n = 2i + parity of a window, a bit for each index i.
class SegmentSieve {
 public:
  // The primes reach kLeastSieveLimit or further. `twos` is allowed_twos(), and at least 1 for parity 0.
  SegmentSieve(std::span<const SievingPrime> primes, int twos, unsigned parity, Range window);

  // False when the window is done.
  bool sieve_next_segment();

  // The survivors of the current segment that have an odd sieving prime as a factor, or those that have none.
  // Valid until the next call.
  NumberList multiples() { return survivors(0); }
  NumberList rough_numbers() { return survivors(kMaxU64); }

 private:
  [[nodiscard]] Progression multiples_of(u64 odd) const { return {parity_ * (odd / 2), odd}; }
  [[nodiscard]] std::vector<Progression> allowed_multiples(const SievingPrime& prime) const;
  void add_pattern_prime(const SievingPrime& prime);
  NumberList survivors(u64 flip);

  unsigned parity_;
  u128 first_index_;    // of the window
  u128 end_index_;      // after the window
  u128 segment_start_;  // a multiple of 8
  u64 segment_size_ = 0;

  std::vector<BitPattern> crossing_patterns_;
  std::vector<Progression> dense_crossings_;
  std::vector<Progression> sparse_crossings_;
  std::vector<std::uint8_t> crossed_;

  std::vector<BitPattern> allowed_patterns_;
  std::vector<Progression> allowed_progressions_;
  std::vector<std::uint8_t> allowed_;

  std::vector<u32> offsets_;
};

}  // namespace psphunt::sieve
