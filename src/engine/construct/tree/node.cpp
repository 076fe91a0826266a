// Solves the congruences of F1 for a root or a child, one at a time. It is the plain twin of child_solver.cpp.
#include "engine/construct/tree/node.hpp"

#include <cassert>

namespace psphunt::construct {
namespace {

// The largest number that is no candidate, or no child, for being too small or too large beside this prime.
u64 largest_below(const PrimeOrder& prime) { return prime.squarable ? prime.prime - 1 : prime.prime; }
u64 largest_child(const PrimeOrder& prime) { return prime.squarable ? prime.prime : prime.prime - 1; }

// The candidates of k that make n ≡ ε modulo the prime's rank.
Progression with_rank(u128 k, const Progression& terms, const PrimeOrder& prime) {
  const u64 m = prime.rank;
  if (m == 1 || terms.count == 0) return terms;
  const u64 slope = product_mod(remainder_of(k, m), remainder_of(terms.step, m), m);
  const u64 excess = remainder_of(k * terms.first - prime.epsilon, m);
  const auto allowed = solve_congruence(slope, negated(excess, m), m);
  return allowed ? terms.among(*allowed) : terms.slice(0, 0);
}

}  // namespace

int twos_in_order(u64 base, const PrimeOrder& prime) {
  const Montgomery<u64> residues(prime.prime);
  u64 power = residues.power(residues.to_form(base), prime.lambda >> two_adic(prime.lambda));
  int twos = 0;
  for (; power != residues.one(); power = residues.multiply(power, power)) {
    if (++twos > two_adic(prime.lambda))
      throw std::logic_error("the order of a base mod " + std::to_string(prime.prime) + " is wrong");
  }
  return twos;
}

std::optional<Node> root_node(const PrimeOrder& pivot, Range range) {
  assert(pivot.lambda != 0);
  const u128 largest = quotient_of(range.to, pivot.prime);
  if (largest < pivot.prime) return std::nullopt;
  const u128 too_small =
      std::max<u128>(largest_below(pivot), range.from == 0 ? 0 : quotient_of(range.from - 1, pivot.prime));
  const Progression candidates = with_rank(
      pivot.prime, Progression{1, pivot.lambda, quotient_of(largest - 1, pivot.lambda) + 1}.above(too_small), pivot);
  if (candidates.count == 0) return std::nullopt;
  return Node{pivot.prime, candidates, largest_child(pivot)};
}

std::optional<ChildTerms> child_terms(const Node& parent, const PrimeOrder& prime) {
  assert(prime.lambda != 0 && parent.candidates.count != 0);
  const Progression& terms = parent.candidates;
  const u64 q = prime.prime;
  // The multiples of q have the period q: if q divided the step it would divide no candidate, as those are units mod
  // the step.
  const auto multiples = solve_congruence(remainder_of(terms.step, q), negated(remainder_of(terms.first, q), q), q);
  if (!multiples || multiples->least >= terms.count) return std::nullopt;

  // From one multiple to the next, n grows by k·step·q, and q ≡ 1 (mod λ(q)).
  const u64 m = prime.lambda;
  const u64 slope = product_mod(remainder_of(parent.k, m), remainder_of(terms.step, m), m);
  const u64 excess = remainder_of(parent.k * terms.at(multiples->least) - 1, m);
  const auto allowed = solve_congruence(slope, negated(excess, m), m);
  if (!allowed) return std::nullopt;
  const u128 index = multiples->least + u128{allowed->least} * q;
  if (index >= terms.count) return std::nullopt;
  return ChildTerms{index, allowed->period};
}

// k·q divides a number of the range. Only with ranks can the step outgrow that, and then one term is left at most.
std::optional<Node> child_node(const Node& parent, const PrimeOrder& prime, ChildTerms terms, const PrimeOrder& pivot) {
  assert(terms.index < parent.candidates.count && parent.candidates.at(terms.index) % prime.prime == 0);
  const Progression& all = parent.candidates;
  const Progression cofactors = {quotient_of(all.at(terms.index), prime.prime),
                                 saturating_product(all.step, terms.period),
                                 quotient_of(all.count - 1 - terms.index, u128{prime.prime} * terms.period) + 1};
  const Progression candidates = with_rank(parent.k * prime.prime, cofactors.above(largest_below(pivot)), prime);
  if (candidates.count == 0) return std::nullopt;
  return Node{parent.k * prime.prime, candidates, largest_child(prime), std::max(parent.second_prime, prime.prime),
              parent.primes + 1};
}

}  // namespace psphunt::construct
