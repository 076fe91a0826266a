#include "engine/sieve/bit_pattern.hpp"

#include <array>
#include <cstring>
#include <numeric>

namespace psphunt::sieve {

void set_bits(std::span<Progression> progressions, Bits bits) {
  static constexpr std::array<std::uint8_t, 8> kMasks = {1, 2, 4, 8, 16, 32, 64, 128};
  const u64 size = 8 * bits.size();
  for (Progression& progression : progressions) {
    const u64 stride = progression.stride;
    u64 i = progression.first;
    if (stride < size / 256) {
      // Every eighth index has the same mask, `stride` bytes further on.
      for (u64 phase = 0, index = i; phase < 8; ++phase, index += stride) {
        const std::uint8_t mask = kMasks[index % 8];
#pragma GCC unroll 4
        for (u64 byte = index / 8; byte < bits.size(); byte += stride) bits[byte] |= mask;
      }
      if (i < size) i += (size - i + stride - 1) / stride * stride;
    }
    for (; i < size; i += stride) bits[i / 8] |= kMasks[i % 8];
    progression.first = i - size;
  }
}

BitPattern::BitPattern(u128 start, std::vector<Progression> included, std::vector<Progression> excluded,
                       std::vector<Progression> forced) {
  for (const auto* progressions : {&included, &excluded, &forced}) {
    for (const Progression& progression : *progressions) period_ = std::lcm(period_, progression.stride);
  }
  period_ *= kChunk / period_ + 1;  // so that one subtraction wraps a chunk around
  next_ = low_word(start / 8 % period_);
  bytes_.resize(period_ + kChunk);
  set_bits(included, bytes_);
  for (const auto [first, stride] : excluded) {
    for (u64 i = first; i < 8 * bytes_.size(); i += stride) bytes_[i / 8] &= ~(1U << i % 8);
  }
  set_bits(forced, bytes_);
}

void write_union(std::span<BitPattern> patterns, Bits bits) {
  for (std::size_t start = 0; start < bits.size(); start += BitPattern::kChunk) {
    // A local array cannot alias the patterns, which lets the compiler use vector instructions.
    std::array<std::uint8_t, BitPattern::kChunk> all{};
    for (std::size_t p = 0; p < patterns.size(); p += 4) {
      const std::array chunks = {patterns[p].read_chunk(), patterns[p + 1].read_chunk(), patterns[p + 2].read_chunk(),
                                 patterns[p + 3].read_chunk()};
      for (std::size_t i = 0; i < all.size(); ++i) all[i] |= chunks[0][i] | chunks[1][i] | chunks[2][i] | chunks[3][i];
    }
    std::memcpy(&bits[start], all.data(), all.size());
  }
}

}  // namespace psphunt::sieve
