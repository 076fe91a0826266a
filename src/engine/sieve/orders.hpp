// F1 for one prime: if q divides a pseudoprime n, then n/q ≡ 1 modulo the order of every base mod q.
// The orders come from the factors of q − 1, in about a microsecond a prime.
#pragma once

#include <vector>

#include "arith/integer.hpp"

namespace psphunt::sieve {

struct SievingPrime {
  u32 q = 0;
  u32 order = 0;  // divides n − 1 for every pseudoprime n that q divides; 0 if q divides none
  bool square_allowed = false;
};

// The odd primes up to the limit, ascending.
std::vector<SievingPrime> sieving_primes(const Criterion& criterion, u32 limit);

// The largest e such that 2^e may divide a pseudoprime.
int allowed_twos(const Criterion& criterion);

// A base to which every pseudoprime of the criterion is a Fermat pseudoprime.
inline u64 filter_base(const Criterion& criterion) { return criterion.bases.empty() ? 2 : criterion.bases.front(); }

}  // namespace psphunt::sieve
