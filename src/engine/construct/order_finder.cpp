#include "engine/construct/order_finder.hpp"

#include <algorithm>
#include <numeric>

#include "arith/montgomery.hpp"

namespace psphunt::construct {
namespace {

// The odd numbers of a block; their flags stay in the second-level cache.
constexpr u64 kBlockOdds = u64{1} << 18;
constexpr std::size_t kTrialBatch = 1024;

}  // namespace

void OrderFinder::Trials::make_room(std::size_t more) {
  if (size + more <= primes.size()) return;
  exponents.resize(2 * (size + more));
  primes.resize(exponents.size());
}

void OrderFinder::Trials::add(u64 exponent, u64 prime) {
  make_room(1);
  exponents[size] = exponent;
  primes[size++] = prime;
}

OrderFinder::OrderFinder(const Facts& facts, const Characters& characters, const FractionBound& bound,
                         const PowerKernel& kernel, u64 first, u64 last)
    : facts_(facts),
      characters_(characters),
      bound_(bound),
      kernel_(kernel),
      last_(last),
      source_(std::max<u64>(first, 1) - 1, last),
      upcoming_(source_.next_prime()) {
  // Versions of primesieve differ on whether the start itself comes first.
  while (upcoming_ < first) upcoming_ = source_.next_prime();
  block_.residues.resize(characters.groups().size());
}

const PrimeBlock* OrderFinder::next() {
  if (!list_primes()) return nullptr;
  look_up_symbols();
  if (block_.primes.front() == 2) {
    block_.squarable.front() = std::all_of(facts_.bases.begin(), facts_.bases.end(), [](u64 a) { return a % 4 == 1; });
    if (facts_.odd_only) block_.lambdas.front() = 0;
    return &block_;
  }
  if (!facts_.korselt) {
    find_indices();
    find_hidden_keys();
    if (!facts_.odd_only) halve_odd_orders();
    find_squares();
  }
  const auto& dividing = facts_.base_primes;
  for (auto prime = std::lower_bound(dividing.begin(), dividing.end(), block_.primes.front());
       prime != dividing.end() && *prime <= block_.primes.back(); ++prime) {
    block_.lambdas[place_of(*prime)] = 0;
  }
  return &block_;
}

// A block at most doubles its start, so that one cap suits all of it. That leaves 2 in a block of its own.
bool OrderFinder::list_primes() {
  if (upcoming_ > last_) return false;
  const u64 end = upcoming_ + std::min({last_ - upcoming_, 2 * kBlockOdds - 2, upcoming_ - 2});
  block_.primes.clear();
  u64 prime = upcoming_;
  for (; prime <= end; prime = source_.next_prime()) block_.primes.push_back(prime);
  upcoming_ = prime;
  block_.lambdas.resize(block_.size());
  std::transform(block_.primes.begin(), block_.primes.end(), block_.lambdas.begin(), [](u64 p) { return p - 1; });
  block_.squarable.assign(block_.size(), 0);
  return true;
}

void OrderFinder::look_up_symbols() {
  const std::size_t size = block_.size();
  const u64* primes = block_.primes.data();
  block_.keys.assign(size, 0);
  Signs* keys = block_.keys.data();
  for (std::size_t g = 0; g < block_.residues.size(); ++g) {
    const SmallModulus modulus = characters_.groups()[g].modulus;
    const Signs* signs = characters_.groups()[g].signs.data();
    const u64 multiple = primes[0] - modulus.of(primes[0]);
    block_.residues[g].resize(size);
    u32* residues = block_.residues[g].data();
    for (std::size_t i = 0; i < size; ++i) {
      const u32 residue = modulus.of_short(static_cast<u32>(primes[i] - multiple));
      residues[i] = residue;
      keys[i] ^= signs[residue];
    }
  }
}

void OrderFinder::find_indices() {
  const u64 cap = bound_.index_cap(block_.primes.front(), block_.primes.back());
  // Past the square root, p − 1 has one prime factor at most, which is what the others leave of it.
  const u64 limit = std::min(cap, square_root(block_.primes.back()));
  const bool keep_cofactors = cap > limit;
  origin_ = block_.primes.front() / 2;
  is_prime_.assign(block_.primes.back() / 2 - origin_ + 1, 0);
  hits_.resize(is_prime_.size() + 1);
  std::uint8_t* is_prime = is_prime_.data();
  const u64 origin = origin_;
  for (const u64 p : block_.primes) is_prime[p / 2 - origin] = 1;
  if (keep_cofactors) {
    places_.resize(is_prime_.size());
    cofactors_.clear();
    for (const u64 p : block_.primes) {
      places_[p / 2 - origin] = static_cast<u32>(cofactors_.size());
      cofactors_.push_back((p - 1) >> two_adic(p - 1));
    }
  }

  // ℓ = 2 needs no power where some base is known to be no square.
  for (std::size_t i = 0; i < block_.size(); ++i) {
    if (block_.keys[i] == 0 && block_.primes[i] % 4 == 1) fresh_.add(block_.primes[i] / 4, block_.primes[i]);
  }
  add_divisors_up_to(limit);
  for (Divisor& divisor : divisors_) {
    try_divisor(divisor, keep_cofactors);
    if (fresh_.size >= kTrialBatch) try_first_base();
  }
  for (std::size_t i = 0; keep_cofactors && i < block_.size(); ++i) {
    if (cofactors_[i] > 1 && cofactors_[i] <= cap) fresh_.add(block_.primes[i] / 2 / cofactors_[i], block_.primes[i]);
  }
  try_first_base();
  settle_survivors();
}

void OrderFinder::add_divisors_up_to(u64 limit) {
  if (limit <= divisor_limit_) return;
  std::vector<u32> primes;
  primesieve::generate_primes(divisor_limit_ + 1, limit, &primes);
  divisor_limit_ = limit;
  for (const u32 prime : primes) {
    // 2x + 1 is a multiple of 3 just if x ≡ 1 (mod 3). No such prime is skipped: 3 − 1 has no odd factor.
    u64 next = (origin_ + prime - 1) / prime * prime;
    if (next % 3 == 1) next += prime;
    divisors_.push_back({word_inverse(u64{prime}), next, prime, (next + prime) % 3 == 1 ? 2 * prime : prime});
  }
}

void OrderFinder::try_divisor(Divisor& divisor, bool keep_cofactors) {
  const u64 both_strides = divisor.prime == 3 ? 6 : 3 * u64{divisor.prime};
  u64 stride = divisor.stride;
  u64 next = divisor.next;
  for (; next < origin_; stride = both_strides - stride) next += stride;
  const std::uint8_t* is_prime = is_prime_.data();
  u32* hits = hits_.data();
  std::size_t count = 0;
  u64 offset = next - origin_;
  for (const u64 end = is_prime_.size(); offset < end; offset += std::exchange(stride, both_strides - stride)) {
    hits[count] = static_cast<u32>(offset);
    count += is_prime[offset];
  }
  divisor.next = origin_ + offset;
  divisor.stride = static_cast<u32>(stride);

  fresh_.make_room(count);
  u64* exponents = fresh_.exponents.data() + fresh_.size;
  u64* primes = fresh_.primes.data() + fresh_.size;
  const u64 origin = origin_;
  const u64 inverse = divisor.inverse;
  for (std::size_t i = 0; i < count; ++i) {
    const u64 half = origin + hits[i];
    exponents[i] = half * inverse;  // an exact quotient
    primes[i] = 2 * half + 1;
  }
  fresh_.size += count;

  for (std::size_t i = 0; keep_cofactors && i < count; ++i) {
    // Multiplying by the inverse makes a number smaller by that factor just if ℓ divides it.
    u64& cofactor = cofactors_[places_[hits[i]]];
    do {
      cofactor *= inverse;
    } while (high_word(u128{cofactor * inverse} * divisor.prime) == 0);
  }
}

void OrderFinder::try_first_base() { keep_passing(facts_.bases.front(), fresh_, survivors_, true); }

void OrderFinder::settle_survivors() {
  while (survivors_.size != 0) {
    for (std::size_t b = 1; b < facts_.bases.size() && survivors_.size != 0; ++b) {
      keep_passing(facts_.bases[b], survivors_, survivors_, true);
    }
    // For each of these, d = ℓ^j divides the index; the earlier rounds took out ℓ^(j−1).
    for (std::size_t i = 0; i < survivors_.size; ++i) {
      const u64 p = survivors_.primes[i];
      const u64 exponent = survivors_.exponents[i];
      const u64 d = p / 2 / exponent;
      u64& lambda = block_.lambdas[place_of(p)];
      const u64 prime = d / std::gcd(d, (p - 1) / lambda);
      lambda /= prime;
      if (exponent % prime == 0) fresh_.add(exponent / prime, p);
    }
    survivors_.size = 0;
    try_first_base();
  }
}

// With an odd index, a^(λ/2) is the Legendre symbol, which the tables gave. With an even one it takes a power.
void OrderFinder::find_hidden_keys() {
  if (characters_.empty()) return;
  hits_.clear();
  for (std::size_t i = 0; i < block_.size(); ++i) {
    if (block_.keys[i] != 0 || two_adic(block_.lambdas[i]) == two_adic(block_.primes[i] - 1)) continue;
    fresh_.add(block_.lambdas[i] / 2, block_.primes[i]);
    hits_.push_back(static_cast<u32>(i));
  }
  for (std::size_t b = 0; b < characters_.bases().size(); ++b) {
    const auto results = powers(characters_.bases()[b], fresh_);
    for (std::size_t i = 0; i < results.size(); ++i) block_.keys[hits_[i]] |= (results[i] != 1 ? 1U : 0U) << b;
  }
  fresh_.size = 0;
}

// Where even n are sought, λ is h/2 if every order is odd.
void OrderFinder::halve_odd_orders() {
  for (std::size_t i = 0; i < block_.size(); ++i) {
    if (block_.lambdas[i] % 4 == 2) fresh_.add(block_.lambdas[i] / 2, block_.primes[i]);
  }
  for (const u64 base : facts_.bases) keep_passing(base, fresh_, fresh_, false);
  for (std::size_t i = 0; i < fresh_.size; ++i) block_.lambdas[place_of(fresh_.primes[i])] /= 2;
  fresh_.size = 0;
}

// p² divides a pseudoprime only if a^λ ≡ 1 (mod p²) for every base.
void OrderFinder::find_squares() {
  if (facts_.square_is_ruled_out(block_.primes.front()) && facts_.square_is_ruled_out(block_.primes.back())) return;
  std::vector<u128> exponents(block_.lambdas.begin(), block_.lambdas.end());
  std::vector<u128> squares;
  for (const u64 p : block_.primes) squares.push_back(u128{p} * p);
  if (high_word(squares.back()) == 0) {
    for (std::size_t i = 0; i < block_.size(); ++i) fresh_.add(block_.lambdas[i], low_word(squares[i]));
    keep_passing(facts_.bases.front(), fresh_, fresh_, false);
    exponents.assign(fresh_.exponents.data(), fresh_.exponents.data() + fresh_.size);
    squares.assign(fresh_.primes.data(), fresh_.primes.data() + fresh_.size);
    fresh_.size = 0;
  }
  for (auto base = facts_.bases.begin(); base != facts_.bases.end() && !squares.empty(); ++base) {
    std::vector<u128> results(squares.size());
    kernel_.wide_powers(*base, exponents, squares, results);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < results.size(); ++i) {
      if (results[i] != 1) continue;
      exponents[kept] = exponents[i];
      squares[kept++] = squares[i];
    }
    exponents.resize(kept);
    squares.resize(kept);
  }
  for (const u128 square : squares) block_.squarable[place_of(square_root(square))] = 1;
}

