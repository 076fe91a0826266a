// Proofs and factoring call each other: n is proved by the primes of n - 1, and each factor needs its own proof.
#include "primality/factor.hpp"

#include <algorithm>

#include "arith/big.hpp"
#include "criteria/plain_tests.hpp"
#include "primality/flint.hpp"
#include "primality/methods.hpp"

namespace psphunt {
namespace {

// Few numbers have more prime factors, so a list of this size seldom has to grow.
constexpr std::size_t kTypicalFactors = 12;

// Past this limit the other methods find a factor sooner.
u64 trial_limit_for(u128 n) { return n <= kTrialRange ? kTrialLimit : 1024; }

// This only spares composites the proof. The base is one that no search is likely to have used.
bool may_be_prime(const mpz_class& n) { return passes_base(Test::strong, n, 2'654'435'761); }

// Hands the prime factors of n, in no order, to `take` until that returns false. Skips what it cannot afford to split.
template <class Take>
void find_primes(u128 n, u128 hint, const CanAfford& can_afford, Take take) {
  std::vector<u128> pieces = {n};
  std::vector<u128> primes;
  while (!pieces.empty()) {
    const u128 piece = pieces.back();
    pieces.pop_back();
    primes.clear();
    const u128 rest = remove_small_primes(piece, trial_limit_for(piece), primes);
    if (!primes.empty() && !take(primes)) return;
    if (rest == 1) continue;
    if (rest != piece && rest <= kTrialRange) {
      pieces.push_back(rest);
    } else if (is_proved_prime(rest)) {
      if (!take({rest})) return;
    } else if (const auto divisor = proper_divisor(to_big(rest), to_big(hint), can_afford)) {
      const u128 other = rest / to_u128(*divisor);
      pieces.push_back(std::max(other, to_u128(*divisor)));
      pieces.push_back(std::min(other, to_u128(*divisor)));
    }
  }
}

}  // namespace

bool is_proved_prime(u128 n) {
  if (n <= kTrialRange) return is_prime_by_trial(low_word(n));
  const mpz_class big = to_big(n);
  if (!may_be_prime(big)) return false;

  std::optional<bool> is_prime;
  std::vector<mpz_class> known;
  const auto cheaper_than_aprcl = [](double multiplications) { return multiplications < 20'000; };
  find_primes(n - 1, 0, cheaper_than_aprcl, [&](const std::vector<u128>& primes) {
    for (const u128 prime : primes) known.push_back(to_big(prime));
    std::ranges::sort(known, std::greater{});
    known.erase(std::unique(known.begin(), known.end()), known.end());
    is_prime = is_prime_by_pocklington(big, known);
    return !is_prime;
  });
  // Below 2^64, n - 1 is always factored in full.
  return is_prime ? *is_prime : flint::is_prime_by_aprcl(big);
}

std::optional<u128> prime_from(u128 n, int step) {
  for (; n != 0 && n != kMaxU128; n += step) {
    if (is_proved_prime(n)) return n;
  }
  return std::nullopt;
}

std::vector<u128> prime_factors(u128 n) {
  std::vector<u128> factors;
  factors.reserve(kTypicalFactors);
  if (n <= kTrialRange) {
    remove_small_primes(n, kTrialLimit, factors);
    return factors;
  }
  const auto at_any_cost = [](double) { return true; };
  find_primes(n, n - 1, at_any_cost, [&](const std::vector<u128>& primes) {
    factors.insert(factors.end(), primes.begin(), primes.end());
    return true;
  });
  std::ranges::sort(factors);
  return factors;
}

bool has_factor_up_to(u64 limit, u128 n) {
  std::vector<u128> small;
  remove_small_primes(n, std::min(limit, kTrialLimit), small);
  if (small.empty() && limit > kTrialLimit) small = prime_factors(n);
  return !small.empty() && small.front() <= limit;
}

std::vector<mpz_class> all_prime_factors(const mpz_class& n, const std::function<void()>& check_stop) {
  // The longest single curve is allowed, but no longer batch of curves, so that a stop is soon noticed.
  const auto is_short = [&](double multiplications) {
    check_stop();
    return multiplications <= kLongestAttempt;
  };
  std::vector<mpz_class> factors;
  std::vector<mpz_class> pieces = {n};
  for (const u64 prime : n.fits_ulong_p() ? std::vector<u64>{} : small_prime_divisors(n)) {
    for (; pieces.front() % prime == 0; pieces.front() /= prime) factors.emplace_back(prime);
  }
  while (!pieces.empty()) {
    const mpz_class piece = std::move(pieces.back());
    pieces.pop_back();
    if (piece.fits_ulong_p()) {
      for (const u128 prime : prime_factors(piece.get_ui())) factors.push_back(to_big(prime));
    } else if (fits_u128(piece) ? is_proved_prime(to_u128(piece))
                                : may_be_prime(piece) && flint::is_prime_by_aprcl(piece)) {
      factors.push_back(piece);
    } else {
      pieces.push_back(proper_divisor(piece, 0, is_short).value());
      pieces.emplace_back(piece / pieces.back());
    }
  }
  std::ranges::sort(factors, std::less{});
  return factors;
}

std::vector<u64> divisors_in(Range range, const std::vector<u128>& primes) {
  std::vector<u64> divisors = {1};
  std::size_t fresh = 0;  // where the divisors begin that hold the last prime as often as it has come so far
  u128 previous = 0;
  for (const u128 prime : primes) {
    const std::size_t end = divisors.size();
    for (std::size_t i = prime == previous ? fresh : 0; i < end; ++i) {
      if (divisors[i] * prime <= range.to) divisors.push_back(low_word(divisors[i] * prime));
    }
    fresh = end;
    previous = prime;
  }
  std::erase_if(divisors, [&](u64 divisor) { return divisor < range.from; });
  std::ranges::sort(divisors);
  return divisors;
}

}  // namespace psphunt
