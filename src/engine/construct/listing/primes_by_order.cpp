// Cuts a cyclotomic value into pieces, and factors each piece in full or by F7.
#include "engine/construct/listing/primes_by_order.hpp"

#include <algorithm>
#include <numeric>

#include "arith/big.hpp"
#include "arith/lists.hpp"
#include "arith/logarithms.hpp"
#include "model/stop.hpp"
#include "primality/factor.hpp"

namespace psphunt::construct {

std::vector<PrimesByOrder::Piece> PrimesByOrder::pieces_of(u64 order) const {
  const double term_bits =
      group_.sequence ? bits_a_term(*group_.sequence) : rough_log2(static_cast<double>(group_.base));
  std::vector<Piece> pieces;
  for (u64 root_order = order; root_order <= order * exponent_; root_order += order) {
    if (root_order / std::gcd(root_order, exponent_) != order) continue;
    const double bits = static_cast<double>(totient(root_order)) * term_bits;
    if (group_.base == 2 && root_order % 8 == 4) {
      for (const int half : {1, -1}) pieces.push_back({root_order, half, root_order, bits / 2});
    } else {
      // 2 is a square mod a prime r ≡ 1 (mod 8), so its order divides (r − 1)/2.
      const bool is_doubled = root_order % 2 == 1 || (group_.base == 2 && root_order % 8 == 0);
      pieces.push_back({root_order, 0, is_doubled ? 2 * root_order : root_order, bits});
    }
  }
  return pieces;
}

mpz_class PrimesByOrder::term(u64 index) const {
  if (group_.sequence) return abs(lucas_u(*group_.sequence, index));
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), group_.base, index);
  return power - 1;
}

// The part of a term that is made of the primes which divide no earlier one.
mpz_class PrimesByOrder::value_of(const Piece& piece) const {
  mpz_class part = term(piece.root_order);
  for (const u128 prime : prime_factors(piece.root_order)) {
    mpz_class shared = term(piece.root_order / low_word(prime));
    while ((shared = gcd(shared, part)) != 1) part /= shared;
  }
  if (piece.half == 0) return part;
  // After Aurifeuille: for an odd h, 2^2h + 1 is the product of the coprime numbers 2^h + 1 ± 2^((h+1)/2).
  const u64 h = piece.root_order / 4;
  return gcd(part, (mpz_class(1) << h) + 1 + piece.half * (mpz_class(1) << (h + 1) / 2));
}

const std::vector<u128>& PrimesByOrder::of_order(u64 order, const StopFlag& stop) {
  Entry& entry = entries_.at(order);
  std::call_once(entry.listed, [&] {
    const double start = thread_cpu_seconds();
    std::vector<u128> primes;
    for (const Piece& piece : pieces_of(order)) {
      for (const mpz_class& prime : all_prime_factors(value_of(piece), [&stop] { throw_if_stopped(stop); })) {
        if (fits_u128(prime)) primes.push_back(to_u128(prime));
      }
    }
    sort_distinct(primes);
    entry.primes = std::move(primes);
    factoring_seconds_ += thread_cpu_seconds() - start;
  });
  return entry.primes;
}

std::vector<u64> PrimesByOrder::within(Range range, u64 order, std::optional<u64> factored_bits,
                                       const StopFlag& stop) const {
  std::vector<u64> primes;
  for (const Piece& piece : pieces_of(order)) {
    const u64 last_index = (low_word(range.to) + 1) / piece.step;
    const double cheaper_bits = bits_factored_in(pollard_cost(group_, piece.bits, static_cast<double>(last_index)));
    const PollardBounds bounds = {piece.step, last_index,
                                  factored_bits ? static_cast<double>(*factored_bits) : cheaper_bits};
    for (const mpz_class& prime : primes_by_pollard(value_of(piece), group_, bounds, stop)) {
      if (prime.fits_ulong_p() && range.contains(prime.get_ui())) primes.push_back(prime.get_ui());
    }
  }
  sort_distinct(primes);
  return primes;
}

PrimesByOrder::Price PrimesByOrder::price(u64 order, u64 bound) const {
  Price price = {0, 0};
  for (const Piece& piece : pieces_of(order)) {
    const double last_index = static_cast<double>(bound) / static_cast<double>(piece.step);
    const double by_pollard = pollard_cost(group_, piece.bits, last_index);
    const bool is_factored = piece.bits <= bits_factored_in(by_pollard);
    price.nanoseconds += is_factored ? factoring_cost(piece.bits) : by_pollard;
    price.bytes = std::max(price.bytes, is_factored ? 0 : pollard_bytes(piece.bits, last_index));
  }
  return price;
}

}  // namespace psphunt::construct
