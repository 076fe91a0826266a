// A base that shares a prime with n fails n, unless n divides it. So if n passes, it divides G(p), the gcd of all the
// bases that p divides, for each prime p of n. Then all its primes divide the same bases, and have the same G.
// Grouping the primes by G therefore leaves one set of divisors a group to try, and no prime is in two groups. The
// divisors of all the bases together can be a thousand times as many.
#include "primality/base_divisors.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <numeric>
#include <set>
#include <unordered_map>

#include "arith/big.hpp"
#include "arith/lists.hpp"
#include "criteria/names.hpp"
#include "criteria/plain_tests.hpp"
#include "primality/confirm.hpp"
#include "primality/factor.hpp"

namespace psphunt {
namespace {

bool meets_the_bases(const Criterion& criterion, u128 prime) {
  return prime > criterion.trial_limit && (prime != 2 || admits_even_numbers(criterion.test));
}

// G(p), for each prime p up to `limit` that can divide a number which meets the bases.
std::map<u64, u64> gcds_by_prime(const Criterion& criterion, u128 limit) {
  std::map<u64, u64> gcds;
  for (const u64 base : criterion.bases) {
    for (const u128 prime : factors_of_base(base)) {
      if (prime > limit || !meets_the_bases(criterion, prime)) continue;
      u64& gcd = gcds[low_word(prime)];
      gcd = std::gcd(gcd, base);
    }
  }
  return gcds;
}

// For each G, its prime factors that have this G, ascending and with repeats.
std::map<u64, std::vector<u128>> primes_by_gcd(const Criterion& criterion, u128 limit) {
  std::map<u64, std::vector<u128>> groups;
  for (const auto& [prime, gcd] : gcds_by_prime(criterion, limit)) {
    for (u64 rest = gcd; rest % prime == 0; rest /= prime) groups[gcd].push_back(prime);
  }
  return groups;
}

// Calls `visit` with each n > 1 of the range that divides a base of its own row. Gives false if it was stopped.
bool visit_divisors_in_rows(const Criterion& criterion, Range range, const ShouldStop& should_stop,
                            const std::function<void(u64)>& visit) {
  for (std::size_t row = 0; criterion.table && row < criterion.table->rows().size(); ++row) {
    for (const u64 base : criterion.table->rows()[row]) {
      if (base < range.from) continue;
      if (should_stop()) return false;
      for (const u64 n : divisors_in(range, factors_of_base(base))) {
        if (n > 1 && criterion.table->row_of(n) == row) visit(n);
      }
    }
  }
  return true;
}

}  // namespace

std::vector<u128> factors_of_base(u64 base) {
  static std::mutex mutex;
  static std::unordered_map<u64, std::vector<u128>> known;
  const std::lock_guard lock(mutex);
  if (const auto found = known.find(base); found != known.end()) return found->second;
  // A user of the library may try new bases for ever.
  if (known.size() > 4 * kMaxBases) known.clear();
  return known.emplace(base, prime_factors(base)).first->second;
}

bool factor_bases(const std::vector<u64>& bases, const ShouldStop& should_stop) {
  for (const u64 base : bases) {
    if (should_stop()) return false;
    factors_of_base(base);
  }
  return true;
}

std::optional<std::vector<u64>> primes_dividing_bases(const Criterion& criterion, Range range,
                                                      const ShouldStop& should_stop) {
  std::set<u64> primes;
  for (const auto& [prime, gcd] : gcds_by_prime(criterion, range.to)) {
    if (prime >= range.from) primes.insert(prime);
  }
  const auto keep_if_prime = [&](u64 n) {
    if (meets_the_bases(criterion, n) && is_proved_prime(n)) primes.insert(n);
  };
  if (!visit_divisors_in_rows(criterion, range, should_stop, keep_if_prime)) return std::nullopt;
  if (criterion.lucas) std::erase_if(primes, [&](u64 prime) { return !passes_lucas(*criterion.lucas, prime); });
  return std::vector(primes.begin(), primes.end());
}

std::optional<std::vector<Pseudoprime>> composites_passing_by_zero_bases(const Criterion& criterion, Range range,
                                                                         const ShouldStop& should_stop) {
  if (!factor_bases(criterion.bases, should_stop)) return std::nullopt;
  std::vector<Pseudoprime> records;
  Criterion shortened = criterion;
  shortened.zero_base = ZeroBase::pass;
  const auto keep_if_passing = [&](u128 n) {
    if (auto record = confirm(shortened, n)) records.push_back(std::move(*record));
  };
  for (const auto& [gcd, primes] : primes_by_gcd(criterion, range.to)) {
    // The group's own bases are all skipped, so one multiple of n stands for them. That list is made on demand.
    shortened.bases.clear();
    const auto is_other_base = [multiple = gcd](u64 base) { return base % multiple != 0; };
    const auto first_other = std::ranges::find_if(criterion.bases, is_other_base);
    for (const u128 n : divisors_in(range, primes)) {
      if (should_stop()) return std::nullopt;
      if (n == 1 || std::ranges::binary_search(primes, n)) continue;
      if (first_other != criterion.bases.end() && !passes_base(criterion.test, to_big(n), *first_other)) continue;
      if (shortened.bases.empty()) {
        shortened.bases = {gcd};
        std::ranges::copy_if(criterion.bases, std::back_inserter(shortened.bases), is_other_base);
      }
      keep_if_passing(n);
    }
  }
  shortened.bases = criterion.bases;
  if (!visit_divisors_in_rows(criterion, range, should_stop, keep_if_passing)) return std::nullopt;
  sort_distinct(records, &Pseudoprime::n);
  return records;
}

}  // namespace psphunt
