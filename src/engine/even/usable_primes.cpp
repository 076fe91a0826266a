#include "engine/even/usable_primes.hpp"

#include <algorithm>
#include <cassert>
#include <primesieve.hpp>

#include "arith/montgomery.hpp"
#include "arith/power_kernel.hpp"
#include "primality/factor.hpp"

namespace psphunt::even {
namespace {

// Whether a^(period + 1) ≡ a for every base. Unlike a^period ≡ 1, that also holds for a base that is 0.
bool powers_repeat(const std::vector<u64>& bases, u64 period, u64 modulus) {
  const Montgomery<u64> ring(modulus);
  return std::ranges::all_of(bases, [&](u64 base) {
    const u64 residue = ring.to_form(base);
    return ring.power(residue, period + 1) == residue;
  });
}

u64 odd_part(u64 n) { return n >> two_adic(n); }

UsablePrime with_order(const std::vector<u64>& bases, u64 prime) {
  u64 lambda = odd_part(prime - 1);
  for (const u128 factor : prime_factors(lambda)) {
    const u64 smaller = lambda / low_word(factor);
    if (powers_repeat(bases, smaller, prime)) lambda = smaller;
  }
  return {prime, lambda, powers_repeat(bases, lambda, prime * prime)};
}

}  // namespace

int most_twos(const std::vector<u64>& bases) {
  int twos = 63;
  for (const u64 base : bases) twos = std::min(twos, two_adic(base - base % 2));
  return twos;
}

std::vector<UsablePrime> usable_primes(const std::vector<u64>& bases, u64 first, u64 last, const PowerKernel& kernel) {
  assert(last >> 32 == 0);
  std::vector<u64> primes;
  primesieve::generate_primes(std::max<u64>(first, 3), last, &primes);
  // An order is odd just if it divides the odd part of q − 1.
  PowerBatch<u64> batch;
  for (const u64 prime : primes) batch.add(odd_part(prime - 1) + 1, prime);
  for (auto base = bases.begin(); base != bases.end() && batch.size > 0; ++base) {
    batch.keep_passing(kernel, *base, [&](std::size_t i, u64 power) { return power == *base % batch.moduli[i]; });
  }
  std::vector<UsablePrime> usable;
  for (std::size_t i = 0; i < batch.size; ++i) usable.push_back(with_order(bases, batch.moduli[i]));
  return usable;
}

}  // namespace psphunt::even
