#include "engine/construct/index_sieve.hpp"

#include <algorithm>
#include <primesieve.hpp>
#include <utility>

#include "arith/montgomery.hpp"

namespace psphunt::construct {
namespace {

constexpr std::size_t kTrialBatch = 512;
// Up to here it is quicker to look at every prime than at every multiple of ℓ.
constexpr u32 kLargestPickedDivisor = 43;

}  // namespace

void IndexSieve::list_trials(std::span<const u64> primes, u64 cap, Trials& trials, const std::function<void()>& drain) {
  load_block(primes);
  // Past the square root, p − 1 has one prime factor at most, which is what the others leave of it.
  const u64 limit = std::min(cap, square_root(primes.back()));
  const bool need_cofactors = cap > limit;
  if (need_cofactors) {
    cofactors_.resize(offsets_.back() + 1);
    for (const u64 p : primes) cofactors_[p / 2 - origin_] = (p - 1) >> two_adic(p - 1);
  }
  add_divisors_up_to(limit);
  for (Divisor& divisor : divisors_) {
    const std::size_t start = trials.size;
    if (divisor.prime <= kLargestPickedDivisor) {
      pick_from_list(divisor.prime, trials);
    } else {
      probe_bits(divisor, trials);
    }
    if (need_cofactors) divide_cofactors(divisor.prime, {trials.moduli.data() + start, trials.size - start});
    if (trials.size >= kTrialBatch) drain();
  }
  if (!need_cofactors) return;
  for (const u64 p : primes) {
    const u64 cofactor = cofactors_[p / 2 - origin_];
    if (cofactor > 1 && cofactor <= cap) trials.add(p / 2 / cofactor, p);
  }
}

void IndexSieve::load_block(std::span<const u64> primes) {
  const u64 origin = origin_ = primes.front() / 2;
  offsets_.resize(primes.size());
  quotients_.resize(primes.size() + kPickerSlack);
  is_prime_.assign((primes.back() / 2 - origin) / 64 + 1, 0);
  u32* offsets = offsets_.data();
  u64* is_prime = is_prime_.data();
  // The word is built in a register: reading it back from memory would make each prime wait for the last.
  u64 word = 0;
  u32 previous = 0;
  for (std::size_t i = 0; i < primes.size(); ++i) {
    const auto offset = static_cast<u32>(primes[i] / 2 - origin);
    offsets[i] = offset;
    word = (word & (u64{0} - u64{(offset ^ previous) < 64})) | u64{1} << offset % 64;
    is_prime[offset / 64] = word;
    previous = offset;
  }
}

void IndexSieve::add_divisors_up_to(u64 limit) {
  if (limit <= divisor_limit_) return;
  std::vector<u32> primes;
  primesieve::generate_primes(divisor_limit_ + 1, limit, &primes);
  divisor_limit_ = limit;
  for (const u32 prime : primes) {
    // 2x + 1 is a multiple of 3 just if x ≡ 1 (mod 3). That skips the prime 3, but 3 − 1 has no odd factor.
    const auto skipped = [prime](u64 quotient) { return quotient * prime % 3 == 1; };
    u64 quotient = (origin_ + prime - 1) / prime;
    if (skipped(quotient)) ++quotient;
    divisors_.push_back({quotient, prime, skipped(quotient + 1) ? 2U : 1U});
  }
}

void IndexSieve::pick_from_list(u32 divisor, Trials& trials) {
  const u64 whole = origin_ / divisor;
  const std::size_t count = pick_(offsets_, static_cast<u32>(origin_ % divisor), divisor, quotients_.data());
  trials.make_room(count);
  const u32* quotients = quotients_.data();
  u64* exponents = trials.exponents.data() + trials.size;
  u64* moduli = trials.moduli.data() + trials.size;
  const u64 twice = 2 * u64{divisor};
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) {
    const u64 exponent = whole + quotients[i];
    exponents[i] = exponent;
    moduli[i] = exponent * twice + 1;
  }
  trials.size += count;
}

void IndexSieve::probe_bits(Divisor& divisor, Trials& trials) {
  const u64 prime = divisor.prime;
  u64 quotient = divisor.quotient;
  u64 stride = divisor.stride;
  // Between two blocks lie only composites.
  for (; quotient * prime < origin_; stride = 3 - stride) quotient += stride;

  trials.make_room(offsets_.size() + 1);
  u64* exponents = trials.exponents.data();
  const u64* is_prime = is_prime_.data();
  std::size_t size = trials.size;
  const auto probe = [&](u64 offset, u64 exponent) {
    exponents[size] = exponent;
    size += (is_prime[offset / 64] >> offset % 64) & 1;
  };
  const u64 last = offsets_.back();
  const u64 gap = stride * prime;
  u64 offset = quotient * prime - origin_;
  for (; offset + gap <= last; offset += 3 * prime, quotient += 3) {
    probe(offset, quotient);
    probe(offset + gap, quotient + stride);
  }
  if (offset <= last) {
    probe(offset, quotient);
    quotient += std::exchange(stride, 3 - stride);
  }
  divisor.quotient = quotient;
  divisor.stride = static_cast<u32>(stride);
  u64* moduli = trials.moduli.data();
  for (std::size_t i = trials.size; i < size; ++i) moduli[i] = 2 * prime * exponents[i] + 1;
  trials.size = size;
}

void IndexSieve::divide_cofactors(u32 divisor, std::span<const u64> primes) {
  const u64 inverse = word_inverse(u64{divisor});
  for (const u64 p : primes) {
    // The product with the inverse is the true quotient just if multiplying it back does not overflow.
    u64& cofactor = cofactors_[p / 2 - origin_];
    do {
      cofactor *= inverse;
    } while (high_word(u128{cofactor * inverse} * divisor) == 0);
  }
}

}  // namespace psphunt::construct
