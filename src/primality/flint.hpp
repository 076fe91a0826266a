// What we take from FLINT, on GMP's integers. Any thread may call these.
#pragma once

#include <gmpxx.h>

#include "psphunt/types.hpp"

namespace psphunt::flint {

// A proof by Jacobi sums, for an odd n > 2^64. Unlike FLINT's general test it never falls back on a table of bases.
bool is_prime_by_aprcl(const mpz_class& n);

// A proof by the factors of n - 1 and n + 1, else by Jacobi sums. Requires n >= 2^128, past all of FLINT's tables.
bool is_prime_by_any_proof(const mpz_class& n);

bool passes_baillie_psw(const mpz_class& n);

// A divisor of the odd n > 2^64 by elliptic curves, which is 1 or n if the attempt failed.
mpz_class divisor_by_curves(const mpz_class& n, u64 curves, u64 stage_one_bound);

}  // namespace psphunt::flint
