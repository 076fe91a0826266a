// Sieves a window a segment at a time: by patterns, then by dense primes in blocks, then by sparse primes.
#include "engine/sieve/segment_sieve.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <cstring>
#include <numeric>
#include <primesieve.hpp>

#include "arith/modular.hpp"

namespace psphunt::sieve {
namespace {

constexpr std::size_t kBlockBytes = 1U << 15;  // fits the level-1 cache
constexpr std::size_t kSegmentBytes = 2 * kBlockBytes;
constexpr std::size_t kLucasSegmentBytes = 8 * kBlockBytes;  // a chain costs more than a power, so L is larger
constexpr u32 kDenseLimit = 1U << 13;                        // larger primes hit a block too seldom to visit each one

// Powers and allowed multiples are common enough for a pattern only with the very smallest primes.
constexpr int kMostCrossedTwos = 8;
constexpr std::size_t kAllowedPatterns = 8;

// Beyond this, the pattern of a fixed D's symbol takes too long to make, and each class is given all the numbers.
constexpr i64 kMostPatternDiscriminant = 1 << 13;

// Sets the bits of each progression, and moves it on so that it counts from the end of `bits`.
void set_bits(std::span<BitProgression> progressions, Bits bits) {
  static constexpr std::array<std::uint8_t, 8> kMasks = {1, 2, 4, 8, 16, 32, 64, 128};
  const u64 size = 8 * bits.size();
  for (BitProgression& progression : progressions) {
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

// Overwrites whole chunks with the union of what the patterns read next. The patterns come in fours.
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

BitProgression multiples_of(u64 odd, unsigned parity) { return {parity * (odd / 2), odd}; }

// The multiples that F1 allows: one progression, or none.
std::vector<BitProgression> allowed_indices(const SievingPrime& prime, unsigned parity) {
  const auto numbers = prime.allowed_multiples(parity);
  if (!numbers) return {};
  return {{numbers->least / 2, numbers->period / 2}};
}

BitPattern forbidden_multiples(const SievingPrime& prime, unsigned parity, u128 start) {
  // Squares are common enough for a pattern only with the very smallest primes.
  constexpr u32 kMostCrossedSquareRoot = 7;
  std::vector<BitProgression> squares;
  if (prime.q <= kMostCrossedSquareRoot && !prime.square_allowed) {
    squares = {multiples_of(u64{prime.q} * prime.q, parity)};
  }
  return {start, {multiples_of(prime.q, parity)}, allowed_indices(prime, parity), squares};
}

// The odd n for which is_wanted((D/n)).
template <typename IsWanted>
BitPattern symbol_pattern(i64 discriminant, u128 start, IsWanted is_wanted) {
  const auto period = static_cast<u64>(2 * std::abs(discriminant));
  std::vector<BitProgression> wanted;
  for (u64 i = 0; i < period; ++i) {
    if (is_wanted(jacobi_symbol(discriminant, 2 * i + 1))) wanted.push_back({i, period});
  }
  return {start, wanted};
}

// Writes byte_at(i) to out[i] for a chunk. It goes through a local array, which lets the compiler use vectors.
template <typename ByteAt>
void write_chunk(std::uint8_t* out, ByteAt byte_at) {
  std::array<std::uint8_t, BitPattern::kChunk> bytes;
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<std::uint8_t>(byte_at(i));
  std::memcpy(out, bytes.data(), bytes.size());
}

u64 word_at(const std::vector<std::uint8_t>& bytes, u64 index) {
  static_assert(std::endian::native == std::endian::little);
  u64 word = 0;
  std::memcpy(&word, &bytes[index / 8], sizeof word);
  return word;
}

}  // namespace

BitPattern::BitPattern(u128 start, std::vector<BitProgression> included, std::vector<BitProgression> excluded,
                       std::vector<BitProgression> forced) {
  for (const auto* progressions : {&included, &excluded, &forced}) {
    for (const BitProgression& progression : *progressions) period_ = std::lcm(period_, progression.stride);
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

// Four more primes for each 200th of the numbers. With an empty pattern, write_union() gets its multiple of 4.
std::size_t pattern_primes_for(const CommonClass& lucas_class) {
  return std::min(kPatternPrimes, 7 + 4 * static_cast<std::size_t>(200 * lucas_class.share));
}

ClassPatterns::ClassPatterns(const LucasParameters& parameters, std::span<const OrderTable> tables, u128 start)
    : has_open_end_(parameters.rule != LucasRule::fixed) {
  const bool rejects = parameters.zero_symbol == ZeroSymbol::reject;
  for (const OrderTable& table : tables) {
    const LucasChoice& choice = table.lucas_class->choice;
    if (parameters.rule == LucasRule::fixed) {
      const i64 d = choice.sequence.discriminant();
      const auto is_member = [&](int symbol) { return symbol == choice.epsilon; };
      turns_.push_back({std::abs(d) <= kMostPatternDiscriminant ? symbol_pattern(d, start, is_member)
                                                                : BitPattern(start, {BitProgression{0, 1}}),
                        BitPattern(start, {}),
                        {}});
    }
    while (turns_.size() <= choice.turn) {
      const i64 d = sequence_at(parameters, turns_.size()).discriminant();
      turns_.push_back({symbol_pattern(d, start, [](int symbol) { return symbol == -1; }),
                        symbol_pattern(d, start, [&](int symbol) { return symbol == -1 || (symbol == 0 && rejects); }),
                        {}});
    }
    std::vector<BitPattern>& forbidden = turns_.back().forbidden;
    for (const SievingPrime& prime : std::span(table.primes).first(pattern_primes_for(*table.lucas_class))) {
      forbidden.push_back(forbidden_multiples(prime, 1, start));
    }
    forbidden.emplace_back(start, std::vector<BitProgression>{});
  }
}

void ClassPatterns::apply_turn(Turn& turn, std::size_t size) {
  write_union(turn.forbidden, forbidden_);
  for (std::size_t start = 0; start < size; start += BitPattern::kChunk) {
    const std::uint8_t* const members = turn.members.read_chunk();
    const std::uint8_t* const settled = turn.settled.read_chunk();
    const std::uint8_t* const forbidden = &forbidden_[start];
    std::uint8_t* const unsettled = &unsettled_[start];
    std::uint8_t* const left = &(turn.forbidden.empty() ? open_ : kept_)[start];
    write_chunk(left, [&](std::size_t i) { return left[i] | (unsettled[i] & members[i] & ~forbidden[i]); });
    write_chunk(unsettled, [&](std::size_t i) { return unsettled[i] & ~settled[i]; });
  }
}

void ClassPatterns::apply(Bits crossed, Bits marked) {
  unsettled_.assign(crossed.size(), 0xff);
  forbidden_.resize(crossed.size());
  kept_.assign(crossed.size(), 0);
  open_.assign(crossed.size(), 0);
  for (Turn& turn : turns_) apply_turn(turn, crossed.size());
  for (std::size_t start = 0; start < crossed.size(); start += BitPattern::kChunk) {
    const std::uint8_t* const unsettled = &unsettled_[start];
    const std::uint8_t* const kept = &kept_[start];
    std::uint8_t* const open = &open_[start];
    std::uint8_t* const crosses = &crossed[start];
    std::uint8_t* const marks = &marked[start];
    if (has_open_end_) write_chunk(open, [&](std::size_t i) { return open[i] | unsettled[i]; });
    write_chunk(marks, [&](std::size_t i) { return marks[i] | (open[i] & crosses[i]); });
    write_chunk(crosses, [&](std::size_t i) { return ~open[i] & (crosses[i] | ~kept[i]); });
  }
}

SegmentSieve::SegmentSieve(std::size_t segment_bytes, unsigned parity, Range window)
    : parity_(parity),
      first_index_(window.from / 2 + (window.from % 2 > parity ? 1 : 0)),
      end_index_(window.to / 2 + (window.to % 2 >= parity ? 1 : 0)),
      segment_start_(first_index_ / 8 * 8) {
  const u128 chunks = (end_index_ - segment_start_) / 8 / BitPattern::kChunk + 1;
  crossed_.resize(low_word(std::min<u128>(segment_bytes, chunks * BitPattern::kChunk)));
  allowed_.resize(crossed_.size());
}

SegmentSieve::SegmentSieve(std::span<const SievingPrime> primes, int twos, unsigned parity, Range window)
    : SegmentSieve(kSegmentBytes, parity, window) {
  std::vector<BitProgression> too_many_twos;
  if (parity == 0 && twos <= kMostCrossedTwos) too_many_twos.push_back({0, u64{1} << twos});
  crossing_patterns_.emplace_back(segment_start_, too_many_twos);
  for (const SievingPrime& prime : primes.first(kPatternPrimes)) add_pattern_prime(prime);
  for (const SievingPrime& prime : primes.subspan(kPatternPrimes)) add_crossing_prime(prime.q);
}

// All multiples of the pattern primes are marked, and the classes cross off those that they forbid.
SegmentSieve::SegmentSieve(const LucasParameters& parameters, std::span<const OrderTable> tables, u32 limit,
                           Range window)
    : SegmentSieve(kLucasSegmentBytes, 1, window) {
  classes_.emplace(parameters, tables, segment_start_);
  std::vector<u32> primes;
  primesieve::generate_primes(3, limit, &primes);
  for (const u32 q : std::span(primes).first(kPatternPrimes)) {
    allowed_patterns_.emplace_back(segment_start_, std::vector{multiples_of(q, 1)});
  }
  allowed_patterns_.emplace_back(segment_start_, std::vector<BitProgression>{});  // for a multiple of 4
  for (const u32 q : std::span(primes).subspan(kPatternPrimes)) add_crossing_prime(q);
}

BitProgression SegmentSieve::from_segment_start(BitProgression progression) const {
  return {distance_to_residue(segment_start_, progression.first, progression.stride), progression.stride};
}

void SegmentSieve::add_crossing_prime(u32 q) {
  (q < kDenseLimit ? dense_crossings_ : sparse_crossings_).push_back(from_segment_start(multiples_of(q, parity_)));
}

void SegmentSieve::add_pattern_prime(const SievingPrime& prime) {
  crossing_patterns_.push_back(forbidden_multiples(prime, parity_, segment_start_));
  const std::vector<BitProgression> allowed = allowed_indices(prime, parity_);
  if (allowed_patterns_.size() < kAllowedPatterns) {
    allowed_patterns_.emplace_back(segment_start_, allowed);
  } else {
    for (const BitProgression progression : allowed) allowed_progressions_.push_back(from_segment_start(progression));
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
  for (std::size_t start = 0; classes_ && start < crossed_.size(); start += kBlockBytes) {
    const std::size_t size = std::min(kBlockBytes, crossed_.size() - start);
    classes_->apply(Bits(crossed_).subspan(start, size), Bits(allowed_).subspan(start, size));
  }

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
