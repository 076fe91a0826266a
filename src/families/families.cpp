// A test passes a product by the orders of some elements, one for each base or Lucas sequence. Quadratic reciprocity
// turns what is needed of their characters into congruences on x, prime by prime.
#include "families/families.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "arith/modular.hpp"
#include "criteria/conditions.hpp"
#include "criteria/lucas_rules.hpp"
#include "criteria/names.hpp"
#include "primality/base_divisors.hpp"

namespace psphunt::families {
namespace {

constexpr u64 kEvenModulus = 16;
constexpr int kMostTwos = 3;

// The quadratic characters of one number: bit i is set if it is no square mod factor i.
using Characters = unsigned;
constexpr Characters kCharactersLimit = 8;

// An integer whose characters matter.
struct Element {
  enum Role : std::uint8_t { base, sequence, discriminant };

  Role role = base;
  bool is_negative = false;
  std::vector<u64> primes = {};  // those with an odd exponent, ascending

  auto operator<=>(const Element&) const = default;
};

// A power passes wherever its root does, so a base stands for its root.
Element element_of(Element::Role role, u64 size, bool is_negative = false) {
  std::map<u64, u64> exponents;
  if (size > 1) {
    for (const u128 prime : factors_of_base(size)) ++exponents[low_word(prime)];
  }
  u64 degree = role == Element::base ? 0 : 1;
  for (const auto& [prime, exponent] : exponents) degree = std::gcd(degree, exponent);
  Element element{role, is_negative};
  for (const auto& [prime, exponent] : exponents) {
    if (exponent / degree % 2 == 1) element.primes.push_back(prime);
  }
  return element;
}

// What a criterion asks of every family.
struct Demands {
  explicit Demands(const Criterion& criterion)
      : table_bases(criterion.table ? criterion.table->rows().front().size() : 0),
        // The Euler tests are served by what passes the strong one.
        signatures(implies(criterion.test, Test::euler) ||
                   (criterion.lucas && traits_of(criterion.lucas->test).signatures)) {
    for (const u64 base : criterion.bases) elements.push_back(element_of(Element::base, base));
    if (criterion.lucas) {
      const LucasSequence sequence = sequence_at(criterion.lucas->parameters, 0);
      const i64 deciding = sequence.q == 1 ? std::abs(sequence.p) + 2 : sequence.q;
      elements.push_back(element_of(Element::sequence, std::abs(deciding), deciding < 0));
      const i64 discriminant = sequence.discriminant();
      elements.push_back(element_of(Element::discriminant, std::abs(discriminant), discriminant < 0));
    }
    for (std::size_t i = 0; i < elements.size(); ++i) {
      for (const u64 prime : elements[i].primes) elements_of_prime[prime].push_back(i);
    }
  }

  [[nodiscard]] double bits_of_primes() const {
    double bits = 0;
    for (const auto& [prime, users] : elements_of_prime) bits += std::log2(prime);
    return bits;
  }

  std::size_t table_bases;  // which meet n besides the elements, and cannot be aimed at
  bool signatures;          // the orders must have as many factors 2 for each prime of n
  std::vector<Element> elements;
  std::map<u64, std::vector<std::size_t>> elements_of_prime;
};

// Chooses the characters of each prime in turn, as suits the elements that this prime completes.
class FamilyMaker {
 public:
  FamilyMaker(const Demands& demands, std::vector<Factor> factors, int twos)
      : demands_(demands), family_{std::move(factors), twos} {
    for (Characters characters = 0; characters < all_characters(); ++characters)
      chances_.at(characters) = chance_of(characters);
    const Characters of_minus_one = characters_where([&](const Factor& factor) { return is_3_mod_4(factor); });
    for (const Element& element : demands.elements) so_far_.push_back(element.is_negative ? of_minus_one : 0);
  }

