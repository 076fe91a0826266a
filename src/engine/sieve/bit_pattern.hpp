// Periodic sets of indices as bits: index i is bit i mod 8 of byte i/8.
#pragma once

#include <span>
#include <vector>

#include "arith/integer.hpp"

namespace psphunt::sieve {

using Bits = std::span<std::uint8_t>;

// The indices first, first + stride, …
struct Progression {
  u64 first = 0;
  u64 stride = 1;
};

// Sets the bits of each progression, and moves it on so that it counts from the end of `bits`.
void set_bits(std::span<Progression> progressions, Bits bits);

// One period of a set, ready to be copied out at 128 indices an instruction.
class BitPattern {
 public:
  static constexpr std::size_t kChunk = 512;

  // The members of `included` that are not in `excluded`, and those of `forced`. Each `first` is below its stride.
  // Reading starts at the index `start`, a multiple of 8.
  BitPattern(u128 start, std::vector<Progression> included, std::vector<Progression> excluded = {},
             std::vector<Progression> forced = {});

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

// Overwrites whole chunks with the union of what the patterns read next. Their number is a multiple of 4.
void write_union(std::span<BitPattern> patterns, Bits bits);

}  // namespace psphunt::sieve
