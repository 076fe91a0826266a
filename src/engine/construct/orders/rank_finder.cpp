// Factors the neighbours of the primes by a sieve, and takes the chains of their ranks in rounds.
#include "engine/construct/orders/rank_finder.hpp"

#include <cassert>
#include <primesieve.hpp>

#include "arith/modular.hpp"

namespace psphunt::construct {

// The even number 2x is known by x − origin.
void RankFinder::load(std::span<const u64> primes) {
  assert(!primes.empty() && primes.front() % 2 == 1);
  primes_.assign(primes.begin(), primes.end());
  const u64 origin = primes.front() / 2;
  places_.assign(primes.back() / 2 + 2 - origin, 0);
  neighbours_.clear();
  for (const u64 prime : primes) {
    for (const u64 x : {prime / 2, prime / 2 + 1}) {
      if (places_[x - origin] != 0) continue;
      neighbours_.push_back({x >> two_adic(x), 0, {}});
      places_[x - origin] = static_cast<u32>(neighbours_.size());
    }
  }

  const u64 limit = square_root(primes.back() / 2 + 1);
  if (limit > sieving_limit_) {
    primesieve::generate_primes(sieving_limit_ + 1, 2 * limit, &sieving_primes_);
    sieving_limit_ = 2 * limit;
  }
  for (const u32 divisor : sieving_primes_) {
    if (divisor > limit) break;
    for (u64 i = negated(origin % divisor, divisor); i < places_.size(); i += divisor) {
      if (places_[i] == 0) continue;
      Neighbour& neighbour = neighbours_[places_[i] - 1];
      neighbour.odd_primes[neighbour.count++] = divisor;
      do {
        neighbour.rest /= divisor;
      } while (neighbour.rest % divisor == 0);
    }
  }
}

std::span<const u64> RankFinder::ranks(LucasSequence sequence, std::span<const u32> places) {
  ranks_.clear();
  for (const u32 place : places) {
    const u64 p = primes_[place];
    const u64 multiple = p - jacobi_symbol(sequence.discriminant(), p);
    const u64 trace = low_word(trace_mod(sequence, p).value());
    const auto entry = static_cast<u32>(ranks_.size());
    const auto try_prime = [&](u64 divisor) { add_trial({entry, divisor}, trace, multiple / divisor, p); };
    const Neighbour& neighbour = neighbours_[places_[multiple / 2 - primes_.front() / 2] - 1];
    ranks_.push_back(multiple);
    try_prime(2);
    for (const u32 divisor : std::span(neighbour.odd_primes).first(neighbour.count)) try_prime(divisor);
    if (neighbour.rest != 1) try_prime(neighbour.rest);
  }
  while (chains_.size != 0) {
    chains_.take_chains(kernel_, traces_.data());
    const std::size_t count = std::exchange(chains_.size, 0);
    // Each trial gives at most one for the next round, which takes its place or an earlier one.
    for (std::size_t i = 0; i < count; ++i) {
      if (chains_.residues[i] != 2) continue;
      const Trial trial = trials_[i];
      const u64 index = chains_.exponents[i];
      ranks_[trial.entry] /= trial.prime;
      if (index % trial.prime == 0) add_trial(trial, traces_[i], index / trial.prime, chains_.moduli[i]);
    }
  }
  return ranks_;
}

void RankFinder::add_trial(Trial trial, u64 trace, u64 index, u64 modulus) {
  const std::size_t place = chains_.size;
  chains_.add(index, modulus);
  if (place == trials_.size()) {
    trials_.resize(chains_.moduli.size());
    traces_.resize(chains_.moduli.size());
  }
  trials_[place] = trial;
  traces_[place] = trace;
}

}  // namespace psphunt::construct
