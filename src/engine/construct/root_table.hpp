// F3 for the many pivots near √B, by table. If λ(p) = p − 1, the candidates are c = 1 + j·(p − 1), and F3 asks that
// (a/c) be (a/p) for odd j and +1 for even j. Then c is p or 1 mod 4 likewise, so the sign of reciprocity drops out,
// and the allowed j depend on p mod a's squarefree part alone (times 4 if that is even).
#pragma once

#include <vector>

#include "engine/construct/characters.hpp"

namespace psphunt::construct {

class RootTable {
 public:
  static constexpr u32 kWords = 32;
  static constexpr u32 kTerms = 64 * kWords;

  explicit RootTable(const Characters& characters);

  // Bit i of the word is set if j = 64·word + i is allowed by the bases that the group contains.
  struct Masks {
    [[nodiscard]] const u64* word(u32 word) const { return &bits[word * residues]; }

    std::size_t group;
    std::size_t residues;
    std::vector<u64> bits;  // a word for each residue of p, and then the next words
  };

  [[nodiscard]] const std::vector<Masks>& masks() const { return masks_; }

 private:
  std::vector<Masks> masks_;
};

}  // namespace psphunt::construct
