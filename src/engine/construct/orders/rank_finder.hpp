// The rank of a prime p is the order of γ mod p, which divides m = p − (D/p) (docs/lucas.md). A prime power ℓ^j divides
// m/rank just if the chain closes at m/ℓ^j. So a rank takes about one chain for each prime of m, three or four in all.
// A sieve finds the primes of p − 1 and p + 1 once for all sequences.
#pragma once

#include <span>
#include <vector>

#include "engine/construct/trials.hpp"

namespace psphunt::construct {

class RankFinder {
 public:
  explicit RankFinder(const PowerKernel& kernel) : kernel_(kernel) {}

  // Odd primes, ascending. Time and memory grow with the width of their interval.
  void load(std::span<const u64> primes);

  // The ranks of the loaded primes at these places, none of which divides Q·D. The ranks last until the next call.
  std::span<const u64> ranks(LucasSequence sequence, std::span<const u32> places);

 private:
  // An even number beside a loaded prime.
  struct Neighbour {
    u64 rest;  // its odd part, without the listed primes: 1 or a prime, once they are all listed
    u32 count;
    std::array<u32, 14> odd_primes;  // a number below 2^64 has no more
  };
  struct Trial {
    u32 entry;  // in ranks_
    u64 prime;  // ℓ
  };

  void add_trial(Trial trial, u64 trace, u64 index, u64 modulus);

  const PowerKernel& kernel_;
  std::vector<u64> primes_;
  std::vector<u32> sieving_primes_;
  u64 sieving_limit_ = 2;
  std::vector<u32> places_;  // for each even number of the interval, 1 more than its place in neighbours_, or 0
  std::vector<Neighbour> neighbours_;

  std::vector<u64> ranks_;
  std::vector<Trial> trials_;
  std::vector<u64> traces_;
  Trials chains_;
};

}  // namespace psphunt::construct
