// Walks a node's candidates. F3 (docs/method.md) fixes their symbols: with t = (kc − 1)/λ(p),
//
//   (a/c) = (a/k) for even t,  and  (a/c) = (a/k)·(a^(λ(p)/2) mod p) for odd t.
//
// The class of a Lucas test fixes further symbols of k·c.
//
// The walk is cut into lanes, in which c mod 8, the parity of t and c mod the primes of a wheel stay fixed. In a lane
// each base allows a periodic pattern of terms, and so does each small prime if c is to be prime. A walk that is
// too long for that wheel is first split by its residues mod further primes, the outer wheel.
//
// A walk takes some hundred nanoseconds to set up, and then one 128-byte read for each pattern and each 1024 terms of
// its lanes. With m independent bases, about one term in 2^m is left to test.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/construct/cost/cost_model.hpp"
#include "engine/construct/facts/characters.hpp"
#include "engine/construct/walk/candidate_tester.hpp"

namespace psphunt::construct {

// A wheel cuts a walk into lanes: the terms u with one residue modulo its period. The period is a power of 2, whose
// residues are the classes of the walk, times some of the least primes of the characters. Each such prime q leaves
// (q − 1)/2 of q residues, so the other lanes need not be read at all.
class Wheel {
 public:
  static constexpr u32 kLargestPrime = 17;
  // So many of the characters' primes can be that small.
  static constexpr std::size_t kMostPrimes = 6;

  // Bit i of `chosen` stands for prime i of the characters.
  Wheel(const Characters& characters, u32 classes, u32 chosen);

  [[nodiscard]] u32 period() const { return period_; }
  // The bases of prime i, if the period is a non-square modulo it.
  [[nodiscard]] Signs symbols(std::size_t i) const { return symbols_[i]; }
  // Of the patterns of prime i; 0 if it is on the wheel.
  [[nodiscard]] u64 slope(std::size_t i) const { return slopes_[i]; }

  // The residues u of a class for which origins[i] + u is a unit mod each prime i of the wheel: a non-square if its
  // bases are among the `negative` ones, and else a square.
  void list_lanes(u32 residue, std::span<const u64> origins, Signs negative, std::vector<u32>& lanes) const;

 private:
  struct Spoke {
    std::size_t index;  // among the characters' primes
    Signs users;
    u32 unit;                                   // 1 mod the prime, and 0 mod the rest of the period
    std::array<std::vector<u32>, 2> multiples;  // of the unit: by the squares, and by the non-squares
  };

  u32 period_;
  u32 class_unit_;
  std::vector<Signs> symbols_;
  std::vector<u64> slopes_;
  std::vector<Spoke> spokes_;
};

class Walker {
 public:
  Walker(const Facts& facts, const Characters& characters, const CostModel& costs, const PowerKernel& kernel,
         CandidateTester& tester, const StopFlag& stop);

  // The walks from now on are for this class. Its symbols are the further ones of the characters.
  void enter(const LucasClass& lucas_class);

  // `terms` are candidates of the node k. Their step is a multiple of λ(p).
  void walk(Goal goal, u128 k, const PrimeOrder& pivot, Progression terms);

 private:
  [[nodiscard]] Signs required_symbols(u128 candidate) const;
  [[nodiscard]] bool has_allowed_symbols(u128 candidate) const;
  void test_each(const Progression& terms);
  void walk_on_outer_wheel(const Progression& terms);
  // The prime by whose residues so long a walk is best split; 0 if there is none.
  [[nodiscard]] u32 outer_prime(const Progression& terms) const;
  void sieve_stretch();
  void find_origins();
  void choose_wheel();
  void add_sieving_primes();
  bool set_clauses(Signs wanted);
  void sieve_lanes();

  const Facts& facts_;
  const Characters& characters_;
  const CostModel& costs_;
  BitSieve sieve_;
  const ListRoutines& lists_;
  CandidateTester& tester_;
  const StopFlag& stop_;

  std::vector<std::optional<Wheel>> wheels_;  // made when first chosen

  std::vector<Signs> class_signs_ = {0};  // the further symbols of n are one of these

  // The walk.
  Goal goal_ = Goal::cofactor;
  u128 k_ = 0;
  Signs symbols_of_k_ = 0;
  Signs odd_t_symbols_ = 0;
  int pivot_twos_ = 0;  // of λ(p)

  // The stretch of the walk being sieved.
  Progression terms_ = {};
  u32 classes_ = 1;  // the period of c mod 8 and of t mod 2
  const Wheel* wheel_ = nullptr;
  Signs constant_ = 0;  // the factors of the symbols that are the same for all terms
  Signs void_ = 0;      // the lenient symbols that are 0 for every n
  Signs varying_ = 0;   // the bases that have other factors too
  // For each prime of the characters, first/step modulo it, so that term u is step·(origin + u); or else kDividesStep.
  std::vector<u64> origins_;
  // The sieving primes: in a walk with many survivors as patterns, and else to be tried on the list of survivors.
  std::vector<Pattern> sieving_patterns_;
  std::vector<Multiples> sieving_multiples_;

  // The class of the stretch being sieved.
  std::vector<Pattern> single_;
  std::vector<Pattern> parity_;
  std::vector<u32> lanes_;
  std::vector<Stripe> stripes_;
  SieveRoom room_;
};

}  // namespace psphunt::construct
