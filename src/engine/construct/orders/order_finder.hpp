// The orders of the bases mod every prime of an interval. With h = lcm(2, λ(p)), a number d divides the index (p − 1)/h
// just if 2d divides p − 1 and a^((p−1)/2d) ≡ ±1 for every base. F5 caps the index, so only the primes ℓ up to the cap
// are tried as d, and then their powers: two or three modular powers a prime.
//
// The finder holds one block of primes, and the sieving primes up to the square root of the interval's end.
#pragma once

#include <array>
#include <cassert>
#include <functional>
#include <optional>
#include <primesieve.hpp>
#include <span>
#include <vector>

#include "engine/construct/facts/fraction_bound.hpp"
#include "engine/construct/list_routines.hpp"
#include "engine/construct/tree/node.hpp"
#include "engine/construct/trials.hpp"

namespace psphunt::construct {

// The primes of a short interval, with their orders.
class PrimeBlock {
 public:
  explicit PrimeBlock(const Characters& characters) : characters_(characters) {}

  [[nodiscard]] std::size_t size() const { return primes.size(); }
  // With an odd index, a^(λ/2) is the Legendre symbol. Few pivots need their key, so it is looked up late.
  [[nodiscard]] Signs key(std::size_t i) const {
    return two_adic(lambdas[i]) == two_adic(primes[i] - 1) ? characters_.symbols(primes[i]) : even_index_keys[i];
  }
  [[nodiscard]] PrimeOrder operator[](std::size_t i) const {
    return {primes[i], lambdas[i], key(i), squarable[i] != 0};
  }
  // λ(p) = p − 1, and p² is ruled out. With several bases, nearly all primes are plain.
  [[nodiscard]] bool is_plain(std::size_t i) const { return lambdas[i] == primes[i] - 1 && squarable[i] == 0; }

  std::vector<u64> primes;
  std::vector<u32> offsets;  // half the distance from the first prime
  std::vector<u64> lambdas;
  std::vector<Signs> even_index_keys;  // the other entries mean nothing
  std::vector<std::uint8_t> squarable;
  std::vector<u32> unusual;  // the places of the primes that are not plain, ascending

 private:
  const Characters& characters_;
};

// Thins out the odd primes of a block by tables of their residues. Each prime starts with the same bits, each table
// clears some, and a prime that has none left is not looked up again.
class BlockFilter {
 public:
  explicit BlockFilter(const PowerKernel& kernel) : lists_(list_routines_for(kernel)) {}

  void start(const PrimeBlock& block, u32 bits) {
    first_ = block.primes.front();
    offsets_ = block.offsets;
    bits_.assign(offsets_.size(), bits);
    size_ = offsets_.size();
  }

  void apply(const SmallModulus& modulus, const u32* words) {
    assert(modulus.value() <= Characters::kLargestGroup);
    Tagged left = {offsets_.data(), bits_.data(), size_};
    lists_.pick_by_table(left, {words, modulus.value(), modulus.of(first_)});
    size_ = left.size;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] u64 prime(std::size_t i) const { return first_ + 2 * u64{offsets_[i]}; }
  [[nodiscard]] u32 bits(std::size_t i) const { return bits_[i]; }

 private:
  const ListRoutines& lists_;
  u64 first_ = 0;
  std::vector<u32> offsets_;
  std::vector<u32> bits_;
  std::size_t size_ = 0;  // of the lists' fronts, which hold the primes that are left
};

// Spares the powers that ask whether 3 divides an index (docs/method.md). If 2 and 3 are cubes mod a prime p ≡ 1
// (mod 3), then p = x² + 243y²; and if 5 or 7 is a cube too, it divides x·y.
//
// About one number in 500 is such a value, where every second prime would take a power. This class lists the values
// that are prime to 6, a stretch at a time.
class CubicForms {
 public:
  // Whether 2, 3 and 5 are bases. Without 5 the values are too many to repay listing.
  static bool suit(const std::vector<u64>& bases);

  // No value past `last` will be asked for.
  CubicForms(const std::vector<u64>& bases, u64 last);

