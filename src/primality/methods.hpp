// The three methods of which our proofs and factorizations are made: trial division, Pocklington's proof, and the
// splitting of a composite.
#pragma once

#include <gmpxx.h>

#include <functional>
#include <optional>
#include <vector>

#include "arith/integer.hpp"

namespace psphunt {

inline constexpr u64 kTrialLimit = u64{1} << 16;
// Up to here, trial division alone settles a number.
inline constexpr u64 kTrialRange = kTrialLimit * kTrialLimit;

// Moves the prime factors of n >= 1 up to `limit` <= kTrialLimit into `primes`, ascending, and returns the rest. A rest
// that is thereby proved prime is moved too, so n <= limit² leaves 1.
u128 remove_small_primes(u128 n, u64 limit, std::vector<u128>& primes);

// For n up to kTrialRange.
bool is_prime_by_trial(u64 n);

// The distinct primes up to kTrialLimit that divide n > 0, ascending.
std::vector<u64> small_prime_divisors(const mpz_class& n);

// Decides whether an odd n > 2^32 is prime, given distinct proved primes that divide n - 1. Gives nothing unless their
// powers in n - 1 multiply to at least the cube root of n.
std::optional<bool> is_prime_by_pocklington(const mpz_class& n, const std::vector<mpz_class>& primes);

// Asked before each attempt, with the rough number of modular multiplications that it takes.
using CanAfford = std::function<bool(double multiplications)>;

// proper_divisor() never gives up while it can afford this many multiplications.
inline constexpr double kLongestAttempt = 3e6;

// Finds a proper divisor of an odd composite. It is quickest where a prime factor q has q - 1 dividing a small multiple
// of `hint`, as the factors of a pseudoprime n do with the hint n - 1. A hint of 0 is none.
// Requires that n has no factor below 2^8. Below 2^64 a divisor is always found.
std::optional<mpz_class> proper_divisor(const mpz_class& n, const mpz_class& hint, const CanAfford& can_afford);

}  // namespace psphunt
