// The gcd route in GMP's numbers, and the divisions that Korselt's criterion leaves.
#include "engine/construct/tree/routes.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "arith/big.hpp"
#include "arith/lists.hpp"
#include "model/stop.hpp"
#include "primality/factor.hpp"

namespace psphunt::construct {
namespace {

// The last prime divides base^exponent − residue.
struct Multiple {
  u64 exponent;
  int residue;
};

// Under F2, a's order has as many factors 2 mod r as mod the pivot, say e. With d the odd part of k − 1, the order
// divides d·2^e, so a^d ≡ 1 if e = 0 and else a^(d·2^(e−1)) ≡ −1: a shorter number.
Multiple multiple_for(const Facts& facts, u64 base, u64 k, const PrimeOrder& pivot) {
  if (!facts.signatures) return {k - 1, 1};
  const u64 odd_part = (k - 1) >> two_adic(k - 1);
  const int twos = twos_in_order(base, pivot);
  return twos == 0 ? Multiple{odd_part, 1} : Multiple{odd_part << (twos - 1), -1};
}

mpz_class common_multiple(const Facts& facts, const std::optional<LucasSequence>& sequence, u64 k,
                          const PrimeOrder& pivot) {
  const auto written_out = [&](u64 base) -> mpz_class {
    const Multiple multiple = multiple_for(facts, base, k, pivot);
    mpz_class power;
    mpz_ui_pow_ui(power.get_mpz_t(), base, multiple.exponent);
    return power - multiple.residue;
  };
  mpz_class common = gcd(written_out(facts.bases.front()),
                         sequence ? lucas_u(*sequence, k - jacobi_symbol(sequence->discriminant(), k))
                                  : written_out(facts.partner.value()));
  for (auto base = facts.bases.begin() + 1; base != facts.bases.end() && common >= pivot.prime; ++base) {
    const Multiple multiple = multiple_for(facts, *base, k, pivot);
    common = gcd(common, power_mod(*base, multiple.exponent, common) - multiple.residue);
  }
  return common;
}

}  // namespace

std::vector<u128> last_primes_by_gcd(const Facts& facts, const std::optional<LucasSequence>& sequence, u64 k,
                                     const PrimeOrder& pivot, const StopFlag& stop) {
  assert(k % pivot.prime == 0);
  mpz_class rest = common_multiple(facts, sequence, k, pivot);
  std::vector<u128> primes;
  const auto take_piece = [&](const mpz_class& piece) {
    for (const mpz_class& prime : all_prime_factors(piece, [&stop] { throw_if_stopped(stop); })) {
      if (divide_out(rest, prime) != 0 && fits_u128(prime)) primes.push_back(to_u128(prime));
    }
  };
  if (!rest.fits_ulong_p()) {
    // The primes with a lesser order are gone by d's turn, so its piece divides Φ_d(a). The last d leaves nothing.
    const std::vector<u64> orders = divisors_in({1, k - 1}, prime_factors(k - 1));
    for (auto d = orders.begin(); d != orders.end() && !rest.fits_ulong_p(); ++d) {
      take_piece(gcd(rest, power_mod(facts.bases.front(), *d, rest) - 1));
    }
  }
  take_piece(mpz_class(rest));
  return primes;
}

void list_korselt_terms(u64 k, const Progression& terms, std::vector<u64>& found) {
  assert(terms.count == 0 || (terms.first >= 2 && terms.last() <= k));
  // So few terms are tried sooner than the gcd is found.
  constexpr u64 kFewTerms = 16;
  found.clear();
  const u64 step = low_word(terms.step);
  Progression small = terms;
  if (terms.count > kFewTerms) {
    const u64 shared = std::gcd(k - 1, step);
    small = terms.up_to(square_root(u128{k} * shared));
    const Progression large = terms.slice(small.count, terms.count);
    const u64 period = step / shared;
    const u64 least = (k - 1) / low_word(terms.last() - 1);
    const u64 most = large.count == 0 ? 0 : (k - 1) / low_word(large.first - 1);
    for (u64 d = least + (2 * period - k % period - least % period) % period; d <= most; d += period) {
      if ((k - 1) % d == 0 && large.contains((k - 1) / d + 1)) found.push_back((k - 1) / d + 1);
    }
  }
  for (u64 i = 0, c = low_word(small.first); i < small.count; ++i, c += step) {
    if ((k - 1) % (c - 1) == 0) found.push_back(c);
  }
}

// With q − 1 = g·a and p − 1 = g·b, there is an h >= 1 with h ≡ −g (mod a) and h·b < 2q. Hence a < 3g and p < 2q².
void list_least_of_three(u64 p, u64 limit, std::vector<u64>& found) {
  found.clear();
  limit = std::min(limit, p - 1);
  if (u128{2} * limit * limit <= p) return;
  for (const u64 g : divisors_in({2, limit - 1}, prime_factors(p - 1))) {
    if (g % 2 != 0) continue;
    const u64 b = (p - 1) / g;
    const u64 most = std::min(3 * g - 1, (limit - 1) / g);
    for (u64 a = std::max<u64>(b / (2 * g), 1); a <= most; ++a) {
      if (u128{a - g % a} * b < 2 * (g * a + 1)) found.push_back(g * a + 1);
    }
  }
  sort_distinct(found);
}

}  // namespace psphunt::construct
