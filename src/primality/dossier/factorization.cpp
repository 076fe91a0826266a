#include "primality/dossier/factorization.hpp"

#include <algorithm>
#include <map>

#include "primality/split.hpp"
#include "primality/trial_division.hpp"

namespace psphunt {
namespace {

u64 divide_out(mpz_class& n, const mpz_class& divisor) {
  return mpz_remove(n.get_mpz_t(), n.get_mpz_t(), divisor.get_mpz_t());
}

}  // namespace

Factorization factor_composite(const mpz_class& n, const Budget& budget) {
  Factorization factors;
  mpz_class rest = n;
  for (const u64 prime : small_prime_divisors(n)) {
    factors.push_back({prime, divide_out(rest, prime), Primality::proved_prime});
  }
  // The least piece goes first, so that a hard one does not take the time of the easy ones.
  std::map<mpz_class, u64> pieces = {{rest, 1}};
  while (!pieces.empty()) {
    auto node = pieces.extract(pieces.begin());
    mpz_class& piece = node.key();
    const u64 exponent = node.mapped();
    for (Factor& known : factors) known.exponent += exponent * divide_out(piece, known.value);
    if (piece == 1) continue;
    const Primality primality = piece == n ? Primality::composite : judge(piece, budget).primality;
    const auto can_afford = [&](double count) { return budget.allows_multiplications(count, piece); };
    const auto divisor = primality == Primality::composite ? proper_divisor(piece, n - 1, can_afford) : std::nullopt;
    if (divisor) {
      pieces[*divisor] += exponent * divide_out(piece, *divisor);
      pieces[piece] += exponent;
    } else {
      factors.push_back({piece, exponent, primality});
    }
  }
  std::ranges::sort(factors, std::less{}, &Factor::value);
  return factors;
}

bool is_complete(const Factorization& factors) {
  return std::ranges::all_of(factors, [](const Factor& factor) { return is_likely_prime(factor.primality); });
}

bool is_proved(const Factorization& factors) {
  return std::ranges::all_of(factors, [](const Factor& factor) { return factor.primality == Primality::proved_prime; });
}

}  // namespace psphunt
