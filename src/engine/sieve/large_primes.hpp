// F1 allows only about one in q of a prime q's multiples. For all but the smallest primes it is thus cheaper to list
// those than to spare them in a sieve, and it takes no memory for the window.
#pragma once

#include <span>

#include "engine/sieve/candidates.hpp"
#include "engine/sieve/orders.hpp"

namespace psphunt::sieve {

// Finds the pseudoprimes of a parity in the window that one of the primes divides. Cost: a division a prime.
void test_allowed_multiples(std::span<const SievingPrime> primes, unsigned parity, Range window,
                            CandidateTester& tester);

// Finds the pseudoprimes in the window whose least factor is in `primes`, a range of integers above 2. It asks
// whether base^(c−1) ≡ 1 (mod q) for each odd n = q·c in turn, and so needs no order. Cost: a division a prime, a power
// if it has a multiple, and a multiplication for each further one.
void test_multiples_by_steps(u64 base, Range primes, Range window, CandidateTester& tester);

}  // namespace psphunt::sieve
