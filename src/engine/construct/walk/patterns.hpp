// The periodic bit patterns of a walk, and the sieve that combines them a stripe at a time.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "arith/modular.hpp"
#include "arith/power_kernel.hpp"
#include "engine/construct/list_routines.hpp"

namespace psphunt::construct {

inline constexpr u32 kStripeBytes = 128;
inline constexpr u32 kStripeBits = 8 * kStripeBytes;

struct Stripe {
  u32 key;   // it fixes where each pattern is read
  u32 bits;  // so many of the first are wanted
};

// A table from which each stripe reads kStripeBytes. Where it reads is a linear function of the stripe's key, modulo
// some m. So that this takes no division, the function is given in fractions of the table, in 64 binary places:
//
//   offset = ⌊size · (phase + key·slope mod 2^64) / 2^64⌋.
//
// If m divides `size`, and phase + key·slope is too large by less than 2^64/size, the offset is exact.
struct Pattern {
  [[nodiscard]] const std::uint8_t* bytes_for(u32 key) const {
    return bytes + high_word(u128{phase + key * slope} * size);
  }

  const std::uint8_t* bytes;
  u64 phase;
  u64 slope;
  u32 size;
  bool ends_clause = true;
};

struct Clauses {
  std::span<const Pattern> single;  // a bit survives if it is set in each of these,
  std::span<const Pattern> parity;  // and in the exclusive or of each run of these
};

// Bit b of a stripe is listed as key·key_weight + b·bit_weight.
struct Numbering {
  u32 key_weight;
  u32 bit_weight;
};

// Room for the survivors of one call.
struct SieveRoom {
  // A call ends with the stripe that brings the 32-bit words with survivors to this many.
  static constexpr std::size_t kEnoughWords = 512;

  std::vector<u32> places = std::vector<u32>(32 * kEnoughWords + kStripeBits + kPackingSlack);
  std::vector<u32> words = std::vector<u32>(places.size());
};

// Takes stripes off the front of the list, at least one, and gives the numbers of their surviving bits in any order.
using BitSieve = std::span<u32> (*)(Clauses clauses, std::span<const Stripe>& stripes, Numbering numbering,
                                    SieveRoom& room);

// Vector code, unless the kernel is the portable one.
BitSieve bit_sieve_for(const PowerKernel& kernel);

// The squares, the non-squares and the units mod an odd prime q, as bit patterns. These serve every progression,
// because the symbol of c + x·d is that of d times that of c/d + x. And as q is odd, any starting point c/d can be
// reached by a whole number of bytes, c/(8d) mod q.
class ResiduePatterns {
 public:
  enum Kind : std::uint8_t { squares = 0, nonsquares = 1, units = 2 };

  // If zero passes, it counts both as a square and as a non-square.
  explicit ResiduePatterns(u32 prime, bool zero_passes = false);

  [[nodiscard]] u32 prime() const { return modulus_.value(); }
  [[nodiscard]] const SmallModulus& modulus() const { return modulus_; }
  [[nodiscard]] const Multiples& multiples() const { return multiples_; }

  // Each of these takes a residue below q.
  [[nodiscard]] bool has(Kind kind, u32 residue) const { return ((bytes_[kind][residue / 8] >> residue % 8) & 1) != 0; }
  [[nodiscard]] std::uint8_t byte(Kind kind, u32 residue) const { return bytes_[kind][residue]; }
  [[nodiscard]] u32 inverse(u32 residue) const { return inverses_[residue]; }

  // For lanes whose terms lie `gap` apart, with q not dividing the gap.
  [[nodiscard]] u64 slope_for(u32 gap) const { return modulus_.fraction(inverse(modulus_.of(8 * u64{gap}))); }

  // Bit x of the stripe with the key u tells the kind of (origin + u)/gap + x. The origin is below 2^40, and as the
  // slope is too large by less than 1, the offset is exact for any q below 2^23.
  [[nodiscard]] Pattern pattern(Kind kind, u64 origin, u64 slope) const {
    return {bytes_[kind].data(), origin * slope, slope, prime()};
  }

 private:
  SmallModulus modulus_;
  Multiples multiples_;
  std::array<std::vector<std::uint8_t>, 3> bytes_;
  std::vector<u32> inverses_;
};

// The patterns of two small primes at once, which halves the reading.
class PairedPatterns {
 public:
  PairedPatterns(const ResiduePatterns& first, const ResiduePatterns& second);

  // The bits that are set in both. Each is a pattern of its prime's squares or non-squares, of the kind given.
  [[nodiscard]] Pattern both(const Pattern& first, ResiduePatterns::Kind first_kind, const Pattern& second,
                             ResiduePatterns::Kind second_kind) const {
    // The Chinese remainder theorem, in fractions: x/qr = (x/r mod q)/q + (x/q mod r)/r, mod 1.
    return {bytes_[first_kind][second_kind].data(), first.phase * first_factor_ + second.phase * second_factor_,
            first.slope * first_factor_ + second.slope * second_factor_, first.size * second.size};
  }

 private:
  u32 first_factor_;   // 1/r mod q, where q is the first prime and r the second
  u32 second_factor_;  // 1/q mod r
  std::array<std::array<std::vector<std::uint8_t>, 2>, 2> bytes_;
};

inline constexpr u32 kLargestSievingPrime = 997;

// The odd primes that a walk for primes may sieve by, ascending.
const std::vector<ResiduePatterns>& sieving_patterns();

}  // namespace psphunt::construct
