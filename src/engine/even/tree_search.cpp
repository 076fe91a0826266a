// Which prime powers can divide an even n with a^n ≡ a (mod n), and the nodes that are made of them.
#include "engine/even/tree_search.hpp"

#include <primesieve.hpp>

#include <algorithm>
#include <array>
#include <cassert>
#include <numeric>
#include <span>

#include "arith/digest.hpp"
#include "arith/lists.hpp"
#include "arith/logarithms.hpp"
#include "arith/montgomery.hpp"
#include "arith/power_kernel.hpp"
#include "model/stop.hpp"
#include "primality/base_divisors.hpp"
#include "primality/confirm.hpp"
#include "primality/factor.hpp"

namespace psphunt::even {
namespace {

// Whether a^(period + 1) ≡ a for every base. Unlike a^period ≡ 1, that also holds for a base that is 0.
bool powers_repeat(const std::vector<u64>& bases, u64 period, u64 modulus) {
  const Montgomery<u64> ring(modulus);
  return std::ranges::all_of(bases, [&](u64 base) {
    const u64 residue = ring.to_form(base);
    return ring.power(residue, period + 1) == residue;
  });
}

u64 odd_part(u64 n) { return n >> two_adic(n); }

UsablePrime with_order(const std::vector<u64>& bases, u64 prime) {
  u64 lambda = odd_part(prime - 1);
  for (const u128 factor : prime_factors(lambda)) {
    const u64 smaller = lambda / low_word(factor);
    if (powers_repeat(bases, smaller, prime)) lambda = smaller;
  }
  return {prime, lambda, powers_repeat(bases, lambda, prime * prime)};
}

// The largest e such that 2^e may divide n; at least 1.
int most_twos(const std::vector<u64>& bases) {
  int twos = 63;
  for (const u64 base : bases) twos = std::min(twos, two_adic(base - base % 2));
  return twos;
}

std::vector<u64> primes_in(u64 first, u64 last) {
  assert(last >> 32 == 0);
  std::vector<u64> primes;
  primesieve::generate_primes(first, last, &primes);
  return primes;
}

// The odd ones whose lambda is odd.
std::vector<UsablePrime> usable_among(std::span<const u64> primes, const std::vector<u64>& bases,
                                      const PowerKernel& kernel) {
  // An order is odd just if it divides the odd part of q − 1.
  PowerBatch<u64> batch;
  for (const u64 prime : primes) {
    if (prime != 2) batch.add(odd_part(prime - 1) + 1, prime);
  }
  for (auto base = bases.begin(); base != bases.end() && batch.size > 0; ++base) {
    batch.keep_passing(kernel, *base, [&](std::size_t i, u64 power) { return power == *base % batch.moduli[i]; });
  }
  std::vector<UsablePrime> usable;
  for (std::size_t i = 0; i < batch.size; ++i) usable.push_back(with_order(bases, batch.moduli[i]));
  return usable;
}

using construct::Progression;

// The costs that choose the routes, in tests of one candidate. They can change only the time.
constexpr u64 kCostOfLastPrimes = 100;  // mostly that of factoring k − 1
constexpr u64 kCostOfChild = 10;        // two runs of Euclid's algorithm
constexpr double kCostOf80BitFactoring = 2e5;

// Each Φ_d(a) is factored once for all the nodes, so short ones are always worth it. The longest take a second.
constexpr double kBitsAlwaysFactored = 72;
constexpr double kMostBitsFactored = 160;

construct::FactoringRule factoring_rule_for(u128 candidates) {
  const double doublings = rough_log2(static_cast<double>(candidates) / kCostOf80BitFactoring);
  return {80 + construct::kBitsADoubling * doublings, kBitsAlwaysFactored, kMostBitsFactored};
}

// A number that a node has met.
struct Hit {
  u64 n;
  u64 node;
  bool is_closed;

  // Several nodes may meet n, in different parts of a unit. Only one of them ends the path of docs/even.md.
  [[nodiscard]] bool ends_path(const Pseudoprime& record) const {
    u64 k = u64{1} << two_adic(n);
    auto prime = record.factors.rbegin() + 1;
    for (; k < node && *prime != 2; ++prime) k *= low_word(*prime);
    const bool has_pivot = prime != record.factors.rbegin() + 1;
    return k == node && (*prime == 2 || (is_closed && has_pivot));
  }
};

class TreeSearch {
 public:
  TreeSearch(const Context& context, const Unit& unit, const StopFlag& stop)
      : context_(context), unit_(unit), stop_(stop) {
    batch_.make_room(kBatch);
  }

