// Whether a number of any size is prime, how sure that is, and its factors: all as far as a budget of time allows.
#pragma once

#include <gmpxx.h>

#include <chrono>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "arith/big.hpp"

namespace psphunt {

// A rough model of GMP on one core, from one word to some thousands.
inline double seconds_per_multiplication(const mpz_class& modulus) {
  return 5e-8 + 2.5e-9 * std::pow(static_cast<double>(mpz_size(modulus.get_mpz_t())), 1.7);
}

// Time to spend from now on. GMP and FLINT cannot be interrupted, so a step is begun only if it is expected to fit.
class Budget {
 public:
  explicit Budget(std::chrono::duration<double> time) : time_(time) {}

  [[nodiscard]] bool allows_seconds(double seconds) const {
    return std::chrono::steady_clock::now() - start_ + std::chrono::duration<double>(seconds) <= time_;
  }
  [[nodiscard]] bool allows_multiplications(double count, const mpz_class& modulus) const {
    return allows_seconds(count * seconds_per_multiplication(modulus));
  }
  [[nodiscard]] bool allows_powers(double count, const mpz_class& modulus) const {
    return allows_multiplications(count * bits_in(modulus), modulus);
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::chrono::duration<double> time_;
};

enum class Primality : std::uint8_t { neither, composite, proved_prime, probable_prime, untested };

// "proved prime", "probable prime", and so on.
std::string_view name_of(Primality primality);

constexpr bool is_likely_prime(Primality primality) {
  return primality == Primality::proved_prime || primality == Primality::probable_prime;
}

struct PrimalityStatus {
  Primality primality = Primality::untested;
  std::string method;                      // such as "the Lucas-Lehmer test"
  std::optional<bool> passes_baillie_psw;  // where it was run
};

// Below 2^128 the status always rests on a proof. Above, it is the surest that the budget allows.
PrimalityStatus status_of(const mpz_class& n, const Budget& budget);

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
