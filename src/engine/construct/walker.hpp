// Walks a node's candidates. F3 (docs/method.md) fixes their symbols: with t = (kc − 1)/λ(k),
//
//   (a/c) = (a/k) for even t,  and  (a/c) = (a/k)·(a^(λ(k)/2) mod p) for odd t.
//
// The walk is cut into lanes, in which c mod 8, the parity of t and c mod the primes of a wheel stay fixed. In a lane
// each base allows a periodic pattern of terms, and so does each small prime if c is to be prime.
#pragma once

#include <vector>

#include "engine/construct/candidate_tester.hpp"
#include "engine/construct/cost_model.hpp"

namespace psphunt::construct {

class Walker {
 public:
  Walker(const Characters& characters, const CostModel& costs, BitSieve sieve, CandidateTester& tester,
         const StopFlag& stop);

  // `terms` are consecutive candidates of the node k, whose step is λ(k).
  void walk(Goal goal, u128 k, const PrimeOrder& pivot, Progression terms);

 private:
  // A prime that does not divide the step, as the current stretch of the walk sees it.
  struct Phase {
    const ResiduePatterns* patterns;
    Signs users;
    u32 origin;       // first/step mod the prime: term u is step·(origin + u)
    u32 byte_factor;  // 1/(8·lanes) mod the prime
    bool alone;
  };

  [[nodiscard]] Signs required_symbols(u128 candidate) const;
  void test_each(const Progression& terms);
  void sieve_stretch();
  void find_phases();
  void choose_wheel();
  void add_sieving_primes();
  bool set_clauses(Signs wanted);
  void list_lanes(u32 residue, Signs wanted);
  void sieve_lane(u32 residue);

  const Characters& characters_;
  const CostModel& costs_;
  BitSieve sieve_;
  CandidateTester& tester_;
  const StopFlag& stop_;

  // The walk.
  Goal goal_ = Goal::cofactor;
  u128 k_ = 0;
  Signs symbols_of_k_ = 0;
  Signs odd_t_symbols_ = 0;
  int step_twos_ = 0;

  // The stretch of it being sieved.
  Progression terms_ = {};
  u32 classes_ = 1;            // the period of c mod 8 and of t mod 2
  u32 lanes_ = 1;              // that times the wheel
  Signs constant_ = 0;         // the factors of the symbols that are the same for all terms
  Signs varying_ = 0;          // the bases that have other factors too
  std::vector<Phase> phases_;  // one for each prime of the characters; without patterns if it divides the step
  std::vector<Phase> wheel_;
  std::vector<Phase> sieving_;

  // The class of it being sieved: the single clauses, and then the parity clauses.
  std::vector<PatternCursor> cursors_;
  std::vector<const Phase*> cursor_phases_;
  std::size_t cursor_count_ = 0;
  std::size_t single_clauses_ = 0;
  std::vector<u32> residues_;
  std::vector<u32> spare_residues_;
  SieveRoom room_;
};

}  // namespace psphunt::construct
