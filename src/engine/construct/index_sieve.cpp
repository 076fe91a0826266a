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

IndexSieve::IndexSieve(const PowerKernel& kernel, const std::vector<u64>& bases, u64 first, u64 last)
    : lists_(list_routines_for(kernel)) {
  // The forms take a step for each y, which a narrow interval does not repay.
  if (CubicForms::suit(bases) && last >= first && last - first >= square_root(last)) forms_.emplace(bases, last);
}

void IndexSieve::list_trials(const PrimeBlock& block, u64 cap, Trials& trials, const std::function<void()>& drain) {
  load_block(block);
  const std::span<const u64> primes = block.primes;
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
    if (divisor.prime == 3 && forms_ && !need_cofactors) {
      pick_by_form(primes, trials);
    } else if (divisor.prime <= kLargestPickedDivisor) {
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

void IndexSieve::load_block(const PrimeBlock& block) {
  origin_ = block.primes.front() / 2;
  offsets_ = block.offsets;
  quotients_.resize(block.size() + kPackingSlack);
  is_prime_.assign(offsets_.back() / 64 + 1, 0);
  u64* is_prime = is_prime_.data();
  // The word is built in a register: reading it back from memory would make each prime wait for the last.
  u64 word = 0;
  u32 previous = 0;
#pragma GCC unroll 4
  for (const u32 offset : block.offsets) {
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

// A prime has just one x and y, so none comes twice.
void IndexSieve::pick_by_form(std::span<const u64> primes, Trials& trials) {
  const std::vector<u64>& values = forms_->values(primes.front(), primes.back());
  trials.make_room(values.size());
  for (const u64 value : values) {
    const u64 offset = value / 2 - origin_;
    trials.exponents[trials.size] = value / 6;
    trials.moduli[trials.size] = value;
    trials.size += (is_prime_[offset / 64] >> offset % 64) & 1;
  }
}

void IndexSieve::pick_from_list(u32 divisor, Trials& trials) {
  const u64 whole = origin_ / divisor;
  const std::size_t count =
      lists_.pick_multiples(offsets_, static_cast<u32>(origin_ % divisor), divisor, quotients_.data());
  trials.make_room(count);
  const std::span<const u32> quotients(quotients_.data(), count);
  const u64 twice = 2 * u64{divisor};
  lists_.list_terms(whole, 1, quotients, trials.exponents.data() + trials.size);
  lists_.list_terms(whole * twice + 1, twice, quotients, trials.moduli.data() + trials.size);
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
