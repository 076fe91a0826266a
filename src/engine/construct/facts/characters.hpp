// Jacobi symbols of the bases by table look-up, for F2 and F3 (docs/method.md). If a's squarefree part is 2^e·s with
// s odd, then for odd x coprime to a, by reciprocity,
//
//   (a/x) = (2/x)^e · (−1)^((s−1)/2·(x−1)/2) · ∏ (x/q)  over the primes q of s.
//
// A prime q takes about 7q bytes of tables. All the symbols of one x take a look-up for each group of primes.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "engine/construct/facts/facts.hpp"
#include "engine/construct/walk/patterns.hpp"

namespace psphunt::construct {

// One sign for each base that has a character: bit i is set for −1. Signs multiply by exclusive or.
using Signs = u32;

// Leaves out the bases whose tables would be too large, and all of them where F3 does not apply.
class Characters {
 public:
  // Only a single prime makes a larger group.
  static constexpr u32 kLargestGroup = 256;

  // A further character, (discriminant/x).
  struct Symbol {
    i64 discriminant;
    bool zero_passes;  // the discriminant is ± a prime, whose multiples count as having either sign
  };
  [[nodiscard]] static bool can_take(i64 discriminant);

  // The signs of the further symbols follow those of the bases.
  explicit Characters(const Facts& facts, std::span<const Symbol> further = {});

  struct Prime {
    ResiduePatterns patterns;
    Signs users;  // the bases whose s it divides
    bool alone;   // the prime is all of s for each of those bases
    std::optional<PairedPatterns> with_previous = std::nullopt;
  };

  // A base whose symbol no prime decides alone.
  struct Product {
    Signs sign;
    std::vector<std::size_t> primes;
  };

  // Several factors of the formula in one table.
  struct Group {
    SmallModulus modulus;
    std::vector<Signs> signs;
    Signs contained;  // the bases whose whole squarefree part divides the modulus
  };

  [[nodiscard]] const std::vector<u64>& bases() const { return bases_; }
  [[nodiscard]] bool empty() const { return squarefree_parts_.empty(); }
  // The symbols whose zeros pass.
  [[nodiscard]] Signs lenient() const { return lenient_; }
  // False only if no symbol depends on x mod 8, and F3 does not apply.
  [[nodiscard]] bool needs_residues_mod_8() const {
    return !bases_.empty() || (mod_8_[3] | mod_8_[5] | mod_8_[7]) != 0;
  }
  // The number of independent characters.
  [[nodiscard]] int rank() const { return rank_; }

  [[nodiscard]] const std::vector<Prime>& primes() const { return primes_; }
  [[nodiscard]] const std::vector<Product>& products() const { return products_; }
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  // The modulus is a product of some of the primes, and perhaps of 8. The moduli of groups() use each once, and 8
  // first.
  [[nodiscard]] Group group_mod(u32 modulus) const;

  // The first two factors of the formula.
  [[nodiscard]] Signs signs_mod_8(u128 x) const { return mod_8_[low_word(x) % 8]; }

  // The symbols (a/x), for x odd and coprime to the bases.
  [[nodiscard]] Signs symbols(u128 x) const {
    Signs signs = 0;
    for (const Group& group : groups_) signs ^= group.signs[group.modulus.of(x)];
    return signs;
  }

  // The symbols of first + 2·offset, for offsets below 2^30. It is quicker than one at a time.
  void list_symbols(u64 first, std::span<const u32> offsets, std::vector<Signs>& symbols) const;

 private:
  void add_symbol(Symbol symbol, u64 squarefree, const std::vector<u32>& odd_primes);
  void find_products();
  void pair_primes();

  std::vector<u64> bases_;
  std::vector<u64> squarefree_parts_;
  Signs lenient_ = 0;
  int rank_ = 0;
  std::array<Signs, 8> mod_8_{};
  std::vector<Prime> primes_;  // ascending
  std::vector<Product> products_;
  std::vector<Group> groups_;
};

}  // namespace psphunt::construct
