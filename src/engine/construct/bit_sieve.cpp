#include "engine/construct/bit_sieve.hpp"

#include <array>

#include "arith/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/construct/bit_sieve.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace psphunt::construct::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using StripeWords = hn::CappedTag<u64, 4>;

static_assert(std::endian::native == std::endian::little, "bit i of a word must be bit i % 8 of its byte i / 8");

constexpr std::size_t kLanes = hn::MaxLanes(StripeWords());
constexpr std::size_t kWordsInStripe = kStripeBytes / sizeof(u64);
constexpr std::size_t kVectors = kWordsInStripe / kLanes;

// std::array would drop the vector type's attributes.
using Stripe = hn::Vec<StripeWords>[kVectors];

HWY_INLINE const std::uint8_t* take_stripe(PatternCursor& cursor) {
  const std::uint8_t* start = cursor.bytes + cursor.offset;
  const u32 next = cursor.offset + cursor.advance;
  cursor.offset = std::min(next, next - cursor.period);  // the second wraps round unless it is the one wanted
  return start;
}

HWY_INLINE hn::Vec<StripeWords> load_unaligned(const std::uint8_t* bytes, std::size_t vector) {
  std::array<u64, kLanes> words;
  if constexpr (kLanes == 1) {
    hwy::CopyBytes<sizeof(words)>(bytes + vector * sizeof(words), words.data());
    return hn::LoadU(StripeWords(), words.data());
  } else {
    return hn::BitCast(StripeWords(),
                       hn::LoadU(hn::CappedTag<std::uint8_t, sizeof(words)>(), bytes + vector * sizeof(words)));
  }
}

HWY_INLINE void apply_parity_clauses(std::span<PatternCursor> cursors, Stripe& alive) {
  for (auto cursor = cursors.begin(); cursor != cursors.end();) {
    Stripe parity;
#pragma GCC unroll 8
    for (auto& vector : parity) vector = hn::Zero(StripeWords());
    do {
      const std::uint8_t* bytes = take_stripe(*cursor);
#pragma GCC unroll 8
      for (std::size_t v = 0; v < kVectors; ++v) parity[v] = hn::Xor(parity[v], load_unaligned(bytes, v));
    } while (!(cursor++)->ends_clause);
#pragma GCC unroll 8
    for (std::size_t v = 0; v < kVectors; ++v) alive[v] = hn::And(alive[v], parity[v]);
  }
}

std::size_t sieve_bits(Clauses clauses, u32 bits, u32* survivors) {
  u32* out = survivors;
  for (u32 start = 0; start < bits; start += kStripeBits) {
    Stripe alive;
#pragma GCC unroll 8
    for (auto& vector : alive) vector = hn::Set(StripeWords(), kMaxU64);
    apply_parity_clauses(clauses.parity, alive);
    for (PatternCursor& cursor : clauses.single) {
      const std::uint8_t* bytes = take_stripe(cursor);
#pragma GCC unroll 8
      for (std::size_t v = 0; v < kVectors; ++v) alive[v] = hn::And(alive[v], load_unaligned(bytes, v));
    }

    std::array<u64, kWordsInStripe> words;
    u64 empty_words = 0;
#pragma GCC unroll 8
    for (std::size_t v = 0; v < kVectors; ++v) {
      hn::StoreU(alive[v], StripeWords(), &words[v * kLanes]);
      std::array<std::uint8_t, 8> mask;
      hn::StoreMaskBits(StripeWords(), hn::Eq(alive[v], hn::Zero(StripeWords())), mask.data());
      empty_words |= u64{mask[0]} << (v * kLanes);
    }
    const u32 wanted_words = (std::min(bits - start, kStripeBits) + 63) / 64;
    for (u64 left = ~empty_words & ((u64{1} << wanted_words) - 1); left != 0; left &= left - 1) {
      const auto w = static_cast<u32>(two_adic(left));
      u64 word = words[w];
      do {
        *out++ = start + 64 * w + static_cast<u32>(two_adic(word));
        word &= word - 1;
      } while (word != 0);
    }
  }
  while (out != survivors && out[-1] >= bits) --out;
  return static_cast<std::size_t>(out - survivors);
}

BitSieve target_bit_sieve() { return sieve_bits; }

}  // namespace psphunt::construct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace psphunt::construct {

HWY_EXPORT(target_bit_sieve);

BitSieve bit_sieve_for(const PowerKernel& kernel) { return PSPHUNT_VARIANT_FOR(kernel, target_bit_sieve); }

}  // namespace psphunt::construct
#endif
