// Picks the cheapest proof for the size and form of a number, and splits a composite piece by piece.
#include "primality/dossier/status.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "arith/big.hpp"
#include "primality/factor.hpp"
#include "primality/flint.hpp"
#include "primality/methods.hpp"

namespace psphunt {
namespace {

Primality proved(bool is_prime) { return is_prime ? Primality::proved_prime : Primality::composite; }

// The p of n = 2^p - 1.
std::optional<u64> mersenne_exponent(const mpz_class& n) {
  const u64 bits = bit_length(n);
  return mpz_popcount(n.get_mpz_t()) == bits ? std::optional(bits) : std::nullopt;
}

// For p > 2, 2^p - 1 is prime exactly when p - 2 steps of s -> s² - 2 take 4 to 0 modulo it (Lucas; Lehmer, 1930).
bool passes_lucas_lehmer(const mpz_class& n, u64 p) {
  mpz_class s = 4;
  for (u64 step = 2; step < p; ++step) {
    s = s * s + n - 2;
    while (s > n) s = (s & n) + (s >> p);
  }
  return s == n;
}

// A fit to FLINT 2.9 from 200 to 1400 bits.
double aprcl_seconds(const mpz_class& n) { return 2.6 * std::pow(bits_in(n) / 1000, 3.5); }

PrimalityStatus status_beyond_128_bits(const mpz_class& n, const Budget& budget) {
  if (!small_prime_divisors(n).empty()) return {Primality::composite, "trial division", std::nullopt};
  // Baillie-PSW costs about four powers.
  if (!budget.allows_powers(4, n)) return {};
  if (!flint::passes_baillie_psw(n)) return {Primality::composite, "the Baillie-PSW test", false};
  const std::vector<u64> primes = small_prime_divisors(n - 1);
  if (budget.allows_powers(static_cast<double>(primes.size()), n)) {
    if (const auto is_prime = is_prime_by_pocklington(n, {primes.begin(), primes.end()}))
      return {proved(*is_prime), "the factors of n-1", true};
  }
  if (!budget.allows_seconds(aprcl_seconds(n))) return {Primality::probable_prime, "the Baillie-PSW test", true};
  return {proved(flint::is_prime_by_aprcl(n)), "FLINT's proof (APR-CL)", true};
}

}  // namespace

std::string_view name_of(Primality primality) {
  constexpr std::array<std::string_view, 5> kNames = {"neither", "composite", "proved prime", "probable prime",
                                                      "untested"};
  return kNames.at(static_cast<std::size_t>(primality));
}

PrimalityStatus status_of(const mpz_class& n, const Budget& budget) {
  if (n < 2) return {Primality::neither, "definition", std::nullopt};
  // The Lucas-Lehmer test needs no division, and so costs less than half a power.
  const auto p = mersenne_exponent(n);
  if (p && *p > 2 && is_proved_prime(*p) && (fits_u128(n) || budget.allows_powers(0.4, n))) {
    return {proved(passes_lucas_lehmer(n, *p)), "the Lucas-Lehmer test", std::nullopt};
  }
  if (!fits_u128(n)) return status_beyond_128_bits(n, budget);
  const bool is_prime = is_proved_prime(to_u128(n));
  if (n <= kTrialRange) return {proved(is_prime), "trial division", std::nullopt};
  const char* proof = n.fits_ulong_p() ? "the factors of n-1" : "the factors of n-1, or APR-CL";
  return {proved(is_prime), is_prime ? proof : "a witness", std::nullopt};
}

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
    const Primality primality = piece == n ? Primality::composite : status_of(piece, budget).primality;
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
