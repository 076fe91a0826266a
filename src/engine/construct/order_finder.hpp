// The orders of the bases mod every prime of an interval. With h = lcm(2, λ(p)), a number d divides the index (p − 1)/h
// just if 2d divides p − 1 and a^((p−1)/2d) ≡ ±1 for every base. F5 caps the index, so only the primes ℓ up to the cap
// are tried as d, and then their powers: two or three modular powers a prime.
#pragma once

#include <primesieve.hpp>
#include <vector>

#include "engine/construct/fraction_bound.hpp"
#include "engine/construct/node.hpp"

namespace psphunt::construct {

// The primes of a short interval, a column for each member of PrimeOrder.
struct PrimeBlock {
  [[nodiscard]] std::size_t size() const { return primes.size(); }
  [[nodiscard]] PrimeOrder operator[](std::size_t i) const {
    return {primes[i], lambdas[i], keys[i], squarable[i] != 0};
  }

  std::vector<u64> primes;
  std::vector<u64> lambdas;
  std::vector<Signs> keys;
  std::vector<std::uint8_t> squarable;
  std::vector<std::vector<u32>> residues;  // of the primes, mod each group of the characters
};

class OrderFinder {
 public:
  OrderFinder(const Facts& facts, const Characters& characters, const FractionBound& bound, const PowerKernel& kernel,
              u64 first, u64 last);

  // The next block, which is not empty and lasts until the next call; null at the end.
  const PrimeBlock* next();

  // The wrapping sum of the residues computed so far.
  [[nodiscard]] u64 residue_sum() const { return residue_sum_; }

 private:
  // Powers to take: a^exponent mod prime.
  struct Trials {
    void add(u64 exponent, u64 prime);
    void make_room(std::size_t more);

    std::vector<u64> exponents;
    std::vector<u64> primes;
    std::size_t size = 0;
  };

  // An odd prime ℓ, and where the odd numbers that are 1 mod ℓ and no multiples of 3 go on.
  struct Divisor {
    u64 inverse;  // of ℓ mod 2^64
    u64 next;     // half of that number, rounded down
    u32 prime;
    u32 stride;  // ℓ and 2ℓ by turns
  };

  bool list_primes();
  void look_up_symbols();
  void find_indices();
  void add_divisors_up_to(u64 limit);
  void try_divisor(Divisor& divisor, bool keep_cofactors);
  void try_first_base();
  void settle_survivors();
  void find_hidden_keys();
  void halve_odd_orders();
  void find_squares();

  std::span<const u64> powers(u64 base, const Trials& trials);
  // Copies those whose power is 1, or also −1, to the end of `to`, which may be `from` emptied.
  void keep_passing(u64 base, Trials& from, Trials& to, bool minus_one_passes);
  [[nodiscard]] std::size_t place_of(u64 prime) const;

  const Facts& facts_;
  const Characters& characters_;
  const FractionBound& bound_;
  const PowerKernel& kernel_;
  u64 last_;
  primesieve::iterator source_;
  u64 upcoming_;
  PrimeBlock block_;

  u64 origin_ = 0;                      // half of the block's first prime, rounded down
  std::vector<std::uint8_t> is_prime_;  // of 2·(origin + i) + 1
  std::vector<u32> places_;             // likewise: its place in the block
  std::vector<u64> cofactors_;          // what is left of each p − 1 without the ℓ tried
  std::vector<Divisor> divisors_;
  u64 divisor_limit_ = 2;
  std::vector<u32> hits_;
  Trials fresh_;
  Trials survivors_;
  std::vector<u64> results_;
  u64 residue_sum_ = 0;
};

}  // namespace psphunt::construct
