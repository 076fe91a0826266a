#pragma once

#include <gmpxx.h>

#include <chrono>
#include <cmath>

namespace psphunt {

// A rough model of GMP on one core, from one word to some thousands.
inline double seconds_per_multiplication(const mpz_class& modulus) {
  return 5e-8 + 2.5e-9 * std::pow(static_cast<double>(mpz_size(modulus.get_mpz_t())), 1.7);
}

inline double bits_in(const mpz_class& n) { return static_cast<double>(mpz_sizeinbase(n.get_mpz_t(), 2)); }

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

}  // namespace psphunt
