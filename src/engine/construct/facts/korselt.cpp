#include "engine/construct/facts/korselt.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "arith/lists.hpp"
#include "primality/factor.hpp"

namespace psphunt::construct {

void list_korselt_terms(u64 k, const Progression& terms, std::vector<u64>& found) {
  assert(terms.count == 0 || (terms.first >= 2 && terms.last() <= k));
  // So few are tried sooner than the gcd is found.
  constexpr u64 kFewTerms = 16;
  found.clear();
  const u64 step = low_word(terms.step);
  Progression small = terms;
  if (terms.count > kFewTerms) {
    const u64 shared = std::gcd(k - 1, step);
    small = terms.up_to(square_root(u128{k} * shared));
    const Progression large = terms.slice(small.count, terms.count);
    const u64 period = step / shared;
    const u64 least = (k - 1) / low_word(terms.last() - 1);
    const u64 most = large.count == 0 ? 0 : (k - 1) / low_word(large.first - 1);
    for (u64 d = least + (2 * period - k % period - least % period) % period; d <= most; d += period) {
      if ((k - 1) % d == 0 && large.contains((k - 1) / d + 1)) found.push_back((k - 1) / d + 1);
    }
  }
  for (u64 i = 0, c = low_word(small.first); i < small.count; ++i, c += step) {
    if ((k - 1) % (c - 1) == 0) found.push_back(c);
  }
}

// With q − 1 = g·a and p − 1 = g·b, there is an h >= 1 with h ≡ −g (mod a) and h·b < 2q. Hence a < 3g and p < 2q².
void list_least_of_three(u64 p, u64 limit, std::vector<u64>& found) {
  found.clear();
  limit = std::min(limit, p - 1);
  if (u128{2} * limit * limit <= p) return;
  for (const u64 g : divisors_in({2, limit - 1}, prime_factors(p - 1))) {
    if (g % 2 != 0) continue;
    const u64 b = (p - 1) / g;
    const u64 most = std::min(3 * g - 1, (limit - 1) / g);
    for (u64 a = std::max<u64>(b / (2 * g), 1); a <= most; ++a) {
      if (u128{a - g % a} * b < 2 * (g * a + 1)) found.push_back(g * a + 1);
    }
  }
  sort_distinct(found);
}

}  // namespace psphunt::construct
