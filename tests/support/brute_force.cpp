#include "support/brute_force.hpp"

#include <algorithm>

#include "arith/big.hpp"

namespace psphunt::testing {
namespace {

bool fools(const Criterion& criterion, const mpz_class& n, const mpz_class& a) {
  if (a % n == 0) return criterion.zero_base == ZeroBase::pass;
  if (power_mod(a, n - 1, n) != 1) return false;
  if (criterion.test == Test::fermat) return true;
  mpz_class exponent = (n - 1) / 2;
  mpz_class x = power_mod(a, exponent, n);
  if (criterion.test == Test::euler_jacobi) return (x - mpz_jacobi(a.get_mpz_t(), n.get_mpz_t())) % n == 0;
  while (criterion.test == Test::strong && x == 1 && exponent % 2 == 0) {
    exponent /= 2;
    x = power_mod(a, exponent, n);
  }
  return x == 1 || x == n - 1;
}

bool meets_korselt(u128 n) {
  u128 rest = n;
  for (u128 q = 3; q * q <= rest; q += 2) {
    if (rest % q != 0) continue;
    rest /= q;
    if (rest % q == 0 || (n - 1) % (q - 1) != 0) return false;
  }
  return (n - 1) % (rest - 1) == 0;
}

bool is_pseudoprime(const Criterion& criterion, u128 n) {
  if (n < 4 || (n % 2 == 0 && criterion.test != Test::fermat)) return false;
  const mpz_class big = to_big(n);
  if (criterion.test == Test::carmichael && power_mod(2, big - 1, big) != 1) return false;
  if (!std::all_of(criterion.bases.begin(), criterion.bases.end(), [&](u64 a) { return fools(criterion, big, a); })) {
    return false;
  }
  if (mpz_probab_prime_p(big.get_mpz_t(), 24) != 0) return false;
  for (u64 d = 2; d <= criterion.trial_limit; ++d) {
    if (n % d == 0) return false;
  }
  return criterion.test != Test::carmichael || meets_korselt(n);
}

}  // namespace

std::vector<u128> brute_force(const Criterion& criterion, Range range) {
  std::vector<u128> found;
  for (u128 n = range.from;; ++n) {
    if (is_pseudoprime(criterion, n)) found.push_back(n);
    if (n == range.to) return found;
  }
}

}  // namespace psphunt::testing