  std::optional<Family> make(double least_chance) && {
    for (std::size_t i = 0; i < so_far_.size(); ++i) {
      if (demands_.elements[i].primes.empty()) complete(i);
    }
    const double of_any_base = std::reduce(chances_.begin(), chances_.end()) / all_characters();
    chance_besides_bases_ *= std::pow(of_any_base, demands_.table_bases);
    for (const u64 prime : primes_that_matter()) {
      if (!add_congruence(prime) || chance() < least_chance) return std::nullopt;
    }
    family_.chance = chance();
    family_.prime_boost = prime_boost();
    std::ranges::stable_sort(family_.congruences.begin() + 1, family_.congruences.end(), {},
                             [](const Congruence& one) { return std::log(one.share()) / std::log(one.modulus); });
    return std::move(family_);
  }

 private:
  [[nodiscard]] Characters all_characters() const { return 1U << family_.factors.size(); }
  [[nodiscard]] bool is_triple() const { return family_.factors.size() == 3; }

  [[nodiscard]] Characters characters_where(const auto& is_no_square) const {
    Characters characters = 0;
    for (std::size_t i = 0; i < family_.factors.size(); ++i)
      characters |= is_no_square(family_.factors[i]) ? 1U << i : 0;
    return characters;
  }

  [[nodiscard]] bool is_3_mod_4(const Factor& factor) const {
    return ((factor.k << family_.twos) + static_cast<u64>(factor.sign)) % 4 == 3;
  }

  // That a random element with these characters passes. For each factor it lies in a cyclic group of order k·x.
  [[nodiscard]] double chance_of(Characters characters) const {
    const auto share_with_twos_in_order = [&](std::size_t i, int twos) {
      const int room = family_.twos + two_adic(family_.factors[i].k);
      if ((characters >> i & 1U) != 0) return twos == room ? 1.0 : 0.0;
      return twos < room ? std::ldexp(1, std::max(twos, 1) - room) : 0.0;
    };
    std::vector<double> alike(family_.twos + 1, 1);
    double each_alone = 1;
    for (std::size_t i = 0; i < family_.factors.size(); ++i) {
      double fitting = 0;
      for (int twos = 0; twos <= family_.twos; ++twos) {
        fitting += share_with_twos_in_order(i, twos);
        alike[twos] *= share_with_twos_in_order(i, twos);
      }
      each_alone *= fitting;
    }
    const u64 k = family_.factors.back().k;
    const u64 odd_index = is_triple() ? 1 : k >> two_adic(k);
    return (demands_.signatures ? std::reduce(alike.begin(), alike.end()) : each_alone) /
           static_cast<double>(odd_index);
  }

  [[nodiscard]] double chance_of(const Element& element, Characters characters) const {
    if (element.role != Element::discriminant) return chances_.at(characters);
    return characters == characters_where([](const Factor& factor) { return factor.sign < 0; }) ? 1 : 0;
  }

  // Many bases may be made of few primes. All pass if those primes do, and agree on a sign.
  [[nodiscard]] double chance() const { return chance_besides_bases_ * std::max(chance_of_bases_, chance_of_primes_); }

  void complete(std::size_t index) {
    const Element& element = demands_.elements[index];
    (element.role == Element::base ? chance_of_bases_ : chance_besides_bases_) *= chance_of(element, so_far_[index]);
  }

  // The changes of characters that no element with this prime would notice.
  [[nodiscard]] std::vector<Characters> harmless_changes(const std::vector<std::size_t>& users) const {
    std::vector<Characters> changes;
    for (Characters change = 0; change < all_characters(); ++change) {
      bool is_harmless = true;
      for (const std::size_t user : users) {
        for (Characters characters = 0; characters < all_characters(); ++characters) {
          const Element& element = demands_.elements[user];
          is_harmless &= chance_of(element, characters) == chance_of(element, characters ^ change);
        }
      }
      if (is_harmless) changes.push_back(change);
    }
    return changes;
  }

  [[nodiscard]] const std::vector<std::size_t>& users_of(u64 prime) const {
    static const std::vector<std::size_t> none;
    const auto users = demands_.elements_of_prime.find(prime);
    return users == demands_.elements_of_prime.end() ? none : users->second;
  }

  [[nodiscard]] std::set<u64> primes_that_matter() const {
    std::set<u64> primes = {2};
    if (is_triple()) primes.insert({family_.factors[1].k, family_.factors[2].k});
    for (const auto& [prime, users] : demands_.elements_of_prime) {
      if (!is_triple() || harmless_changes(users).size() < all_characters()) primes.insert(prime);
    }
    return primes;
  }

