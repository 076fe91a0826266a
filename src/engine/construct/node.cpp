#include "engine/construct/node.hpp"

namespace psphunt::construct {
namespace {

// The largest number that is no candidate, or no child, for being too small or too large beside this prime.
u64 largest_below(const PrimeOrder& prime) { return prime.squarable ? prime.prime - 1 : prime.prime; }
u64 largest_child(const PrimeOrder& prime) { return prime.squarable ? prime.prime : prime.prime - 1; }

// The terms whose index u has a·u ≡ b (mod m).
std::optional<Progression> terms_where(const Progression& terms, u64 a, u64 b, u64 m) {
  const auto indices = solve_congruence(a, b, m);
  if (!indices || indices->least >= terms.count) return std::nullopt;
  return Progression{terms.at(indices->least), terms.step * indices->period,
                     quotient_of(terms.count - 1 - indices->least, indices->period) + 1};
}

}  // namespace

std::optional<Node> root_node(const PrimeOrder& pivot, Range range) {
  const u128 largest = quotient_of(range.to, pivot.prime);
  if (largest < pivot.prime) return std::nullopt;
  const u128 too_small =
      std::max<u128>(largest_below(pivot), range.from == 0 ? 0 : quotient_of(range.from - 1, pivot.prime));
  const Progression candidates =
      Progression{1, pivot.lambda, quotient_of(largest - 1, pivot.lambda) + 1}.above(too_small);
  if (candidates.count == 0) return std::nullopt;
  return Node{pivot.prime, candidates, largest_child(pivot)};
}

// The child's numbers are among the parent's, so its candidates come from theirs, and no product here passes 2^128:
// k·q·c is in the range, and so is q·λ(k) < q·k.
std::optional<Node> child_node(const Node& parent, const PrimeOrder& prime, const PrimeOrder& pivot) {
  const u64 q = prime.prime;
  const Progression& all = parent.candidates;
  const u64 first_mod_q = remainder_of(all.first, q);
  const auto multiples = terms_where(all, remainder_of(all.step, q), first_mod_q == 0 ? 0 : q - first_mod_q, q);
  if (!multiples) return std::nullopt;
  // q does not divide the step: it would divide a candidate too, and those are units mod the step.
  const Progression cofactors = {quotient_of(multiples->first, q), all.step, multiples->count};

  const u128 k = parent.k * q;
  const u64 m = prime.lambda;
  const u64 k_mod_m = remainder_of(k, m);
  const u64 excess = remainder_of(k * cofactors.first - 1, m);
  const u64 slope = product_mod(k_mod_m, remainder_of(cofactors.step, m), m);
  const auto allowed = terms_where(cofactors, slope, excess == 0 ? 0 : m - excess, m);
  if (!allowed) return std::nullopt;
  const Progression candidates = allowed->above(largest_below(pivot));
  if (candidates.count == 0) return std::nullopt;
  return Node{k, candidates, largest_child(prime)};
}

}  // namespace psphunt::construct
