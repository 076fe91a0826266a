// What we take from FLINT, on GMP's integers and for any thread; and what both libraries do when memory runs out.
#pragma once

#include <gmpxx.h>

#include "psphunt/types.hpp"

namespace psphunt::flint {

// A proof by Jacobi sums, for an odd n > 2^64. FLINT's general fmpz_is_prime is not used: even for a large n, it proves
// the factors of n - 1 and n + 1 by the value of ψ₁₃, and below 2^64 by Feitsma's table, both of which we check.
bool is_prime_by_aprcl(const mpz_class& n);

bool passes_baillie_psw(const mpz_class& n);

// A divisor of the odd n > 2^64 by elliptic curves, which is 1 or n if the attempt failed.
mpz_class divisor_by_curves(const mpz_class& n, u64 curves, u64 stage_one_bound);

// GMP and FLINT cannot go on when memory runs out, and abort. This makes them call `end_process` instead, which must
// neither return nor throw. Call it before any thread starts.
void on_out_of_memory(void (*end_process)());

}  // namespace psphunt::flint