  // Korselt's criterion, as far as this prime bears on it: each k of a triple must divide (n − sign)/x.
  [[nodiscard]] bool meets_korselt(u64 prime, i64 x) const {
    if (!is_triple() || (prime != family_.factors[1].k && prime != family_.factors[2].k)) return true;
    const auto other = static_cast<i64>(family_.factors[1].k + family_.factors[2].k - prime);
    return (family_.factors[0].sign * other * x + 1 + other) % static_cast<i64>(prime) == 0;
  }

  // Nothing if x cannot have this residue.
  [[nodiscard]] std::optional<Characters> characters_at(u64 prime, i64 x) const {
    bool is_possible = prime == 2 ? two_adic(static_cast<u64>(x)) == family_.twos : meets_korselt(prime, x);
    if (!is_possible) return std::nullopt;
    const Characters characters = characters_where([&](const Factor& factor) {
      const i64 value = static_cast<i64>(factor.k) * x + factor.sign;
      if (prime == 2) return value % 8 == 3 || value % 8 == 5;
      const int symbol = jacobi_symbol(value, prime);
      is_possible &= symbol != 0;
      return (symbol < 0) != (prime % 4 == 3 && is_3_mod_4(factor));
    });
    return is_possible ? std::optional(characters) : std::nullopt;
  }

  bool add_congruence(u64 prime) {
    const std::vector<std::size_t>& users = users_of(prime);
    const std::vector<Characters> harmless = harmless_changes(users);
    const u64 modulus = prime == 2 ? kEvenModulus : prime;
    std::map<Characters, std::vector<u64>> residues;
    for (u64 x = 0; x < std::min(modulus, kResidueLimit); ++x) {
      const std::optional<Characters> own = characters_at(prime, static_cast<i64>(x));
      if (!own) continue;
      residues[*own ^ std::ranges::min(harmless, {}, [&](Characters change) { return *own ^ change; })].push_back(x);
    }
    if (residues.empty()) return false;

    const auto is_completed = [&](std::size_t user) { return demands_.elements[user].primes.back() == prime; };
    const auto best = std::ranges::max_element(residues, {}, [&](const auto& choice) {
      double completed = 1;
      for (const std::size_t user : users) {
        if (is_completed(user)) completed *= chance_of(demands_.elements[user], so_far_[user] ^ choice.first);
      }
      return std::tuple(completed, chances_.at(choice.first), choice.second.size());
    });
    for (const std::size_t user : users) {
      so_far_[user] ^= best->first;
      if (is_completed(user)) complete(user);
    }
    if (!users.empty() && demands_.elements[users.front()].role == Element::base)
      chance_of_primes_ *= chances_.at(best->first) / 2;
    family_.congruences.push_back({modulus, std::move(best->second)});
    return true;
  }

  // As in the conjecture of Bateman and Horn. The larger primes change it little.
  [[nodiscard]] double prime_boost() const {
    constexpr u64 kPrimesWeighed = 25;
    const auto degree = static_cast<double>(family_.factors.size());
    std::map<u64, double> share_left;
    for (const u64 prime : first_primes(kPrimesWeighed)) {
      std::set<u64> roots = {prime};
      for (const Factor& factor : family_.factors) roots.insert(factor.root_mod(prime));
      share_left[prime] = 1 - static_cast<double>(roots.size() - 1) / static_cast<double>(prime);
    }
    for (const Congruence& met : family_.congruences) share_left[met.modulus == kEvenModulus ? 2 : met.modulus] = 1;
    double boost = 1;
    for (const auto& [prime, share] : share_left) boost *= share / std::pow(1 - 1 / static_cast<double>(prime), degree);
    return boost;
  }