  // The numbers 2^e and 2^e·r.
  void search_pivot_2() {
    for (int twos = 2; twos <= most_twos_; ++twos) {
      const u64 n = u64{1} << twos;
      if (context_.range.contains(n) && unit_.part == 0) hits_.push_back({n, n, true});
    }
    least_candidate_ = 3;
    visit_roots({1, 1, false});
  }

  void search_pivot(const UsablePrime& pivot) {
    least_candidate_ = pivot.prime;
    visit_roots(pivot);
  }

  // Every n of the pivots that were searched, among some other even numbers of the range.
  const std::vector<Hit>& hits() {
    take_powers();
    return hits_;
  }

  // Of the powers that were taken.
  [[nodiscard]] u64 residue_sum() const { return residue_sum_; }

 private:
  static constexpr std::size_t kBatch = 1024;
  // For each part; with fewer, the part's time would go into splitting the node by its orders.
  static constexpr u64 kFewestSharedCandidates = 1 << 16;

  void visit_roots(const UsablePrime& pivot) {
    const u128 largest_node = context_.range.to / least_candidate_;
    for (int twos = 1; twos <= most_twos_ && u128{pivot.prime} << twos <= largest_node; ++twos) {
      visit(pivot.prime << twos, pivot.lambda, pivot);
    }
  }

  // `least` is the least odd prime of k. The parts of a unit each take a stretch of a large node's candidates, and take
  // turns at the smaller nodes, each with all that is below it.
  void visit(u64 k, u64 lambda, const UsablePrime& least, bool is_shared = true) {
    throw_if_stopped(stop_);
    const Progression all = candidates(k, lambda);
    if (all.count == 0) return;
    if (is_shared && all.count / unit_.parts < kFewestSharedCandidates) {
      if (turns_++ % unit_.parts != unit_.part) return;
      is_shared = false;
    }
    const auto start_of = [&](u32 part) { return all.count * part / unit_.parts; };
    const Progression own = is_shared ? all.slice(start_of(unit_.part), start_of(unit_.part + 1)) : all;

    const u64 largest_child = std::min(least.prime - (least.squarable ? 0 : 1), last_number() / k / least_candidate_);
    const std::span children(context_.children.begin(),
                             std::ranges::upper_bound(context_.children, largest_child, {}, &UsablePrime::prime));
    if (all.count <= kCostOfLastPrimes + kCostOfChild * children.size()) return walk(k, own, Exponent::whole_number);
    find_last_primes(k, lambda, own, factoring_rule_for(all.count));
    for (const UsablePrime& child : children) visit(k * child.prime, std::lcm(lambda, child.lambda), child, is_shared);
  }

  // The odd c with k·c ≡ 1 modulo an odd number, that are no less than the pivot and put k·c in the range.
  [[nodiscard]] Progression candidates(u64 k, u64 modulus) const {
    const std::optional<ResidueClass> inverse = solve_congruence(k % modulus, 1 % modulus, modulus);
    if (!inverse) return {1, 2, 0};
    const u64 first = inverse->least + (inverse->least % 2 == 0 ? modulus : 0);
    const u64 largest = last_number() / k;
    const Progression from_first{first, u128{2} * modulus, first > largest ? 0 : (largest - first) / 2 / modulus + 1};
    return from_first.above(std::max(least_candidate_ - 1, low_word(context_.range.from - 1) / k));
  }

  // E3. The node has several candidates, so k·λ < 2^63; and a period divides k − 1, so λ·period < 2^63 too.
  void find_last_primes(u64 k, u64 lambda, const Progression& own, construct::FactoringRule rule) {
    const auto take_candidates_among = [&](const std::vector<u128>& primes) {
      for (const u128 prime : primes) {
        if (own.contains(prime)) hits_.push_back({k * low_word(prime), k, false});
      }
    };
    take_candidates_among(primes_of_least_base_);

    // The pivot matters only to F2, which the Fermat test lacks.
    const construct::PrimeOrder no_pivot{1, 1, 0, false};
    const construct::OrderSplit split = construct::split_by_order(context_.facts, {}, k, lambda, no_pivot, rule);
    const auto& factored = split.factored;
    // Each part begins with another order, so that the threads of a process factor side by side.
    for (std::size_t i = 0; i < factored.size(); ++i) {
      take_candidates_among(
          context_.primes_by_order.of_order(factored[(i + unit_.part) % factored.size()].order, stop_));
    }
    for (const u64 period : split.periods) {
      const Progression terms = candidates(k, lambda * period);
      walk(k, terms.slice(terms.count_up_to(own.first - 1), terms.count_up_to(own.last())), Exponent::node);
    }
  }

