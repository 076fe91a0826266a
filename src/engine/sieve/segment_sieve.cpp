#include "engine/sieve/segment_sieve.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>

#include "engine/sieve/intervals.hpp"

namespace psphunt::sieve {
namespace {

constexpr std::size_t kChunk = 512;         // patterns wrap around between chunks
constexpr std::size_t kBlock = 1U << 14;    // stays in the level-1 cache
constexpr std::size_t kSegment = 1U << 17;  // stays in the level-2 cache
constexpr u32 kDenseLimit = 1U << 10;       // larger primes hit a block too seldom to visit each one

// Where each pattern's primes end among the odd primes: 3·5·7, 11·13·17, 19·23·29, 31·37, 41·43.
constexpr std::array<std::size_t, 5> kPatternEnds = {3, 6, 9, 11, 13};
constexpr int kMostPatternTwos = 4;

// Bit k says whether byte k of the word is 0.
u64 zero_bytes(u64 word) {
  static_assert(std::endian::native == std::endian::little);
  constexpr u64 kLowBits = 0x7f7f7f7f7f7f7f7f;
  const u64 top_bits = ~(((word & kLowBits) + kLowBits) | word | kLowBits);
  return (top_bits * 0x0002040810204081) >> 56;
}

}  // namespace

SegmentSieve::SegmentSieve(std::span<const SievingPrime> primes, int twos, unsigned parity, Range window)
    : parity_(parity), segment_start_(window.from / 2 + (window.from % 2 > parity ? 1 : 0)) {
  left_ = window.to / 2 + (window.to % 2 >= parity ? 1 : 0) - segment_start_;
  bytes_.resize(low_word(std::min<u128>(kSegment, (left_ / kBlock + 1) * kBlock)));
  make_patterns(primes, twos);
  for (const SievingPrime& prime : primes.subspan(kPatternEnds.back())) {
    (prime.q < kDenseLimit ? dense_ : sparse_).push_back(multiples_of(prime.q));
  }
  allowed_ = allowed_multiples(primes.subspan(kPatternEnds.front()));
  for (auto* progressions : {&dense_, &sparse_, &allowed_}) {
    for (auto& [next, stride] : *progressions) next = distance_to_residue(segment_start_, next, stride);
  }
}

SegmentSieve::Progression SegmentSieve::multiples_of(u64 odd) const { return {parity_ * (odd / 2), odd}; }

// n = q·c with c ≡ 1 (mod order), and c of the parity of n.
std::vector<SegmentSieve::Progression> SegmentSieve::allowed_multiples(std::span<const SievingPrime> primes) const {
  std::vector<Progression> allowed;
  for (const SievingPrime& prime : primes) {
    if (prime.order == 0 || (parity_ == 0 && prime.order % 2 == 0)) continue;
    const u64 least_cofactor = parity_ == 1 ? 1 : 1 + prime.order;
    const u64 stride = prime.q * std::lcm<u64>(prime.order, 2) / 2;
    allowed.push_back({prime.q * least_cofactor / 2 % stride, stride});
  }
  return allowed;
}

SegmentSieve::Pattern SegmentSieve::make_pattern(std::vector<Progression> crossed,
                                                 std::vector<Progression> allowed) const {
  Pattern pattern;
  for (const auto* progressions : {&crossed, &allowed}) {
    for (const Progression& progression : *progressions) pattern.period = std::lcm(pattern.period, progression.stride);
  }
  pattern.period *= kChunk / pattern.period + 1;  // so that one subtraction wraps a chunk around
  pattern.next = low_word(segment_start_ % pattern.period);
  pattern.bytes.resize(pattern.period + kChunk);
  cross_off(crossed, pattern.bytes);
  allow(allowed, pattern.bytes);
  return pattern;
}

// Only the first pattern has top bits, so that the patterns can be added. Its primes are also the only ones whose
// squares are common enough to cross off.
void SegmentSieve::make_patterns(std::span<const SievingPrime> primes, int twos) {
  for (std::size_t group = 0, begin = 0; group < patterns_.size(); begin = kPatternEnds.at(group++)) {
    const auto members = primes.subspan(begin, kPatternEnds.at(group) - begin);
    std::vector<Progression> crossed;
    for (const SievingPrime& prime : members) {
      crossed.push_back(multiples_of(prime.q));
      if (group == 0 && !prime.square_allowed) crossed.push_back(multiples_of(u64{prime.q} * prime.q));
    }
    // 2^(twos+1) divides n = 2i.
    if (group + 1 == patterns_.size() && parity_ == 0 && twos <= kMostPatternTwos)
      crossed.push_back({0, u64{1} << twos});
    patterns_.at(group) = make_pattern(crossed, group == 0 ? allowed_multiples(members) : std::vector<Progression>{});
  }
}

void SegmentSieve::cross_off(std::span<Progression> progressions, std::span<std::uint8_t> bytes) {
  for (Progression& progression : progressions) {
    auto [i, stride] = progression;
    for (; i < bytes.size(); i += stride) ++bytes[i];
    progression.next = i - bytes.size();
  }
}

// Each of these bytes has been counted by the same prime, so the subtraction never borrows from the top bit.
void SegmentSieve::allow(std::span<Progression> progressions, std::span<std::uint8_t> bytes) {
  for (Progression& progression : progressions) {
    auto [i, stride] = progression;
    for (; i < bytes.size(); i += stride) bytes[i] = (bytes[i] - 1) | kAllowedMultiple;
    progression.next = i - bytes.size();
  }
}

void SegmentSieve::add_patterns(std::span<std::uint8_t> block) {
  const auto take_chunk = [](Pattern& pattern) {
    const std::uint8_t* chunk = &pattern.bytes[pattern.next];
    pattern.next += kChunk;
    if (pattern.next >= pattern.period) pattern.next -= pattern.period;
    return chunk;
  };
  for (std::size_t start = 0; start < block.size(); start += kChunk) {
    const std::array chunks = {take_chunk(patterns_[0]), take_chunk(patterns_[1]), take_chunk(patterns_[2]),
                               take_chunk(patterns_[3]), take_chunk(patterns_[4])};
    // A local sum cannot alias the patterns, which lets the compiler use vector instructions.
    std::array<std::uint8_t, kChunk> sum;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    for (std::size_t i = 0; i < kChunk; ++i) {
      sum[i] = chunks[0][i] + chunks[1][i] + chunks[2][i] + chunks[3][i] + chunks[4][i];
    }
    std::memcpy(&block[start], sum.data(), kChunk);
  }
}

bool SegmentSieve::sieve_next_segment() {
  if (left_ == 0) return false;
  segment_start_ += segment_size_;
  segment_size_ = low_word(std::min<u128>(left_, bytes_.size()));
  left_ -= segment_size_;
  for (std::size_t start = 0; start < bytes_.size(); start += kBlock) {
    const auto block = std::span(bytes_).subspan(start, kBlock);
    add_patterns(block);
    cross_off(dense_, block);
  }
  cross_off(sparse_, bytes_);
  allow(allowed_, bytes_);
  std::fill(bytes_.begin() + static_cast<std::ptrdiff_t>(segment_size_), bytes_.end(), 1);
  return true;
}

void SegmentSieve::list(std::uint8_t mark, std::vector<u128>& numbers) const {
  const u64 marks = mark * u64{0x0101010101010101};
  const u128 first = 2 * segment_start_ + parity_;
  for (u64 start = 0; start < segment_size_; start += 64) {
    u64 survivors = 0;
#pragma GCC unroll 8
    for (u64 offset = 0; offset < 64; offset += 8) {
      u64 word = 0;
      std::memcpy(&word, &bytes_[start + offset], sizeof word);
      survivors |= zero_bytes(word ^ marks) << offset;
    }
    for (; survivors != 0; survivors &= survivors - 1)
      numbers.push_back(first + u128{2} * (start + two_adic(survivors)));
  }
}

}  // namespace psphunt::sieve
