// Crosses off the multiples of small primes. Cost: about ln ln(limit) − ln ln 223 operations a number.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/sieve/candidates.hpp"
#include "engine/sieve/orders.hpp"

namespace psphunt::sieve {

// The index i stands for the number n = 2i + parity, and is bit i mod 8 of byte i/8.
using Bits = std::span<std::uint8_t>;

// The indices first, first + stride, …
struct BitProgression {
  u64 first = 0;
  u64 stride = 1;
};

// One period of a set, ready to be copied out at 128 indices an instruction.
class BitPattern {
 public:
  static constexpr std::size_t kChunk = 512;

  // The members of `included` that are not in `excluded`, and those of `forced`. Each `first` is below its stride.
  // Reading starts at the index `start`, a multiple of 8.
  BitPattern(u128 start, std::vector<BitProgression> included, std::vector<BitProgression> excluded = {},
             std::vector<BitProgression> forced = {});

  // The next kChunk bytes.
  const std::uint8_t* read_chunk() {
    const std::uint8_t* chunk = &bytes_[next_];
    next_ += kChunk;
    if (next_ >= period_) next_ -= period_;
    return chunk;
  }

 private:
  u64 period_ = 1;  // in bytes
  u64 next_ = 0;
  std::vector<std::uint8_t> bytes_;
};

// The odd primes up to 223. The sieve spares their multiples where F1 allows them; of larger primes it spares none.
inline constexpr std::size_t kPatternPrimes = 47;

// How many of the pattern primes are worth their time in a class: the rarer the class, the fewer.
std::size_t pattern_primes_for(const CommonClass& lucas_class);

// F1 for the pattern primes under a Lucas test, where a prime's allowed multiples differ from class to class. The bits
// stand for the odd numbers n = 2i + 1.
class ClassPatterns {
 public:
  // Reading starts at the index `start`, a multiple of 8. The classes of a rule that have no table are open.
  ClassPatterns(const LucasParameters& parameters, std::span<const OrderTable> tables, u128 start);

  // Takes the next whole chunks, with the multiples of the pattern primes marked and those of the larger sieving primes
  // crossed off. Crosses off what its class forbids, and what a symbol of 0 rejects. In an open class no rank is known
  // and nothing is listed, so there it marks what was crossed off, and restores it.
  void apply(Bits crossed, Bits marked);

 private:
  struct Turn {
    BitPattern members;                 // if no earlier turn has settled them
    BitPattern settled;                 // the members, and what is rejected here
    std::vector<BitPattern> forbidden;  // none for an open class
  };

  void apply_turn(Turn& turn, std::size_t size);

  bool has_open_end_;  // whether the numbers that no turn settles are in an open class
  std::vector<Turn> turns_;
  std::vector<std::uint8_t> unsettled_;
  std::vector<std::uint8_t> forbidden_;
  std::vector<std::uint8_t> kept_;
  std::vector<std::uint8_t> open_;
};

inline constexpr u32 kLeastSieveLimit = 256;

// Sieves the numbers n = 2i + parity of a window, a bit for each index i.
class SegmentSieve {
 public:
  // The primes reach kLeastSieveLimit or further. `twos` is allowed_twos(), and at least 1 for parity 0.
  SegmentSieve(std::span<const SievingPrime> primes, int twos, unsigned parity, Range window);
  // For a Lucas test, with the primes up to `limit`. The tables reach kLeastSieveLimit or further.
  SegmentSieve(const LucasParameters& parameters, std::span<const OrderTable> tables, u32 limit, Range window);

  // False when the window is done.
  bool sieve_next_segment();

  // The survivors of the current segment that have an odd sieving prime as a factor, or those that have none.
  // Valid until the next call.
  NumberList multiples() { return survivors(0); }
  NumberList rough_numbers() { return survivors(kMaxU64); }

 private:
  SegmentSieve(std::size_t segment_bytes, unsigned parity, Range window);

  void add_crossing_prime(u32 q);
  [[nodiscard]] BitProgression from_segment_start(BitProgression progression) const;
  void add_pattern_prime(const SievingPrime& prime);
  NumberList survivors(u64 flip);

  unsigned parity_;
  u128 first_index_;    // of the window
  u128 end_index_;      // after the window
  u128 segment_start_;  // a multiple of 8
  u64 segment_size_ = 0;

  std::vector<BitPattern> crossing_patterns_;
  std::vector<BitProgression> dense_crossings_;
  std::vector<BitProgression> sparse_crossings_;
  std::vector<std::uint8_t> crossed_;

  std::vector<BitPattern> allowed_patterns_;
  std::vector<BitProgression> allowed_progressions_;
  std::vector<std::uint8_t> allowed_;

  std::optional<ClassPatterns> classes_;

  std::vector<u32> offsets_;
};

}  // namespace psphunt::sieve
