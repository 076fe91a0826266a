// Monier's formulas (1980). Let n - 1 = 2^s·d with d odd, let n have w distinct primes p, let v be the least exponent
// of 2 in any p - 1, and write G(x) for the product of gcd(x, p - 1). Then the numbers of liars are
//   fermat        G(n - 1)
//   euler         G((n - 1)/2), doubled if v = s
//   euler-jacobi  the same, but halved if a p that divides n an odd number of times has p - 1 not divisible by 2^s
//   strong        G(d)·(1 + (2^(vw) - 1)/(2^w - 1))
#include "primality/dossier/liars.hpp"

#include <algorithm>

namespace psphunt {
namespace {

u64 twos_in(const mpz_class& n) { return mpz_scan1(n.get_mpz_t(), 0); }

mpz_class roots_of_one(const mpz_class& degree, const Factorization& factors) {
  mpz_class count = 1;
  for (const Factor& factor : factors) count *= gcd(degree, factor.value - 1);
  return count;
}

}  // namespace

Liars count_liars(const mpz_class& n, const Factorization& factors) {
  mpz_class totient = n;
  for (const Factor& factor : factors) totient = totient / factor.value * (factor.value - 1);
  const mpz_class fermat = roots_of_one(n - 1, factors);
  if (mpz_even_p(n.get_mpz_t()) != 0) return {totient, {fermat, 0, 0, 0}};

  const u64 s = twos_in(n - 1);
  u64 v = s;
  bool halved = false;
  for (const Factor& factor : factors) {
    const u64 twos = twos_in(factor.value - 1);
    v = std::min(v, twos);
    halved = halved || (twos < s && factor.exponent % 2 == 1);
  }
  const mpz_class euler = roots_of_one(n / 2, factors) * (v == s ? 2 : 1);
  const u64 w = factors.size();
  const mpz_class chains = 1 + ((mpz_class(1) << (v * w)) - 1) / ((mpz_class(1) << w) - 1);
  return {totient, {fermat, euler, euler / (halved ? 2 : 1), chains * roots_of_one(n >> s, factors)}};
}

}  // namespace psphunt
