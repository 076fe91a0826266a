// Primality and factors, by proofs that rest on no table of pseudoprimes.
#pragma once

#include <gmpxx.h>

#include <functional>
#include <optional>
#include <vector>

#include "psphunt/types.hpp"

namespace psphunt {

bool is_proved_prime(u128 n);

// The first prime from n on, upwards or downwards; nothing past the end of the numbers.
std::optional<u128> prime_from(u128 n, int step);

// The prime factors of n >= 1, each proved, ascending, with repeats.
std::vector<u128> prime_factors(u128 n);

// Whether a prime up to the limit divides n >= 1; it may be n itself.
bool has_factor_up_to(u64 limit, u128 n);

// As prime_factors(), for an n of any size, however long that takes. It calls `check_stop`, which may throw, several
// times a second.
std::vector<mpz_class> all_prime_factors(const mpz_class& n, const std::function<void()>& check_stop);

// The divisors within the range, ascending, of the number below 2^64 that has these ascending prime factors.
std::vector<u64> divisors_in(Range range, const std::vector<u128>& primes);

}  // namespace psphunt
