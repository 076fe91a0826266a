#include "primality/composite_scan.hpp"

#include <algorithm>

#include "arith/modular.hpp"
#include "criteria/conditions.hpp"
#include "primality/trial_division.hpp"

namespace psphunt {

// Versions of primesieve differ on whether an iterator's start is included, so it starts before the range.
CompositeScan::CompositeScan(Range range, u64 trial_limit)
    : left_{std::max(range.from, kLeastComposite), range.to},
      primes_(low_word(std::min<u128>(left_.from - 1, kMaxU64 - 100)), low_word(range.to)) {
  primesieve::generate_primes(std::min(trial_limit, kTrialLimit), &trial_primes_);
}

std::vector<u128> CompositeScan::next() {
  constexpr u64 kStretch = 1 << 19;
  constexpr u64 kLastPrimeWord = kMaxU64 - 58;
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
