// F5, the fraction bound (docs/method.md). F(M) counts fractions u/w of products of bases, with u² + w² <= M². If −1
// and the bases generate fewer than 2·F(M) residues mod an odd prime r, then r <= M². F is tabulated at sixteen points
// an octave, in a fraction of a second.
#pragma once

#include <array>
#include <vector>

#include "arith/integer.hpp"

namespace psphunt::construct {

// The points (u, w) with u <= corners[i] and w <= corners[last − i] for some i. The corners ascend.
using Staircase = std::array<u64, 9>;

// A staircase that fills most of the quarter disc u² + w² <= radius².
Staircase staircase_in_disc(u64 radius);

// Counts the fractions of products of bases.
class FractionCounter {
 public:
  // Takes pairwise coprime bases from the ascending list, least first.
  explicit FractionCounter(const std::vector<u64>& bases);

  // Only fractions in lowest terms count.
  u64 fractions_in(const Staircase& corners);
  [[nodiscard]] std::size_t products_listed() const { return products_.size(); }

 private:
  void list_products(u64 limit);
  [[nodiscard]] u64 products_up_to(u64 limit) const;
  [[nodiscard]] u64 signed_sum(const Staircase& corners, std::size_t first_base) const;

  std::vector<u64> coprime_bases_;
  std::vector<u64> products_ = {1};   // ascending
  std::vector<std::size_t> cursors_;  // for each base, the first product whose multiple is not yet listed
  std::vector<u32> small_counts_;     // products_up_to(), for the small limits that most subsets ask for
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
    u128 prime_cap;  // M²
  };
  std::vector<Point> points_;
};

}  // namespace psphunt::construct
