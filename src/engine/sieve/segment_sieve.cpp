#include "engine/sieve/segment_sieve.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace psphunt::sieve {
namespace {

constexpr std::size_t kBlockBytes = 1U << 15;  // fits the level-1 cache
constexpr std::size_t kSegmentBytes = 2 * kBlockBytes;
constexpr u32 kDenseLimit = 1U << 13;  // larger primes hit a block too seldom to visit each one

// Powers and allowed multiples are common enough for a pattern only with the very smallest primes.
constexpr u32 kMostCrossedSquareRoot = 7;
constexpr int kMostCrossedTwos = 8;
constexpr std::size_t kAllowedPatterns = 8;

u64 word_at(const std::vector<std::uint8_t>& bytes, u64 index) {
  static_assert(std::endian::native == std::endian::little);
  u64 word = 0;
  std::memcpy(&word, &bytes[index / 8], sizeof word);
  return word;
}

}  // namespace

SegmentSieve::SegmentSieve(std::span<const SievingPrime> primes, int twos, unsigned parity, Range window)
    : parity_(parity),
      first_index_(window.from / 2 + (window.from % 2 > parity ? 1 : 0)),
      end_index_(window.to / 2 + (window.to % 2 >= parity ? 1 : 0)),
      segment_start_(first_index_ / 8 * 8) {
  const u128 chunks = (end_index_ - segment_start_) / 8 / BitPattern::kChunk + 1;
  crossed_.resize(low_word(std::min<u128>(kSegmentBytes, chunks * BitPattern::kChunk)));
  allowed_.resize(crossed_.size());

  std::vector<Progression> too_many_twos;
  if (parity == 0 && twos <= kMostCrossedTwos) too_many_twos.push_back({0, u64{1} << twos});
  crossing_patterns_.emplace_back(segment_start_, too_many_twos);
  for (const SievingPrime& prime : primes.first(kPatternPrimes)) add_pattern_prime(prime);
  for (const SievingPrime& prime : primes.subspan(kPatternPrimes)) {
    (prime.q < kDenseLimit ? dense_crossings_ : sparse_crossings_).push_back(multiples_of(prime.q));
  }
  for (auto* progressions : {&dense_crossings_, &sparse_crossings_, &allowed_progressions_}) {
    for (auto& [first, stride] : *progressions) first = distance_to_residue(segment_start_, first, stride);
  }
}

// Those of this parity: one progression of indices, or none.
std::vector<Progression> SegmentSieve::allowed_multiples(const SievingPrime& prime) const {
  const auto numbers = prime.allowed_multiples(parity_);
  if (!numbers) return {};
  return {{numbers->residue / 2, numbers->modulus / 2}};
}

void SegmentSieve::add_pattern_prime(const SievingPrime& prime) {
  const std::vector<Progression> allowed = allowed_multiples(prime);
  std::vector<Progression> squares;
  if (prime.q <= kMostCrossedSquareRoot && !prime.square_allowed) squares = {multiples_of(u64{prime.q} * prime.q)};
  crossing_patterns_.emplace_back(segment_start_, std::vector{multiples_of(prime.q)}, allowed, squares);
  if (allowed_patterns_.size() < kAllowedPatterns) {
    allowed_patterns_.emplace_back(segment_start_, allowed);
  } else {
    allowed_progressions_.insert(allowed_progressions_.end(), allowed.begin(), allowed.end());
  }
}

bool SegmentSieve::sieve_next_segment() {
  segment_start_ += segment_size_;
  segment_size_ = low_word(std::min<u128>(end_index_ - segment_start_, 8 * crossed_.size()));
  if (segment_size_ == 0) return false;

  for (std::size_t start = 0; start < crossed_.size(); start += kBlockBytes) {
    const Bits block = Bits(crossed_).subspan(start, std::min(kBlockBytes, crossed_.size() - start));
    write_union(crossing_patterns_, block);
    set_bits(dense_crossings_, block);
  }
  set_bits(sparse_crossings_, crossed_);
  write_union(allowed_patterns_, allowed_);
  set_bits(allowed_progressions_, allowed_);

  // What lies outside the window, in the first and last words.
  if (segment_start_ < first_index_) crossed_[0] |= (1U << first_index_ % 8) - 1;
  for (u64 i = segment_size_; i % 64 != 0; ++i) crossed_[i / 8] |= 1U << i % 8;
  return true;
}

NumberList SegmentSieve::survivors(u64 flip) {
  std::size_t count = 0;
  for (u32 start = 0; start < segment_size_; start += 64) {
    if (offsets_.size() <= count + 64) offsets_.resize(2 * count + 1024);
    u32* const offsets = offsets_.data();
    // Six at a time and without a branch, since the number in a word is unpredictable.
    for (u64 bits = ~word_at(crossed_, start) & (word_at(allowed_, start) ^ flip); bits != 0;) {
#pragma GCC unroll 6
      for (int i = 0; i < 6; ++i) {
        offsets[count] = 2 * (start + two_adic(bits | u64{1} << 63));
        count += bits != 0 ? 1 : 0;
        bits &= bits - 1;
      }
    }
  }
  return {2 * segment_start_ + parity_, std::span(offsets_).first(count)};
}

}  // namespace psphunt::sieve
