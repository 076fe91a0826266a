// Lists the trials for the indices of a block: by the cubic form, from the list of primes, or by probing their bitmap.
#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <primesieve.hpp>

#include "engine/construct/orders/order_finder.hpp"

namespace psphunt::construct {
namespace {

constexpr int kBucketBits = 17;
// A stretch takes a square root for each y, so it is made long beside √p. It has a value for every 500 numbers or so.
constexpr u64 kStretchOverRoot = 128;
constexpr u64 kWidestStretch = u64{1} << 29;

bool has(const std::vector<u64>& bases, u64 base) { return std::ranges::binary_search(bases, base); }

// The least x with x² >= n, or a little less, for n < 2^62.
u64 nearly_root(u64 n) {
  return static_cast<u64>(static_cast<i64>(std::sqrt(static_cast<double>(static_cast<i64>(n)))));
}

constexpr std::size_t kTrialBatch = 512;
// Up to here it is quicker to look at every prime than at every multiple of ℓ.
constexpr u32 kLargestPickedDivisor = 61;
// So many multiples are looked up at once: their lists fit the first-level cache beside the bits.
constexpr std::size_t kProbeBatch = 1024;
// A padding progression: its stride keeps the list ascending, and it is set back before it reaches a block.
constexpr u32 kNowhere = 0x7fffffff;

}  // namespace

bool CubicForms::suit(const std::vector<u64>& bases) { return has(bases, 2) && has(bases, 3) && has(bases, 5); }

CubicForms::CubicForms(const std::vector<u64>& bases, u64 last) : seven_is_base_(has(bases, 7)), last_(last) {}

const std::vector<u64>& CubicForms::values(u64 first, u64 last) {
  assert(origin_ <= first && first <= last && last <= last_);
  if (last >= end_) {
    const u64 length = std::min(kStretchOverRoot * square_root(first), kWidestStretch);
    list_stretch(first, std::max(last, std::min(first + length, last_)));
  }
  values_.clear();
  for (u64 bucket = (first - origin_) >> kBucketBits; bucket <= (last - origin_) >> kBucketBits; ++bucket) {
    for (const u32 offset : buckets_[bucket]) {
      if (first <= origin_ + offset && origin_ + offset <= last) values_.push_back(origin_ + offset);
    }
  }
  return values_;
}

void CubicForms::list_stretch(u64 first, u64 last) {
  origin_ = first;
  end_ = last + 1;
  for (auto& bucket : buckets_) bucket.clear();
  buckets_.resize(((last - first) >> kBucketBits) + 1);
  for (u64 y = 1; 243 * y * y <= last; ++y) {
    const u64 part = 243 * y * y;
    // The value is odd, so x has the parity that y lacks.
    const u32 factor = (y % 5 == 0 ? 1U : 5U) * (y % 7 == 0 || !seven_is_base_ ? 1U : 7U);
    u32 multiplier = static_cast<u32>(nearly_root(first - std::min(first, part))) / factor;
    multiplier += (multiplier + y + 1) % 2;
    for (u64 x = u64{multiplier} * factor; x * x + part <= last; x += 2 * u64{factor}) {
      const u64 value = x * x + part;
      if (value >= first && x % 3 != 0)
        buckets_[(value - first) >> kBucketBits].push_back(static_cast<u32>(value - first));
    }
  }
}

// A larger wheel spares probes, but has more progressions to keep; it pays while each still meets every block. The
// wheels skip the primes 3, 5 and 7 too, for which p − 1 has no ℓ so large.
IndexSieve::IndexSieve(const PowerKernel& kernel, const std::vector<u64>& bases, u64 first, u64 last)
    : lists_(list_routines_for(kernel)), progressions_{{{105, 1500}, {15, 12'000}, {3, kNowhere / 3}}} {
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
    for (const u64 p : primes) cofactors_[p / 2 - first_] = (p - 1) >> two_adic(p - 1);
  }
  add_divisors_up_to(limit);
  const auto add_trials = [&](const auto& list_some) {
    const std::size_t start = trials.size;
    list_some();
    if (need_cofactors) divide_cofactors(trials, start);
    if (trials.size >= kTrialBatch) drain();
  };
  for (const u32 divisor : picked_divisors_) {
    const bool by_form = divisor == 3 && forms_ && !need_cofactors;
    add_trials([&] { by_form ? pick_by_form(primes, trials) : pick_from_list(divisor, trials); });
  }
  for (Progressions& group : progressions_) {
    std::fill(group.next.begin() + static_cast<std::ptrdiff_t>(group.size), group.next.end(), kNowhere);
    Strides list = {group.next.data(), group.strides.data(), group.next.size()};
    while (list.size != 0) add_trials([&] { probe_bits(list, group.wheel, trials); });
  }
  if (!need_cofactors) return;
  for (const u64 p : primes) {
    const u64 cofactor = cofactors_[p / 2 - first_];
    if (cofactor > 1 && cofactor <= cap) trials.add(p / 2 / cofactor, p);
  }
}

void IndexSieve::load_block(const PrimeBlock& block) {
  assert(block.size() != 0 && block.primes.front() % 2 == 1 && block.primes.front() / 2 >= end_);
  first_ = block.primes.front() / 2;
  origin_ = end_ == 0 ? first_ : end_;
  end_ = block.primes.back() / 2 + 1;
  offsets_ = block.offsets;
  is_prime_.assign((end_ - origin_) / 32 + 1, 0);
  u32* is_prime = is_prime_.data();
  const auto gap = static_cast<u32>(first_ - origin_);
  // The word is built in a register: reading it back from memory would make each prime wait for the last.
  u32 word = 0;
  u32 previous = 0;
#pragma GCC unroll 4
  for (const u32 offset : block.offsets) {
    const u32 place = gap + offset;
    word = (word & (u32{0} - u32{(place ^ previous) < 32})) | u32{1} << place % 32;
    is_prime[place / 32] = word;
    previous = place;
  }
  // Room for a batch, and for one more vector of progressions, whose strides are above kLargestPickedDivisor.
  const std::size_t most_probes = kProbeBatch + kPackingSlack * ((end_ - origin_) / kLargestPickedDivisor + 2);
  places_.resize(std::max({places_.size(), block.size() + kPackingSlack, most_probes}));
  strides_.resize(places_.size());
}

void IndexSieve::add_divisors_up_to(u64 limit) {
  if (limit <= divisor_limit_) return;
  std::vector<u32> primes;
  primesieve::generate_primes(divisor_limit_ + 1, limit, &primes);
  divisor_limit_ = limit;
  auto prime = primes.begin();
  for (; prime != primes.end() && *prime <= kLargestPickedDivisor; ++prime) picked_divisors_.push_back(*prime);
  for (Progressions& group : progressions_) {
    std::vector<bool> is_coprime(group.wheel);
    for (u32 x = 0; x < group.wheel; ++x) is_coprime[x] = std::gcd(2 * x + 1, group.wheel) == 1;
    const SmallModulus wheel(group.wheel);
    group.next.resize(group.size);
    group.strides.resize(group.size);
    for (; prime != primes.end() && *prime <= group.largest_divisor; ++prime) {
      u64 x = (origin_ + *prime - 1) / *prime * *prime;
      for (u32 i = 0; i < group.wheel; ++i, x += *prime) {
        if (!is_coprime[wheel.of(x)]) continue;
        group.next.push_back(static_cast<u32>(x - origin_));
        group.strides.push_back(group.wheel * *prime);
      }
    }
    group.size = group.next.size();
    group.next.resize((group.size + kPackingSlack - 1) / kPackingSlack * kPackingSlack);
    group.strides.resize(group.next.size(), kNowhere);
  }
}

// A prime has just one x and y, so none comes twice.
void IndexSieve::pick_by_form(std::span<const u64> primes, Trials& trials) {
  const std::vector<u64>& values = forms_->values(primes.front(), primes.back());
  trials.make_room(values.size());
  for (const u64 value : values) {
    const u64 place = value / 2 - origin_;
    trials.exponents[trials.size] = value / 6;
    trials.moduli[trials.size] = value;
    trials.size += (is_prime_[place / 32] >> place % 32) & 1;
  }
}

void IndexSieve::pick_from_list(u32 divisor, Trials& trials) {
  const u64 whole = first_ / divisor;
  const std::size_t count =
      lists_.pick_multiples(offsets_, Multiples(divisor).shifted(static_cast<u32>(first_ % divisor)), places_.data());
  trials.make_room(count);
  const std::span<const u32> quotients(places_.data(), count);
  const u64 twice = 2 * u64{divisor};
  lists_.list_terms(whole, 1, quotients, trials.exponents.data() + trials.size);
  lists_.list_terms(whole * twice + 1, twice, quotients, trials.moduli.data() + trials.size);
  trials.size += count;
}

void IndexSieve::probe_bits(Strides& list, u32 wheel, Trials& trials) {
  const auto end = static_cast<u32>(end_ - origin_);
  std::span<u32> places(places_.data(), lists_.list_places(list, end, kProbeBatch, places_.data(), strides_.data()));
  places = places.first(lists_.pick_set_bits(is_prime_.data(), places, strides_.data()));
  trials.make_room(places.size());
  lists_.list_quotients(origin_, wheel, places, strides_.data(), trials.exponents.data() + trials.size);
  lists_.list_terms(2 * origin_ + 1, 2, places, trials.moduli.data() + trials.size);
  trials.size += places.size();
}

void IndexSieve::divide_cofactors(const Trials& trials, std::size_t start) {
  for (std::size_t i = start; i < trials.size; ++i) {
    const u64 x = trials.moduli[i] / 2;
    const u64 divisor = x / trials.exponents[i];
    u64& cofactor = cofactors_[x - first_];
    do {
      cofactor /= divisor;
    } while (cofactor % divisor == 0);
  }
}

}  // namespace psphunt::construct
