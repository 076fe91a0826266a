#pragma once

#include <array>
#include <vector>

#include "arith/modular.hpp"
#include "engine/construct/bit_sieve.hpp"

namespace psphunt::construct {

// The squares, the non-squares and the units mod an odd prime q, as bit patterns. These serve every progression,
// because the symbol of c + x·d is that of d times that of c/d + x. And as q is odd, any starting point c/d can be
// reached by a whole number of bytes, c/(8d) mod q.
class ResiduePatterns {
 public:
  enum Kind : std::uint8_t { squares = 0, nonsquares = 1, units = 2 };

  explicit ResiduePatterns(u32 prime);

  [[nodiscard]] u32 prime() const { return modulus_.value(); }
  [[nodiscard]] const SmallModulus& modulus() const { return modulus_; }

  // These take residues below q.
  [[nodiscard]] bool has(Kind kind, u32 residue) const { return ((bytes_[kind][residue / 8] >> residue % 8) & 1) != 0; }
  [[nodiscard]] u32 inverse(u32 residue) const { return inverses_[residue]; }
  [[nodiscard]] u32 quotient(u32 a, u32 b) const { return modulus_.of(u64{a} * inverse(b)); }

  [[nodiscard]] PatternCursor cursor(Kind kind) const { return {bytes_[kind].data(), 0, prime(), advance_, true}; }

 private:
  SmallModulus modulus_;
  u32 advance_;
  std::array<std::vector<std::uint8_t>, 3> bytes_;
  std::vector<u32> inverses_;
};

inline constexpr u32 kLargestSievingPrime = 997;

// The odd primes that a walk for primes may sieve by, ascending.
const std::vector<ResiduePatterns>& sieving_patterns();

}  // namespace psphunt::construct