  const Demands& demands_;
  Family family_;
  std::array<double, kCharactersLimit> chances_ = {};  // by characters
  std::vector<Characters> so_far_;                     // by element: those of its sign and its primes up to now
  double chance_of_bases_ = 1;
  double chance_of_primes_ = 1;
  double chance_besides_bases_ = 1;
};

// A base lives in the group of order p − 1. A Lucas sequence lives in that of order p − (D/p), so a sign is that
// symbol, and their product is (D/n).
bool suits(const Criterion& criterion, const std::vector<Factor>& factors) {
  const auto minus_signs = std::ranges::count(factors, -1, &Factor::sign);
  if (factors.size() < criterion.fewest_factors || factors.size() > criterion.most_factors) return false;
  if (criterion.test == Test::carmichael && factors.size() < 3) return false;
  if (minus_signs > 0 && criterion.test != Test::none) return false;
  if (!criterion.lucas) return true;

  const auto& [test, parameters] = *criterion.lucas;
  const bool has_unit_q = std::abs(sequence_at(parameters, 0).q) == 1;
  if (test == LucasTest::frobenius && (factors.size() < 3 || (minus_signs > 0 && !has_unit_q))) return false;
  const int wanted = parameters.rule == LucasRule::fixed ? parameters.jacobi : -1;
  return wanted == 0 || wanted == (minus_signs % 2 == 0 ? 1 : -1);
}

void add_pairs(const Criterion& criterion, const Demands& demands, std::vector<Family>& families) {
  // Each prime of the bases at least halves a pair's chance, unless the test is Fermat's.
  constexpr double kLeastChance = 1e-9;
  constexpr std::size_t kMostPrimesOfSignatures = 30;
  // Routines that turn pairs away by their ratio go up to 12.
  constexpr u64 kLargestRatio = 16;
  if (demands.signatures && demands.elements_of_prime.size() > kMostPrimesOfSignatures) return;
  for (u64 k = 1; k <= kLargestRatio; ++k) {
    for (const auto& [lower, upper] : {std::pair(1, 1), {-1, 1}, {1, -1}, {-1, -1}}) {
      const std::vector<Factor> factors = {{1, lower}, {k, upper}};
      if ((k == 1 && lower >= upper) || !suits(criterion, factors)) continue;
      for (int twos = 1; twos <= kMostTwos; ++twos) {
        if (auto family = FamilyMaker(demands, factors, twos).make(kLeastChance))
          families.push_back(std::move(*family));
      }
    }
  }
}

// After Arnault. Small ratios give short numbers, but a ratio that divides a base suits it only by luck.
void add_triples(const Criterion& criterion, const Demands& demands, std::vector<Family>& families) {
  constexpr double kLeastChance = 1e-3;
  constexpr u64 kPrimesForRatios = 30;
  const std::size_t enough = families.size() + 6;
  const std::vector<u64> primes = first_primes(kPrimesForRatios);
  std::multimap<u64, std::pair<u64, u64>> ratios;
  for (std::size_t i = 1; i < primes.size(); ++i) {
    for (std::size_t j = i + 1; j < primes.size(); ++j) ratios.insert({primes[i] * primes[j], {primes[i], primes[j]}});
  }
  for (int twos = 1; twos <= kMostTwos; ++twos) {
    for (const auto& [product, ratio] : ratios) {
      for (const i64 sign : {1, -1}) {
        const std::vector<Factor> factors = {{1, sign}, {ratio.first, sign}, {ratio.second, sign}};
        if (!suits(criterion, factors)) continue;
        if (auto family = FamilyMaker(demands, factors, twos).make(kLeastChance))
          families.push_back(std::move(*family));
        if (families.size() == enough) return;
      }
    }
  }
}

}  // namespace

u64 Factor::root_mod(u64 prime) const {
  const std::optional<ResidueClass> roots = solve_congruence(k % prime, sign < 0 ? 1 : prime - 1, prime);
  return roots ? roots->least : prime;
}

mpz_class Family::number_at(const mpz_class& x) const {
  mpz_class n = 1;
  for (const Factor& factor : factors) n *= factor.at(x);
  return n;
}

std::vector<Family> families_for(const Criterion& criterion) {
  const Demands demands(criterion);
  std::vector<Family> families;
  // The primes of the bases must about fit into x. Only a triple for Fermat's test asks nothing of them.
  if (demands.bits_of_primes() < kMostBits / 2.0) {
    add_pairs(criterion, demands, families);
  } else if (demands.signatures) {
    return families;
  }
  add_triples(criterion, demands, families);
  return families;
}

}  // namespace psphunt::families
