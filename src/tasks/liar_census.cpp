// The liars of every composite, from its factors.
#include "tasks/compare.hpp"

#include <algorithm>
#include <cassert>
#include <iterator>

#include "primality/dossier/dossier.hpp"
#include "primality/factor.hpp"

namespace psphunt {

std::vector<CompositeLiars> LiarCensus::carmichael_numbers() const {
  std::vector<CompositeLiars> found;
  std::ranges::copy_if(composites, std::back_inserter(found), &CompositeLiars::is_carmichael);
  return found;
}

const CompositeLiars& LiarCensus::worst_for(Test test) const {
  return *std::ranges::max_element(composites, {}, [&](const CompositeLiars& row) { return row.share(test); });
}

u64 LiarCensus::count_above(Test test, u64 denominator) const {
  const auto is_above = [&](const CompositeLiars& row) { return row.of(test) * denominator > row.n - 1; };
  return static_cast<u64>(std::ranges::count_if(composites, is_above));
}

namespace tasks {
namespace {

// `primes` are those of n, ascending and with repeats.
CompositeLiars liars_of_composite(u32 n, const std::vector<u128>& primes) {
  Factorization factors;
  for (const u128 prime : primes) {
    if (factors.empty() || factors.back().value != low_word(prime)) {
      factors.push_back({low_word(prime), 0, Primality::proved_prime});
    }
    ++factors.back().exponent;
  }
  const Liars liars = count_liars(n, factors);
  const auto narrowed = [](const mpz_class& count) { return static_cast<u32>(count.get_ui()); };
  CompositeLiars row{n, narrowed(liars.coprime_bases)};
  std::ranges::transform(liars.by_test, row.by_test.begin(), narrowed);
  return row;
}

}  // namespace

LiarCensus take_liar_census(const std::vector<Test>& tests, u128 to, const Caller& caller) {
  assert(std::ranges::all_of(tests, has_bases));
  if (to < kLowestCensus || to > kHighestCensus) throw InputError("--liars takes a bound from 9 to 10^6");
  constexpr u32 kNumbersBetweenLooks = 1024;
  LiarCensus census{tests, low_word(to), {}};
  for (u32 n = 2; n <= census.to; ++n) {
    if (n % kNumbersBetweenLooks == 0 && caller.should_stop()) {
      throw StoppedEarly(caller.why_stopped() + ": the liars are not all counted, and nothing was written");
    }
    const std::vector<u128> primes = prime_factors(n);
    if (primes.size() > 1) census.composites.push_back(liars_of_composite(n, primes));
  }
  return census;
}

}  // namespace tasks
}  // namespace psphunt