  // a^(k·c) ≡ a (mod c) holds for any candidate that gives an answer, and a^k ≡ a for a prime one.
  enum class Exponent : std::uint8_t { whole_number, node };

  void walk(u64 k, const Progression& terms, Exponent exponent) {
    const u64 step = low_word(terms.step);
    u64 c = low_word(terms.first);
    for (u64 left = low_word(terms.count); left > 0;) {
      const std::size_t end = std::min(kBatch, batch_.size + left);
      for (std::size_t i = batch_.size; i < end; ++i, c += step) {
        batch_.moduli[i] = c;
        batch_.exponents[i] = exponent == Exponent::node ? k : k * c;
        nodes_[i] = k;
      }
      left -= end - batch_.size;
      batch_.size = end;
      if (end == kBatch) take_powers();
    }
  }

  void take_powers() {
    throw_if_stopped(stop_);
    const u64 base = context_.bases.front();
    const std::span<const u64> powers = batch_.take_powers(context_.kernel, base);
    for (std::size_t i = 0; i < powers.size(); ++i) {
      const u64 c = batch_.moduli[i];
      residue_sum_ += powers[i];
      if (powers[i] == (base < c ? base : base % c))
        hits_.push_back({nodes_[i] * c, nodes_[i], batch_.exponents[i] != nodes_[i]});
    }
    batch_.size = 0;
  }

  [[nodiscard]] u64 last_number() const { return low_word(context_.range.to); }

  const Context& context_;
  const Unit& unit_;
  const StopFlag& stop_;
  const int most_twos_ = most_twos(context_.bases);
  const std::vector<u128> primes_of_least_base_ = factors_of_base(context_.bases.front());
  u64 least_candidate_ = 3;
  PowerBatch<u64> batch_;
  std::array<u64, kBatch> nodes_ = {};  // k, for each entry of the batch
  u64 turns_ = 0;
  u64 residue_sum_ = 0;
  std::vector<Hit> hits_;
};

}  // namespace

Context::Context(const std::vector<u64>& the_bases, Range the_range, const PowerKernel& the_kernel)
    : bases(the_bases),
      range(the_range),
      kernel(the_kernel),
      children(usable_among(primes_in(1, cube_root(range.to)), bases, kernel)),
      facts(Criterion{Test::fermat, bases}),
      primes_by_order(facts.common_base) {}

UnitResult search_pivots(const Context& context, const Unit& unit, const StopFlag& stop) {
  const Range pivots{unit.first, unit.last};
  const std::vector<u64> primes = primes_in(low_word(pivots.from), low_word(pivots.to));
  // An odd pivot p has 2·p² ≤ n.
  const std::span possible(primes.begin(), std::ranges::upper_bound(primes, square_root(context.range.to / 2)));

  TreeSearch tree(context, unit, stop);
  Digest orders;
  if (pivots.contains(2)) tree.search_pivot_2();
  for (const UsablePrime& pivot : usable_among(possible, context.bases, context.kernel)) {
    orders.add(pivot.prime, pivot.lambda);
    tree.search_pivot(pivot);
  }

  UnitResult result;
  const Criterion criterion{Test::even, context.bases};
  for (const Hit& hit : tree.hits()) {
    throw_if_stopped(stop);
    std::optional<Pseudoprime> record = confirm(criterion, hit.n);
    if (record && pivots.contains(record->factors.rbegin()[1]) && hit.ends_path(*record)) {
      result.finds.push_back(std::move(*record));
    }
  }
  sort_distinct(result.finds, &Pseudoprime::n);
  if (unit.part == 0) result.evidence = {primes.size(), orders.value()};
  result.evidence.work_digest = tree.residue_sum();
  return result;
}

}  // namespace psphunt::even
