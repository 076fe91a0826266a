#include "engine/even/tree_search.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <set>
#include <span>

#include "arith/big.hpp"
#include "arith/logarithms.hpp"
#include "arith/power_kernel.hpp"
#include "criteria/plain_tests.hpp"
#include "engine/stop.hpp"
#include "primality/base_divisors.hpp"
#include "primality/factor.hpp"

namespace psphunt::even {
namespace {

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

// The record of n, by plain GMP code, if it has a^n ≡ a for every base.
std::optional<Pseudoprime> confirm_even(const std::vector<u64>& bases, u64 n) {
  const mpz_class big = n;
  if (!std::ranges::all_of(bases, [&](u64 base) { return power_mod(base, big, big) == base % n; })) return std::nullopt;
  return Pseudoprime{n, prime_factors(n), passes_bases(Test::fermat, big, bases) ? bit_of(Test::fermat) : TestSet{0}};
}

u128 pivot_of(const Pseudoprime& record) {
  const u128 second_largest = record.factors.at(record.factors.size() - 2);
  return second_largest == 2 ? 1 : second_largest;
}

class TreeSearch {
 public:
  TreeSearch(const Context& context, const StopFlag& stop) : context_(context), stop_(stop) {
    batch_.make_room(kBatch);
  }

  // The numbers 2^e and 2^e·r.
  void search_without_pivot() {
    for (int twos = 2; twos <= most_twos_; ++twos) {
      if (context_.range.contains(u64{1} << twos)) hits_.insert(u64{1} << twos);
    }
    least_candidate_ = 3;
    visit_roots({1, 1, false});
  }

  void search_pivot(const UsablePrime& pivot) {
    least_candidate_ = pivot.prime;
    visit_roots(pivot);
  }

  // Every n of the pivots that were searched, among some other even numbers of the range.
  const std::set<u64>& hits() {
    take_powers();
    return hits_;
  }

 private:
  static constexpr std::size_t kBatch = 1024;

  void visit_roots(const UsablePrime& pivot) {
    const u128 largest_node = context_.range.to / least_candidate_;
    for (int twos = 1; twos <= most_twos_ && u128{pivot.prime} << twos <= largest_node; ++twos) {
      visit(pivot.prime << twos, pivot.lambda, pivot);
    }
  }

  // `least` is the least odd prime of k.
  void visit(u64 k, u64 lambda, const UsablePrime& least) {
    throw_if_stopped(stop_);
    const Progression all = candidates(k, lambda);
    if (all.count == 0) return;
    const u64 largest_child = std::min(least.prime - (least.squarable ? 0 : 1), last_number() / k / least_candidate_);
    const std::span children(context_.children.begin(),
                             std::ranges::upper_bound(context_.children, largest_child, {}, &UsablePrime::prime));
    if (all.count <= kCostOfLastPrimes + kCostOfChild * children.size()) return walk(k, all, Exponent::whole_number);
    find_last_primes(k, lambda, all);
    for (const UsablePrime& child : children) visit(k * child.prime, std::lcm(lambda, child.lambda), child);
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
  void find_last_primes(u64 k, u64 lambda, const Progression& all) {
    const auto take_candidates_among = [&](const std::vector<u128>& primes) {
      for (const u128 prime : primes) {
        if (all.contains(prime)) hits_.insert(k * low_word(prime));
      }
    };
    take_candidates_among(primes_of_least_base_);
    // The pivot matters only to F2, which the Fermat test lacks.
    const construct::PrimeOrder no_pivot{1, 1, 0, false};
    const construct::OrderSplit split =
        construct::split_by_order(context_.facts, {}, k, lambda, no_pivot, factoring_rule_for(all.count));
    for (const auto& factored : split.factored) {
      take_candidates_among(context_.primes_by_order.of_order(factored.order, stop_));
    }
    for (const u64 period : split.periods) walk(k, candidates(k, lambda * period), Exponent::node);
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
      if (powers[i] == (base < c ? base : base % c)) hits_.insert(nodes_[i] * c);
    }
    batch_.size = 0;
  }

  [[nodiscard]] u64 last_number() const { return low_word(context_.range.to); }

  const Context& context_;
  const StopFlag& stop_;
  const int most_twos_ = most_twos(context_.bases);
  const std::vector<u128> primes_of_least_base_ = factors_of_base(context_.bases.front());
  u64 least_candidate_ = 3;
  PowerBatch<u64> batch_;
  std::array<u64, kBatch> nodes_ = {};  // k, for each entry of the batch
  std::set<u64> hits_;
};

}  // namespace

Context::Context(const std::vector<u64>& the_bases, Range the_range, const PowerKernel& the_kernel)
    : bases(the_bases),
      range(the_range),
      kernel(the_kernel),
      children(usable_primes(bases, 1, cube_root(range.to), kernel)),
      facts(Criterion{Test::fermat, bases}),
      primes_by_order(facts.common_base) {}

std::vector<Pseudoprime> search_pivots(const Context& context, u64 first, u64 last, const StopFlag& stop) {
  TreeSearch tree(context, stop);
  if (first == 1) tree.search_without_pivot();
  for (const UsablePrime& pivot : usable_primes(context.bases, first, last, context.kernel)) tree.search_pivot(pivot);

  std::vector<Pseudoprime> finds;
  for (const u64 n : tree.hits()) {
    throw_if_stopped(stop);
    std::optional<Pseudoprime> record = confirm_even(context.bases, n);
    if (record && Range{first, last}.contains(pivot_of(*record))) finds.push_back(std::move(*record));
  }
  return finds;
}

}  // namespace psphunt::even
