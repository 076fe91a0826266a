// Takes a block of primes through its trials: for the indices, then for the keys, then for the squares.
#include "engine/construct/orders/order_finder.hpp"

#include <algorithm>
#include <numeric>

#include "arith/lists.hpp"

namespace psphunt::construct {

OrderFinder::OrderFinder(const Facts& facts, const Characters& characters, const FractionBound& bound,
                         const PowerKernel& kernel, u64 first, u64 last)
    : facts_(facts),
      characters_(characters),
      bound_(bound),
      kernel_(kernel),
      lists_(list_routines_for(kernel)),
      last_(last),
      source_(std::max<u64>(first, 1) - 1, last),
      upcoming_(source_.next_prime()),
      block_(characters),
      filter_(kernel),
      sieve_(kernel, facts.bases, first, last),
      runner_(kernel) {
  // Versions of primesieve differ on whether the start itself comes first.
  while (upcoming_ < first) upcoming_ = source_.next_prime();
  for (const Characters::Group& group : characters.groups()) {
    const u32 modulus = group.modulus.value();
    if (modulus > Characters::kLargestGroup) continue;
    std::vector<u32> words(modulus);
    for (u32 x = 0; x < modulus; ++x) {
      words[x] = (group.signs[x] & group.contained) == 0 && (modulus % 4 != 0 || x % 4 == 1) ? 1 : 0;
    }
    square_tables_.push_back({group.modulus, std::move(words)});
  }
}

const PrimeBlock* OrderFinder::next() {
  if (!list_primes()) return nullptr;
  if (block_.primes.front() == 2) {
    block_.squarable[mark(2)] = std::all_of(facts_.bases.begin(), facts_.bases.end(), [](u64 a) { return a % 4 == 1; });
    if (facts_.odd_only) block_.lambdas.front() = 0;
    return &block_;
  }
  if (facts_.bases.empty()) {
    // All that is known without a sequence is that n is odd.
    std::ranges::fill(block_.lambdas, 2);
    std::ranges::fill(block_.squarable, 1);
  } else if (!facts_.korselt) {
    find_indices();
    find_even_index_keys();
    if (!facts_.odd_only) halve_odd_orders();
    find_squares();
  }
  const auto& dividing = facts_.base_primes;
  for (auto prime = std::lower_bound(dividing.begin(), dividing.end(), block_.primes.front());
       prime != dividing.end() && *prime <= block_.primes.back(); ++prime) {
    block_.lambdas[mark(*prime)] = 0;
  }
  sort_distinct(block_.unusual);
  return &block_;
}

// A block at most doubles its start, so that one cap suits all of it. That leaves 2 in a block of its own.
bool OrderFinder::list_primes() {
  // The odd numbers of a block; a bit for each fits the first-level cache.
  constexpr u64 kBlockOdds = u64{1} << 18;
  if (upcoming_ > last_) return false;
  const u64 end = upcoming_ + std::min({last_ - upcoming_, 2 * kBlockOdds - 2, upcoming_ - 2});
  const u64 first = upcoming_;
  std::size_t size = 0;
  u64 prime = first;
  while (prime <= end) {
    if (size == block_.offsets.size()) block_.offsets.resize(size + 256);
    u32* const offsets = block_.offsets.data();
    for (const std::size_t room = block_.offsets.size(); size < room && prime <= end; prime = source_.next_prime()) {
      offsets[size++] = static_cast<u32>((prime - first) / 2);
    }
  }
  upcoming_ = prime;
  block_.offsets.resize(size);
  block_.primes.resize(size);
  block_.lambdas.resize(size);
  lists_.list_terms(first, 2, block_.offsets, block_.primes.data());
  lists_.list_terms(first - 1, 2, block_.offsets, block_.lambdas.data());
  block_.even_index_keys.resize(size);
  block_.squarable.assign(size, 0);
  block_.unusual.clear();
  return true;
}

void OrderFinder::find_indices() {
  list_square_trials();
  const u64 cap = bound_.index_cap(block_.primes.front(), block_.primes.back());
  sieve_.list_trials(block_, cap, fresh_, [this] { try_first_base(); });
  try_first_base();
  settle_survivors();
}

// d = 2 needs no power unless p ≡ 1 (mod 4) and all the bases with characters are squares.
void OrderFinder::list_square_trials() {
  filter_.start(block_, 1);
  for (const SquareTable& table : square_tables_) filter_.apply(table.modulus, table.words.data());
  fresh_.make_room(filter_.size());
  for (std::size_t i = 0; i < filter_.size(); ++i) {
    const u64 p = filter_.prime(i);
    fresh_.exponents[fresh_.size] = p / 4;
    fresh_.moduli[fresh_.size] = p;
    const bool all_are_squares = characters_.symbols(p) == 0;
    fresh_.size += p % 4 == 1 && all_are_squares ? 1 : 0;
  }
}

void OrderFinder::try_first_base() { runner_.keep_passing(facts_.bases.front(), fresh_, survivors_, true); }

void OrderFinder::settle_survivors() {
  while (survivors_.size != 0) {
    for (std::size_t b = 1; b < facts_.bases.size() && survivors_.size != 0; ++b) {
      runner_.keep_passing(facts_.bases[b], survivors_, survivors_, true);
    }
    // For each survivor, d = ℓ^j divides the index; the earlier rounds took out ℓ^(j−1).
    for (std::size_t i = 0; i < survivors_.size; ++i) {
      const u64 p = survivors_.moduli[i];
      const u64 exponent = survivors_.exponents[i];
      const u64 d = p / 2 / exponent;
      u64& lambda = block_.lambdas[mark(p)];
      const u64 prime = d / std::gcd(d, (p - 1) / lambda);
      lambda /= prime;
      if (exponent % prime == 0) fresh_.add(exponent / prime, p);
    }
    survivors_.size = 0;
    try_first_base();
  }
}

void OrderFinder::find_even_index_keys() {
  if (characters_.empty()) return;
  sort_distinct(block_.unusual);
  shortlist_.clear();
  for (const u32 i : block_.unusual) {
    if (two_adic(block_.lambdas[i]) == two_adic(block_.primes[i] - 1)) continue;
    fresh_.add(block_.lambdas[i] / 2, block_.primes[i]);
    shortlist_.push_back(i);
    block_.even_index_keys[i] = 0;
  }
  for (std::size_t b = 0; b < characters_.bases().size(); ++b) {
    const auto results = runner_.powers(characters_.bases()[b], fresh_);
    for (std::size_t i = 0; i < results.size(); ++i)
      block_.even_index_keys[shortlist_[i]] |= (results[i] != 1 ? 1U : 0U) << b;
  }
  fresh_.size = 0;
}

// Where even n are sought, λ is h/2 if every order is odd.
void OrderFinder::halve_odd_orders() {
  for (std::size_t i = 0; i < block_.size(); ++i) {
    if (block_.lambdas[i] % 4 == 2) fresh_.add(block_.lambdas[i] / 2, block_.primes[i]);
  }
  for (const u64 base : facts_.bases) runner_.keep_passing(base, fresh_);
  for (std::size_t i = 0; i < fresh_.size; ++i) block_.lambdas[mark(fresh_.moduli[i])] /= 2;
  fresh_.size = 0;
}

// p² divides a pseudoprime only if a^λ ≡ 1 (mod p²) for every base.
void OrderFinder::find_squares() {
  if (facts_.square_is_ruled_out(block_.primes.front()) && facts_.square_is_ruled_out(block_.primes.back())) return;
  PowerBatch<u128> squares;
  if (high_word(u128{block_.primes.back()} * block_.primes.back()) == 0) {
    for (std::size_t i = 0; i < block_.size(); ++i) fresh_.add(block_.lambdas[i], block_.primes[i] * block_.primes[i]);
    runner_.keep_passing(facts_.bases.front(), fresh_);
    for (std::size_t i = 0; i < fresh_.size; ++i) squares.add(fresh_.exponents[i], fresh_.moduli[i]);
    fresh_.size = 0;
  } else {
    for (std::size_t i = 0; i < block_.size(); ++i)
      squares.add(block_.lambdas[i], u128{block_.primes[i]} * block_.primes[i]);
  }
  for (auto base = facts_.bases.begin(); base != facts_.bases.end() && squares.size != 0; ++base) {
    squares.keep_passing(kernel_, *base, [](std::size_t /*i*/, u128 residue) { return residue == 1; });
  }
  for (std::size_t i = 0; i < squares.size; ++i) block_.squarable[mark(square_root(squares.moduli[i]))] = 1;
}

std::size_t OrderFinder::mark(u64 prime) {
  const auto place = std::ranges::lower_bound(block_.primes, prime);
  assert(place != block_.primes.end() && *place == prime);
  return block_.unusual.emplace_back(static_cast<u32>(place - block_.primes.begin()));
}

}  // namespace psphunt::construct
