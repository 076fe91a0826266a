#pragma once

#include <gmpxx.h>

#include <optional>
#include <vector>

namespace psphunt {

// Decides whether an odd n > 2^32 is prime, given distinct proved primes that divide n - 1. Gives nothing unless their
// powers in n - 1 multiply to at least the cube root of n.
std::optional<bool> is_prime_by_pocklington(const mpz_class& n, const std::vector<mpz_class>& primes);

}  // namespace psphunt
