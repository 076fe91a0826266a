// The orders of the bases mod every prime of an interval. With h = lcm(2, λ(p)), a number d divides the index (p − 1)/h
// just if 2d divides p − 1 and a^((p−1)/2d) ≡ ±1 for every base. F5 caps the index, so only the primes ℓ up to the cap
// are tried as d, and then their powers: two or three modular powers a prime.
#pragma once

#include <primesieve.hpp>
#include <vector>

#include "engine/construct/fraction_bound.hpp"
#include "engine/construct/index_sieve.hpp"
#include "engine/construct/node.hpp"

namespace psphunt::construct {

// The primes of a short interval, with their orders.
class PrimeBlock {
 public:
  explicit PrimeBlock(const Characters& characters) : characters_(characters) {}

  [[nodiscard]] std::size_t size() const { return primes.size(); }
  // With an odd index, a^(λ/2) is the Legendre symbol. Few pivots need theirs, so it is looked up late.
  [[nodiscard]] Signs key(std::size_t i) const {
    return two_adic(lambdas[i]) == two_adic(primes[i] - 1) ? characters_.symbols(primes[i]) : even_index_keys[i];
  }
  [[nodiscard]] PrimeOrder operator[](std::size_t i) const {
    return {primes[i], lambdas[i], key(i), squarable[i] != 0};
  }
  // As nearly all are with several bases: λ(p) = p − 1, and p² is ruled out.
  [[nodiscard]] bool is_plain(std::size_t i) const { return lambdas[i] == primes[i] - 1 && squarable[i] == 0; }

  std::vector<u64> primes;
  std::vector<u64> lambdas;
  std::vector<Signs> even_index_keys;  // the other entries mean nothing
  std::vector<std::uint8_t> squarable;
  std::vector<u32> unusual;  // the places of those that are not plain, ascending

 private:
  const Characters& characters_;
};

class OrderFinder {
 public:
  OrderFinder(const Facts& facts, const Characters& characters, const FractionBound& bound, const PowerKernel& kernel,
              u64 first, u64 last);

  // The next block, which is not empty and lasts until the next call; null at the end.
  const PrimeBlock* next();

  // The wrapping sum of the residues computed so far.
  [[nodiscard]] u64 residue_sum() const { return runner_.residue_sum(); }

 private:
  bool list_primes();
  void find_indices();
  void list_square_trials();
  void try_first_base();
  void settle_survivors();
  void find_even_index_keys();
  void halve_odd_orders();
  void find_squares();
  // The place of a prime in the block; it is noted as unusual.
  std::size_t mark(u64 prime);

  const Facts& facts_;
  const Characters& characters_;
  const FractionBound& bound_;
  const PowerKernel& kernel_;
  u64 last_;
  primesieve::iterator source_;
  u64 upcoming_;
  PrimeBlock block_;

  IndexSieve sieve_;
  TrialRunner runner_;
  Trials fresh_;
  Trials survivors_;
  std::vector<u64> shortlist_;
};

}  // namespace psphunt::construct
