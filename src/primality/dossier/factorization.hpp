#pragma once

#include <vector>

#include "primality/dossier/verdict.hpp"

namespace psphunt {

struct Factor {
  mpz_class value;
  u64 exponent = 1;
  Primality primality = Primality::untested;
};

// Ascending and distinct.
using Factorization = std::vector<Factor>;

// Splits a composite n as far as the budget allows; below 2^64, in full.
Factorization factor_composite(const mpz_class& n, const Budget& budget);

// Whether every factor is at least a probable prime.
bool is_complete(const Factorization& factors);
bool is_proved(const Factorization& factors);

}  // namespace psphunt
