// Crosses off the multiples of small primes, except those that F1 allows. Cost: about ln ln(limit) additions a number.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/sieve/orders.hpp"

namespace psphunt::sieve {

// The sieve's primes reach at least this far.
inline constexpr u32 kLeastSieveLimit = 64;

// Sieves the numbers n = 2i + parity of a window, a byte for each i. The low seven bits of a byte count the reasons
// why n is no pseudoprime: one for each prime factor, of which n < 2^128 has at most 26, and four more for powers.
// A multiple that F1 allows takes its count back, and sets the top bit.
class SegmentSieve {
 public:
  // `twos` is allowed_twos(). Parity 0 requires twos >= 1.
  SegmentSieve(std::span<const SievingPrime> primes, int twos, unsigned parity, Range window);

  // False when the window is done.
  bool sieve_next_segment();

  // Append the survivors of the current segment that have a sieving prime as a factor, or those that have none.
  void list_multiples(std::vector<u128>& numbers) const { list(kAllowedMultiple, numbers); }
  void list_rough(std::vector<u128>& numbers) const { list(0, numbers); }

 private:
  static constexpr std::uint8_t kAllowedMultiple = 0x80;

  // The indices i ≡ next (mod stride), where `next` counts from the start of what is sieved next.
  struct Progression {
    u64 next;
    u64 stride;
  };
  // The bytes that some of the smallest primes give to i = 0, 1, …, for one period and one chunk beyond it.
  struct Pattern {
    std::vector<std::uint8_t> bytes;
    u64 period = 1;
    u64 next = 0;
  };

  static void cross_off(std::span<Progression> progressions, std::span<std::uint8_t> bytes);
  static void allow(std::span<Progression> progressions, std::span<std::uint8_t> bytes);

  [[nodiscard]] Progression multiples_of(u64 odd) const;
  [[nodiscard]] std::vector<Progression> allowed_multiples(std::span<const SievingPrime> primes) const;
  [[nodiscard]] Pattern make_pattern(std::vector<Progression> crossed, std::vector<Progression> allowed) const;
  void make_patterns(std::span<const SievingPrime> primes, int twos);
  void add_patterns(std::span<std::uint8_t> block);
  void list(std::uint8_t mark, std::vector<u128>& numbers) const;

  unsigned parity_;
  u128 segment_start_;  // an index
  u128 left_ = 0;       // indices after the current segment
  u64 segment_size_ = 0;
  std::array<Pattern, 5> patterns_;
  std::vector<Progression> dense_;
  std::vector<Progression> sparse_;
  std::vector<Progression> allowed_;
  std::vector<std::uint8_t> bytes_;
};

}  // namespace psphunt::sieve
