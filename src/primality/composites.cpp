// A list loses its primes by batches of strong tests, and a range by a sieve.
#include "primality/composites.hpp"

#include <algorithm>

#include "arith/modular.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "primality/factor.hpp"
#include "primality/methods.hpp"

namespace psphunt {

void keep_composites(std::vector<u128>& numbers) {
  // Largest first, since lists are mostly of pseudoprimes to the smallest.
  const std::vector<u64> twelve_primes = {37, 31, 29, 23, 19, 17, 13, 11, 7, 5, 3, 2};
  std::vector<u128> primes = numbers;
  keep_passing(primes, Test::strong, twelve_primes, ZeroBase::pass);
  std::erase_if(primes, [](u128 n) { return high_word(n) != 0 && !is_proved_prime(n); });
  auto prime = primes.begin();
  std::size_t kept = 0;
  for (const u128 n : numbers) {
    if (prime != primes.end() && *prime == n) {
      ++prime;
    } else if (n >= kLeastComposite) {
      numbers[kept++] = n;
    }
  }
  numbers.resize(kept);
}

// Versions of primesieve differ on whether an iterator's start is included, so the iterator starts before the range,
// and before the last few primes below 2^64.
CompositeScan::CompositeScan(Range range, u64 trial_limit)
    : left_{std::max(range.from, kLeastComposite), range.to},
      primes_(low_word(std::min<u128>(left_.from - 1, kMaxU64 - 100)), low_word(range.to)) {
  primesieve::generate_primes(std::min(trial_limit, kTrialLimit), &trial_primes_);
}

std::vector<u128> CompositeScan::next() {
  constexpr u64 kStretch = 1 << 19;
  constexpr u64 kLastPrimeWord = kMaxU64 - 58;  // primesieve has no next prime after it
  const u64 first = low_word(left_.from);
  const u64 width = low_word(std::min<u128>(kStretch, left_.to - first + 1));
  left_.from += width;

  std::vector<std::uint8_t> is_out(width);
  for (const u64 prime : trial_primes_) {
    for (u64 i = negated(first % prime, prime); i < width; i += prime) is_out[i] = 1;
  }
  while (next_prime_ < left_.from) {
    if (next_prime_ >= first) is_out[low_word(next_prime_) - first] = 1;
    next_prime_ = next_prime_ == kLastPrimeWord ? kMaxU128 : primes_.next_prime();
  }
  std::vector<u128> composites;
  for (u64 i = 0; i < width; ++i) {
    if (is_out[i] == 0) composites.push_back(first + i);
  }
  return composites;
}

}  // namespace psphunt
