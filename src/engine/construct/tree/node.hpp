// F1 (docs/method.md): if k divides a pseudoprime n, then n/k ≡ 1/k (mod λ(k)). A node is such a k with its candidates.
//
// A node has about B/(k·λ(k)) candidates. Making a child takes two runs of Euclid's algorithm.
#pragma once

#include <array>
#include <optional>

#include "arith/modular.hpp"
#include "arith/power_kernel.hpp"
#include "engine/construct/facts/characters.hpp"

namespace psphunt::construct {

// What the bases do mod one prime.
struct PrimeOrder {
  u64 prime;
  u64 lambda;      // 0 if the prime divides a base
  Signs key;       // a^(λ/2) mod the prime
  bool squarable;  // its square may divide a pseudoprime
  // In a class with a Lucas sequence, n ≡ epsilon mod the prime's rank too.
  u64 rank = 1;
  int epsilon = 1;
};

// The exponent of 2 in the order of a base, or of F6's base, mod an odd prime that does not divide it.
int twos_in_order(u64 base, const PrimeOrder& prime);

// first, first + step, …, with `count` terms, none of them past 2^128. The step of a single term may be saturated.
struct Progression {
  u128 first;
  u128 step;
  u128 count;

  [[nodiscard]] u128 at(u128 index) const { return first + index * step; }
  [[nodiscard]] u128 last() const { return at(count - 1); }

  [[nodiscard]] Progression slice(u128 begin, u128 end) const { return {at(begin), step, end - begin}; }
  // The terms whose indices lie in a residue class.
  [[nodiscard]] Progression among(ResidueClass indices) const {
    return {at(indices.least), saturating_product(step, indices.period),
            quotient_of(count + indices.period - 1 - indices.least, indices.period)};
  }
  [[nodiscard]] bool contains(u128 n) const {
    return count != 0 && first <= n && n <= last() && quotient_of(n - first, step) * step == n - first;
  }

  // The number of terms up to the limit.
  [[nodiscard]] u128 count_up_to(u128 limit) const {
    if (count == 0 || limit < first) return 0;
    return limit >= last() ? count : quotient_of(limit - first, step) + 1;
  }
  [[nodiscard]] Progression up_to(u128 limit) const { return slice(0, count_up_to(limit)); }
  [[nodiscard]] Progression above(u128 limit) const { return slice(count_up_to(limit), count); }
};

struct Node {
  u128 k;
  Progression candidates;  // not empty; the step is λ(k), with the ranks of its primes
  u64 largest_child;       // the least prime of k if its square is allowed, else one less
  u64 second_prime = 1;    // of k, after the pivot; 1 at a root
  u32 primes = 1;          // of k, counted with repeats
};

// The candidates of a node that belong to its child k·q: number `index`, and from there each (q·period)-th.
struct ChildTerms {
  u128 index;
  u64 period;  // λ(kq)/λ(k)

  bool operator==(const ChildTerms&) const = default;
};

// The candidates that are multiples of q and make n ≡ 1 (mod λ(q)), if there are any.
std::optional<ChildTerms> child_terms(const Node& parent, const PrimeOrder& prime);

// Each gives nothing if the node has no candidates.
std::optional<Node> root_node(const PrimeOrder& pivot, Range range);
std::optional<Node> child_node(const Node& parent, const PrimeOrder& prime, ChildTerms terms, const PrimeOrder& pivot);

// Primes for which child_terms() is solved at once, in vectors.
struct ChildBatch {
  static constexpr std::size_t kCapacity = 64;

  // `wanted` is as good as random, so it makes no branch.
  void add(const PrimeOrder& order, bool wanted = true) {
    primes[size] = order.prime;
    lambdas[size] = order.lambda;
    squarable[size] = order.squarable;
    size += wanted ? 1 : 0;
  }
  [[nodiscard]] PrimeOrder operator[](std::size_t i) const { return {primes[i], lambdas[i], 0, squarable[i]}; }

  std::size_t size = 0;
  std::array<u64, kCapacity> primes;  // ascending, and below 2^39
  std::array<u64, kCapacity> lambdas;
  std::array<bool, kCapacity> squarable;
  std::array<ChildTerms, kCapacity> terms;
};

// Sets bit i of the result, and batch.terms[i], if prime i has terms.
using ChildSolver = u64 (*)(const Node& parent, ChildBatch& batch);

ChildSolver child_solver_for(const PowerKernel& kernel);

}  // namespace psphunt::construct
