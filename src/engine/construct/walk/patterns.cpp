// Tabulates the patterns of small primes, combines patterns in vectors, and lists the bits that survive.
#include "engine/construct/walk/patterns.hpp"

#include <primesieve.hpp>

#include "arith/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/construct/walk/patterns.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h
#include <hwy/highway.h>

#include "arith/vector_packing.hpp"

HWY_BEFORE_NAMESPACE();
namespace psphunt::construct::HWY_NAMESPACE {

using namespace psphunt::HWY_NAMESPACE;

static_assert(std::endian::native == std::endian::little, "bit i of a word must be bit i % 8 of its byte i / 8");

constexpr std::size_t kVectorBytes = kShortLanes * sizeof(u32);
constexpr std::size_t kVectors = kStripeBytes / kVectorBytes;

// std::array would drop the vector type's attributes.
using Vectors = hn::Vec<Shorts>[kVectors];

// Row r is a stripe of ones, r more of them, and then zeros.
constexpr auto kLeadingOnes = [] {
  std::array<std::array<std::uint8_t, std::size_t{2} * kStripeBytes>, 8> rows{};
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (std::size_t i = 0; i < kStripeBytes; ++i) rows[r][i] = 0xff;
    rows[r][kStripeBytes] = static_cast<std::uint8_t>((1U << r) - 1);
  }
  return rows;
}();

HWY_INLINE hn::Vec<Shorts> load_unaligned(const std::uint8_t* bytes, std::size_t vector) {
#if HWY_TARGET == HWY_SCALAR
  u32 word = 0;
  hwy::CopyBytes<kVectorBytes>(bytes + vector * kVectorBytes, &word);
  return hn::Set(Shorts(), word);
#else
  return hn::BitCast(Shorts(), hn::LoadU(hn::Repartition<std::uint8_t, Shorts>(), bytes + vector * kVectorBytes));
#endif
}

HWY_INLINE void apply_parity_clauses(std::span<const Pattern> patterns, u32 key, Vectors& alive) {
  for (auto pattern = patterns.begin(); pattern != patterns.end();) {
    Vectors parity;
#pragma GCC unroll 8
    for (auto& vector : parity) vector = hn::Zero(Shorts());
    do {
      const std::uint8_t* bytes = pattern->bytes_for(key);
#pragma GCC unroll 8
      for (std::size_t v = 0; v < kVectors; ++v) parity[v] = hn::Xor(parity[v], load_unaligned(bytes, v));
    } while (!(pattern++)->ends_clause);
#pragma GCC unroll 8
    for (std::size_t v = 0; v < kVectors; ++v) alive[v] = hn::And(alive[v], parity[v]);
  }
}

// Adds the words that are not 0, with the places of their bits 0, to the end of the queue. Returns its new length.
HWY_INLINE std::size_t enqueue(hn::Vec<Shorts> word, hn::Vec<Shorts> place, u32 lanes, u32* words, u32* places,
                               std::size_t size) {
  const u32 mask = lanes & ~mask_bits(Shorts(), hn::Eq(word, hn::Zero(Shorts())));
  store_packed(word, mask, words + size);
  store_packed(place, mask, places + size);
  return size + count_lanes(mask);
}

// A loop over the bits of each word would be mispredicted at every end. Here each word of the queue turns into the
// place of its lowest bit, and its other bits join the queue again.
HWY_INLINE std::size_t list_bits(u32* words, u32* places, std::size_t size, u32 bit_weight) {
  const auto step = [&](std::size_t head, u32 lanes) HWY_ATTR {
    const auto word = hn::LoadU(Shorts(), words + head);
    const auto place = hn::LoadU(Shorts(), places + head);
    const auto rest = hn::And(word, hn::Sub(word, hn::Set(Shorts(), 1)));
    // As a float, ±2^i has the exponent field 127 + i.
    const auto lowest = hn::BitCast(hn::RebindToSigned<Shorts>(), hn::Xor(word, rest));
    const auto real = hn::Abs(hn::ConvertTo(hn::Rebind<float, Shorts>(), lowest));
    const auto bit = hn::Sub(hn::ShiftRight<23>(hn::BitCast(Shorts(), real)), hn::Set(Shorts(), 127));
    hn::StoreU(hn::Add(place, hn::Mul(bit, hn::Set(Shorts(), bit_weight))), Shorts(), places + head);
    size = enqueue(rest, place, lanes, words, places, size);
  };
  std::size_t head = 0;
  for (; head + kShortLanes <= size; head += kShortLanes) step(head, kAllLanes);
  while (head < size) {
    const std::size_t end = size;
    step(head, first_lanes(end - head));
    head = end;
  }
  return size;
}

