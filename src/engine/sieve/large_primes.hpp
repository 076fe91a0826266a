// The sieve beyond its limit. A composite that no small prime has marked has its least prime factor q between the limit
// and its square root, and if it is a pseudoprime, F1 allows it as a multiple of q. Such multiples are rare, so listing
// them replaces crossing off all others, and the primes of the window need no test. Neither function needs memory for
// the window.
#pragma once

#include <span>

#include "engine/sieve/candidates.hpp"
#include "engine/sieve/orders.hpp"

namespace psphunt::sieve {

// Tests the odd multiples n >= q² that F1 allows, for primes whose orders are known. Keeps the finds whose least factor
// is at most the last of the primes. Cost: a division a prime.
void test_allowed_multiples(std::span<const SievingPrime> primes, Range window, CandidateTester& tester);

// Finds the pseudoprimes in the window whose least factor is in `primes`, a range of integers above 2. It asks
// whether base^(c−1) ≡ 1 (mod q) for each odd n = q·c in turn, and so needs no order. Cost: a division a prime, a power
// if it has a multiple, and a multiplication for each further one.
void test_multiples_by_steps(u64 base, Range primes, Range window, CandidateTester& tester);

}  // namespace psphunt::sieve
