#pragma once

#include <array>

#include "primality/dossier/factorization.hpp"

namespace psphunt {

struct Liars {
  mpz_class coprime_bases;           // Euler's totient
  std::array<mpz_class, 4> by_test;  // among the bases from 1 to n - 1

  [[nodiscard]] const mpz_class& of(Test test) const { return by_test.at(static_cast<std::size_t>(test)); }
};

// Requires the complete factorization of a composite n.
Liars count_liars(const mpz_class& n, const Factorization& factors);

}  // namespace psphunt