std::span<u32> sieve_bits(Clauses clauses, std::span<const Stripe>& stripes, Numbering numbering, SieveRoom& room) {
  u32* const words = room.words.data();
  u32* const places = room.places.data();
  const auto word_places = hn::Mul(hn::Iota(Shorts(), 0), hn::Set(Shorts(), 32 * numbering.bit_weight));
  const auto vector_width = hn::Set(Shorts(), 32 * kShortLanes * numbering.bit_weight);
  std::size_t size = 0;
  auto stripe = stripes.begin();
  for (const auto end = stripes.end(); stripe != end && size < SieveRoom::kEnoughWords; ++stripe) {
    const auto [key, bits] = *stripe;
    const std::uint8_t* ones = &kLeadingOnes[bits % 8][kStripeBytes - bits / 8];
    Vectors alive;
#pragma GCC unroll 8
    for (std::size_t v = 0; v < kVectors; ++v) alive[v] = load_unaligned(ones, v);
    apply_parity_clauses(clauses.parity, key, alive);
    for (const Pattern& pattern : clauses.single) {
      const std::uint8_t* bytes = pattern.bytes_for(key);
#pragma GCC unroll 8
      for (std::size_t v = 0; v < kVectors; ++v) alive[v] = hn::And(alive[v], load_unaligned(bytes, v));
    }
    auto place = hn::Add(word_places, hn::Set(Shorts(), key * numbering.key_weight));
#pragma GCC unroll 8
    for (const auto& vector : alive) {
      size = enqueue(vector, place, kAllLanes, words, places, size);
      place = hn::Add(place, vector_width);
    }
  }
  stripes = {stripe, stripes.end()};
  return {places, list_bits(words, places, size, numbering.bit_weight)};
}

BitSieve target_bit_sieve() { return sieve_bits; }

}  // namespace psphunt::construct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace psphunt::construct {

HWY_EXPORT(target_bit_sieve);

BitSieve bit_sieve_for(const PowerKernel& kernel) { return PSPHUNT_VARIANT_FOR(kernel, target_bit_sieve); }

ResiduePatterns::ResiduePatterns(u32 prime, bool zero_passes)
    : modulus_(prime), multiples_(prime), inverses_(prime, 1) {
  std::vector<std::uint8_t> is_square(prime);
  for (u64 x = 1; x <= prime / 2; ++x) is_square[modulus_.of(u128{x} * x)] = 1;
  // q = ⌊q/x⌋·x + q mod x gives 1/x from a smaller inverse.
  for (u32 x = 2; x < prime; ++x) inverses_[x] = modulus_.of(u128{prime - prime / x} * inverses_[prime % x]);

  for (auto& bytes : bytes_) bytes.resize(prime + kStripeBytes);
  u32 residue = 0;
  for (std::size_t i = 0; i < bytes_[units].size(); ++i) {
    unsigned square_bits = 0;
    unsigned unit_bits = 0;
    for (int bit = 0; bit < 8; ++bit) {
      square_bits |= unsigned{is_square[residue]} << bit;
      unit_bits |= (residue != 0 ? 1U : 0U) << bit;
      residue = residue + 1 == prime ? 0 : residue + 1;
    }
    const unsigned zero_bits = zero_passes ? ~unit_bits : 0;
    bytes_[squares][i] = static_cast<std::uint8_t>(square_bits | zero_bits);
    bytes_[nonsquares][i] = static_cast<std::uint8_t>((unit_bits & ~square_bits) | zero_bits);
    bytes_[units][i] = static_cast<std::uint8_t>(unit_bits);
  }
}

PairedPatterns::PairedPatterns(const ResiduePatterns& first, const ResiduePatterns& second)
    : first_factor_(first.inverse(second.prime() % first.prime())),
      second_factor_(second.inverse(first.prime() % second.prime())) {
  for (const auto first_kind : {ResiduePatterns::squares, ResiduePatterns::nonsquares}) {
    for (const auto second_kind : {ResiduePatterns::squares, ResiduePatterns::nonsquares}) {
      std::vector<std::uint8_t>& bytes = bytes_[first_kind][second_kind];
      bytes.resize(first.prime() * second.prime() + kStripeBytes);
      for (u32 i = 0; i < bytes.size(); ++i) {
        bytes[i] = first.byte(first_kind, first.modulus().of_short(i)) &
                   second.byte(second_kind, second.modulus().of_short(i));
      }
    }
  }
}

const std::vector<ResiduePatterns>& sieving_patterns() {
  static const std::vector<ResiduePatterns> patterns = [] {
    std::vector<u32> primes;
    primesieve::generate_primes(3, kLargestSievingPrime, &primes);
    return std::vector<ResiduePatterns>(primes.begin(), primes.end());
  }();
  return patterns;
}

}  // namespace psphunt::construct
#endif
