// F5, the fraction bound (docs/method.md). Of pairwise coprime bases, let Ψ(x) count the products of powers up to x:
//
//   F(M) = Σ (−1)^|S|·Ψ(⌊M/∏S⌋)²  over the subsets S of those bases.
//
// If −1 and the bases generate fewer than 2·F(M) residues mod an odd prime r, then r <= 2M². F is tabulated at
// sixteen points an octave, in about a tenth of a second at most.
#pragma once

#include <vector>

#include "arith/integer.hpp"

namespace psphunt::construct {

// Counts the fractions of products of bases.
class FractionCounter {
 public:
  // Takes pairwise coprime bases from the ascending list, least first.
  explicit FractionCounter(const std::vector<u64>& bases);

  // F(M). Successive calls must not lower M.
  u64 fractions_up_to(u64 height);
  [[nodiscard]] std::size_t products_listed() const { return products_.size(); }

 private:
  [[nodiscard]] u64 signed_sum(u64 height, std::size_t first_base) const;

  std::vector<u64> coprime_bases_;
  std::vector<u64> products_ = {1};   // ascending
  std::vector<std::size_t> cursors_;  // for each base, the first product whose multiple is not yet listed
};

class FractionBound {
 public:
  // Tabulates as far as helps a search up to `bound`.
  FractionBound(const std::vector<u64>& bases, u128 bound);

  // R(k): no larger prime r has a^(k−1) ≡ 1 (mod r) for all the bases. kMaxU128 if the table gives no cap.
  [[nodiscard]] u128 last_prime_cap(u128 k) const;

  // At least (p − 1)/h for every odd prime p from `first` to `last`, h being the order of the group of −1 and the
  // bases.
  [[nodiscard]] u64 index_cap(u64 first, u64 last) const;

 private:
  struct Point {
    u64 fractions;   // F(M)
    u128 prime_cap;  // 2M²
  };
  std::vector<Point> points_;
};

}  // namespace psphunt::construct