  // The values from `first` to `last`, in any order, and some more than once. They hold every prime ≡ 1 (mod 3) there
  // of which all the bases are cubes. Successive intervals ascend.
  const std::vector<u64>& values(u64 first, u64 last);

 private:
  void list_stretch(u64 first, u64 last);

  bool seven_is_base_;
  u64 last_;
  u64 origin_ = 0;
  u64 end_ = 0;                            // of the stretch, exclusive
  std::vector<std::vector<u32>> buckets_;  // its values less the origin, by their leading bits
  std::vector<u64> values_;
};

// Finds the pairs of odd primes (ℓ, p) with p ≡ 1 (mod ℓ), for ℓ up to F5's cap on the index (docs/method.md,
// "Orders"). A prime p has about ln ln(cap) of them. A small ℓ is tried on every prime of a block; the multiples of a
// larger one are looked up in the block's bitmap of primes.
class IndexSieve {
 public:
  // For the primes from `first` to `last`.
  IndexSieve(const PowerKernel& kernel, const std::vector<u64>& bases, u64 first, u64 last);

  // Adds the trial ((p − 1)/2ℓ, p) for each such pair once, and perhaps for some larger ℓ; for ℓ = 3, it may leave
  // out those that are sure to fail. Calls `drain`, which empties the list, whenever that holds a batch. Successive
  // blocks ascend.
  void list_trials(const PrimeBlock& block, u64 cap, Trials& trials, const std::function<void()>& drain);

 private:
  // For some of the ℓ, the multiples x for which 2x + 1 is coprime to a small number, the wheel. Each ℓ has one
  // progression, of stride wheel·ℓ, for each residue that the wheel leaves.
  struct Progressions {
    u32 wheel;
    u32 largest_divisor;
    std::size_t size = 0;  // the lists are padded beyond it
    std::vector<u32> next = {};
    std::vector<u32> strides = {};
  };

  void load_block(const PrimeBlock& block);
  void add_divisors_up_to(u64 limit);
  void pick_by_form(std::span<const u64> primes, Trials& trials);
  void pick_from_list(u32 divisor, Trials& trials);
  void probe_bits(Strides& list, u32 wheel, Trials& trials);
  void divide_cofactors(const Trials& trials, std::size_t start);

  const ListRoutines& lists_;
  std::optional<CubicForms> forms_;
  std::vector<u32> picked_divisors_;
  std::array<Progressions, 3> progressions_;
  u64 divisor_limit_ = 2;

  // A prime p is known by x = (p − 1)/2. The block's x lie from `origin_` to below `end_`, where the next block begins.
  u64 origin_ = 0;
  u64 end_ = 0;
  u64 first_ = 0;                 // the x of its first prime
  std::span<const u32> offsets_;  // x − first_
  std::vector<u32> is_prime_;     // a bit for each x − origin_
  std::vector<u32> places_;
  std::vector<u32> strides_;
  std::vector<u64> cofactors_;  // by x − first_: what the ℓ so far leave of the odd part of p − 1
};

class OrderFinder {
 public:
  OrderFinder(const Facts& facts, const Characters& characters, const FractionBound& bound, const PowerKernel& kernel,
              u64 first, u64 last);

  void heed(const StopFlag& stop) { runner_.heed(stop); }

  // The next block, which is not empty and lasts until the next call; null at the end.
  const PrimeBlock* next();

  // A checksum of the residues computed so far.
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
  const ListRoutines& lists_;
  u64 last_;
  primesieve::iterator source_;
  u64 upcoming_;
  PrimeBlock block_;

  // For a small group of the characters, 1 at the residues of the p that may have an even index.
  struct SquareTable {
    SmallModulus modulus;
    std::vector<u32> words;
  };
  std::vector<SquareTable> square_tables_;
  BlockFilter filter_;
  IndexSieve sieve_;
  TrialRunner runner_;
  Trials fresh_;
  Trials survivors_;
  std::vector<u32> shortlist_;
};

}  // namespace psphunt::construct
