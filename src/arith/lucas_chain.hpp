// Lucas sequences. Let α and β be the roots of x² − Px + Q, and γ = α/β. Mod a prime that does not divide 2QD,
// U(m) ≡ 0 just if γ^m = 1, and that is just if γ^m + γ^−m ≡ 2. Those sums are the sequence V(t, 1) for the trace
// t = γ + 1/γ = P²/Q − 2, which a chain reaches in two products for each bit of m:
//
//   V(2j) = V(j)² − 2,   V(2j + 1) = V(j)·V(j + 1) − t.
#pragma once

#include <gmpxx.h>

#include <cstdlib>
#include <optional>
#include <span>

#include "arith/montgomery.hpp"

namespace psphunt {

struct LucasSequence {
  // P and Q are below this in size, so that D fits a word.
  static constexpr i64 kParameterLimit = i64{1} << 30;

  [[nodiscard]] i64 discriminant() const { return p * p - 4 * q; }
  // Then α, β and γ are rational.
  [[nodiscard]] bool has_square_discriminant() const {
    const auto root = static_cast<i64>(square_root(std::abs(discriminant())));
    return root * root == discriminant();
  }
  bool operator==(const LucasSequence&) const = default;

  i64 p;
  i64 q;
};

// U(index) itself.
mpz_class lucas_u(LucasSequence sequence, u64 index);

// The Jacobi symbol (a/n), for an odd n.
int jacobi_symbol(i64 a, u128 n);

// t mod an odd m > 1; nothing if Q has no inverse.
std::optional<u128> trace_mod(LucasSequence sequence, u128 m);
// The same for many moduli, with 1 in place of nothing.
void list_traces(LucasSequence sequence, std::span<const u64> moduli, u64* traces);

// V(index) of (t, 1), mod the modulus of the residues. Neither t nor the result is in Montgomery form.
template <typename Word>
Word lucas_chain(const Montgomery<Word>& residues, Word trace, u128 index) {
  const Word t = residues.to_form(trace);
  const Word two = residues.add(residues.one(), residues.one());
  Word low = two;
  Word high = t;
  for (int bit = bit_length(index) - 1; bit >= 0; --bit) {
    const bool is_set = (index >> bit) % 2 != 0;
    const Word mixed = residues.subtract(residues.multiply(low, high), t);
    const Word half = is_set ? high : low;
    const Word doubled = residues.subtract(residues.multiply(half, half), two);
    low = is_set ? mixed : doubled;
    high = is_set ? doubled : mixed;
  }
  return residues.from_form(low);
}

// Whether V(index) of (t, 1) is 2 mod an odd m > 1. It is, if m divides an n that passes any of the Lucas tests and
// the index is n − (D/n).
bool chain_closes(LucasSequence sequence, u128 index, u128 m);

}  // namespace psphunt
