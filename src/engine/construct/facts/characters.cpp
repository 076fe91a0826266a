// Chooses the bases that get characters, and groups their primes into tables.
#include "engine/construct/facts/characters.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <map>
#include <numeric>

#include "primality/base_divisors.hpp"

namespace psphunt::construct {
namespace {

constexpr std::size_t kMostCharacters = 20;
// The sum of the primes that get patterns, at seven bytes a residue.
constexpr u64 kPatternBudget = u64{1} << 20;
// The patterns of larger pairs would crowd the first-level cache.
constexpr u32 kLargestPairedPrime = 71;

struct SquarefreePart {
  u64 base;
  u64 value = 1;
  std::vector<u64> odd_primes;
  u64 cost = 0;  // of the budget: the sum of the odd primes
};

SquarefreePart squarefree_part(u64 base) {
  std::map<u64, int> exponents;
  for (const u128 prime : factors_of_base(base)) ++exponents[low_word(prime)];
  SquarefreePart part = {base, 1, {}};
  for (const auto& [prime, exponent] : exponents) {
    if (exponent % 2 == 0) continue;
    part.value *= prime;
    if (prime != 2) part.odd_primes.push_back(prime);
  }
  part.cost = std::reduce(part.odd_primes.begin(), part.odd_primes.end());
  return part;
}

// Adds a vector to a basis over GF(2), if it is independent.
void extend_basis(std::vector<Signs>& basis, Signs vector) {
  for (const Signs known : basis) vector = std::min(vector, vector ^ known);
  if (vector != 0) basis.push_back(vector);
}

}  // namespace

bool Characters::can_take(i64 discriminant) { return squarefree_part(std::abs(discriminant)).cost <= kPatternBudget; }

Characters::Characters(const Facts& facts, std::span<const Symbol> further) {
  std::vector<SquarefreePart> parts;
  if (facts.characters) std::ranges::transform(facts.bases, std::back_inserter(parts), squarefree_part);
  // Primes first: a product of bases that are already in tells nothing new.
  const auto order = [](const SquarefreePart& part) {
    const bool is_prime = part.value == 2 || (part.odd_primes.size() == 1 && part.value % 2 == 1);
    return std::pair(!is_prime || part.value > kLargestGroup, part.value);
  };
  std::stable_sort(parts.begin(), parts.end(), [&](const auto& a, const auto& b) { return order(a) < order(b); });

  u64 spent = 0;
  for (const SquarefreePart& part : parts) {
    if (bases_.size() == kMostCharacters || part.cost > kPatternBudget - spent) continue;
    spent += part.cost;
    bases_.push_back(part.base);
    add_symbol({1, false}, part.value, {part.odd_primes.begin(), part.odd_primes.end()});
  }
  for (const Symbol symbol : further) {
    const SquarefreePart part = squarefree_part(std::abs(symbol.discriminant));
    add_symbol(symbol, part.value, {part.odd_primes.begin(), part.odd_primes.end()});
  }
  if (empty()) return;
  std::sort(primes_.begin(), primes_.end(), [](auto& a, auto& b) { return a.patterns.prime() < b.patterns.prime(); });
  find_products();
  pair_primes();

  std::vector<Signs> basis;
  extend_basis(basis, mod_8_[5]);
  u32 modulus = 8;
  for (const Prime& prime : primes_) {
    extend_basis(basis, prime.users);
    if (u64{modulus} * prime.patterns.prime() > kLargestGroup) groups_.push_back(group_mod(std::exchange(modulus, 1)));
    modulus *= prime.patterns.prime();
  }
  groups_.push_back(group_mod(modulus));
  rank_ = static_cast<int>(basis.size());
}

void Characters::list_symbols(u64 first, std::span<const u32> offsets, std::vector<Signs>& symbols) const {
  symbols.assign(offsets.size(), 0);
  for (const Group& group : groups_) {
    const SmallModulus modulus = group.modulus;
    const u32 origin = modulus.of(first);
    const Signs* signs = group.signs.data();
#pragma GCC unroll 4
    for (std::size_t i = 0; i < offsets.size(); ++i) symbols[i] ^= signs[modulus.of_short(origin + 2 * offsets[i])];
  }
}

void Characters::add_symbol(Symbol symbol, u64 squarefree, const std::vector<u32>& odd_primes) {
  assert(squarefree_parts_.size() < std::numeric_limits<Signs>::digits);
  const Signs sign = Signs{1} << squarefree_parts_.size();
  squarefree_parts_.push_back(squarefree);
  const Signs two = squarefree % 2 == 0 ? sign : 0;
  // (−1/x) is that same sign.
  const Signs reciprocity = ((squarefree >> two_adic(squarefree)) % 4 == 3) != (symbol.discriminant < 0) ? sign : 0;
  mod_8_[3] ^= two ^ reciprocity;
  mod_8_[5] ^= two;
  mod_8_[7] ^= reciprocity;
  for (const u32 q : odd_primes) {
    auto prime = std::find_if(primes_.begin(), primes_.end(), [q](const Prime& p) { return p.patterns.prime() == q; });
    // A prime that is there already divides a base, and so no find.
    if (prime == primes_.end()) {
      prime = primes_.insert(prime, {ResiduePatterns(q, symbol.zero_passes), 0, true});
      if (symbol.zero_passes) lenient_ |= sign;
    }
    prime->users |= sign;
    if (odd_primes.size() > 1) prime->alone = false;
  }
}

void Characters::find_products() {
  for (std::size_t i = 0; i < squarefree_parts_.size(); ++i) {
    Product product = {Signs{1} << i, {}};
    for (std::size_t j = 0; j < primes_.size(); ++j) {
      if ((primes_[j].users & product.sign) != 0) product.primes.push_back(j);
    }
    if (product.primes.empty() || !primes_[product.primes.front()].alone) products_.push_back(product);
  }
}

// From the top, because a wheel takes the least primes away.
void Characters::pair_primes() {
  for (std::size_t i = primes_.size(); i-- > 1;) {
    if (primes_[i].patterns.prime() > kLargestPairedPrime || !primes_[i].alone || !primes_[i - 1].alone) continue;
    primes_[i].with_previous.emplace(primes_[i - 1].patterns, primes_[i].patterns);
    --i;
  }
}

Characters::Group Characters::group_mod(u32 modulus) const {
  Group group = {SmallModulus(modulus), std::vector<Signs>(modulus), 0};
  for (u32 x = 0; x < modulus && modulus % 8 == 0; ++x) group.signs[x] = signs_mod_8(x);
  for (const Prime& prime : primes_) {
    const ResiduePatterns& patterns = prime.patterns;
    for (u32 x = 0; x < modulus && modulus % patterns.prime() == 0; ++x) {
      if (patterns.has(ResiduePatterns::nonsquares, patterns.modulus().of_short(x))) group.signs[x] ^= prime.users;
    }
  }
  for (std::size_t i = 0; i < squarefree_parts_.size(); ++i) {
    if (modulus % squarefree_parts_[i] == 0) group.contained |= Signs{1} << i;
  }
  return group;
}

}  // namespace psphunt::construct