std::span<const u64> OrderFinder::powers(u64 base, const Trials& trials) {
  if (results_.size() < trials.size) results_.resize(2 * trials.size);
  const std::span<u64> results(results_.data(), trials.size);
  kernel_.powers(base, {trials.exponents.data(), trials.size}, {trials.primes.data(), trials.size}, results);
  return results;
}

void OrderFinder::keep_passing(u64 base, Trials& from, Trials& to, bool minus_one_passes) {
  const auto results = powers(base, from);
  from.size = 0;
  to.make_room(results.size());
  const u64* exponents = from.exponents.data();
  const u64* primes = from.primes.data();
  u64* kept_exponents = to.exponents.data();
  u64* kept_primes = to.primes.data();
  std::size_t kept = to.size;
  u64 sum = 0;
  const u64 gap = minus_one_passes ? 1 : 0;
  for (std::size_t i = 0; i < results.size(); ++i) {
    const u64 result = results[i];
    const u64 prime = primes[i];
    kept_exponents[kept] = exponents[i];
    kept_primes[kept] = prime;
    kept += static_cast<std::size_t>(result == 1) + static_cast<std::size_t>(result + gap == prime);
    sum += result;
  }
  to.size = kept;
  residue_sum_ += sum;
}

std::size_t OrderFinder::place_of(u64 prime) const {
  return static_cast<std::size_t>(std::lower_bound(block_.primes.begin(), block_.primes.end(), prime) -
                                  block_.primes.begin());
}

}  // namespace psphunt::construct
