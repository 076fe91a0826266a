// Deals the divisors of k − 1 to factoring, to order units or to walks, and prices the factoring.
#include "engine/construct/facts/order_split.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "arith/logarithms.hpp"
#include "primality/factor.hpp"

namespace psphunt::construct {
namespace {

constexpr std::size_t kTypicalListLength = 32;
// The mean cost of factoring a number of b bits is this times 2^(b/kBitsADoubling).
constexpr double kFactoringCost = 1000;

struct Order {
  u64 value;
  double bits;      // of the longest piece of Φ_d(a): φ(d·e)·log b, where the base is b^e
  u64 period;       // d/gcd(d, λ)
  u64 lambda_left;  // λ/gcd(d, λ)
};

// Goes through the divisors from below. The walk of a divisor covers its multiples, so it turns back there.
class Splitter {
 public:
  Splitter(u64 exponent, const FactoringRule& rule, OrderSplit& split)
      : exponent_(exponent), rule_(rule), split_(split) {}

  [[nodiscard]] Order one(double root_bits, u64 lambda) const {
    return {1, static_cast<double>(totient(exponent_)) * root_bits, 1, lambda};
  }

  // `is_repeat` tells whether the prime divides the order already.
  [[nodiscard]] Order times(Order order, u64 prime, bool is_repeat) const {
    const bool is_new = !is_repeat && (prime > exponent_ || exponent_ % prime != 0);
    const u64 quotient = order.lambda_left / prime;
    const bool is_in_lambda = quotient * prime == order.lambda_left;
    return {order.value * prime, order.bits * static_cast<double>(is_new ? prime - 1 : prime),
            is_in_lambda ? order.period : order.period * prime, is_in_lambda ? quotient : order.lambda_left};
  }

  // This order, and its products with some of the ascending primes. None is below its largest prime, `last`.
  void add(Order order, u64 last, std::span<const u128> primes) {
    if (is_walked(order.period)) return;
    const OrderSplit::Factored entry = {order.value, order.period};
    const bool is_short = order.bits <= rule_.most_bits(order.period);
    if (!is_short && !(rule_.is_listed && rule_.is_listed(entry))) return add_walk(order.period);
    (is_short ? split_.factored : split_.listed).push_back(entry);
    // The large primes come first, since their walks spare the most divisors.
    for (std::size_t i = primes.size(); i-- > 0;) {
      const u64 prime = low_word(primes[i]);
      if (i == 0 || prime != primes[i - 1]) add(times(order, prime, prime == last), prime, primes.subspan(i + 1));
    }
  }

  void finish() {
    u64 common = 0;
    for (const u64 period : split_.periods) common = std::gcd(common, period);
    // One walk for all of them may be shorter than their sum.
    if (split_.walked_share() * static_cast<double>(common) > 1) split_.periods.assign(1, common);
    for (auto* orders : {&split_.factored, &split_.listed}) {
      std::erase_if(*orders, [this](OrderSplit::Factored order) { return is_walked(order.period); });
    }
  }

 private:
  [[nodiscard]] bool is_walked(u64 period) const {
    return std::ranges::any_of(split_.periods,
                               [period](u64 walked) { return walked <= period && period % walked == 0; });
  }
  void add_walk(u64 period) {
    std::erase_if(split_.periods, [period](u64 walked) { return walked > period && walked % period == 0; });
    split_.periods.push_back(period);
  }

  u64 exponent_;
  const FactoringRule& rule_;
  OrderSplit& split_;
};

}  // namespace

double OrderSplit::walked_share() const {
  double share = 0;
  for (const u64 period : periods) share += 1 / static_cast<double>(period);
  return share;
}

double FactoringRule::most_bits(u64 period) const {
  assert(least_bits <= highest_bits && highest_bits <= kMostBits);
  return std::clamp(bits_for_all_terms - kBitsADoubling * rough_log2(static_cast<double>(period)), least_bits,
                    highest_bits);
}

double factoring_cost(double bits) { return std::ldexp(kFactoringCost, static_cast<int>(bits / kBitsADoubling)); }

double bits_factored_in(double cost) { return kBitsADoubling * rough_log2(cost / kFactoringCost); }

u64 totient(u64 n) {
  if (n == 1) return 1;
  u64 count = 1;
  u128 previous = 0;
  for (const u128 prime : prime_factors(n))
    count *= low_word(prime) - (std::exchange(previous, prime) == prime ? 0 : 1);
  return count;
}

double bits_a_term(LucasSequence sequence) {
  const auto discriminant = static_cast<double>(sequence.discriminant());
  if (discriminant < 0) return rough_log2(static_cast<double>(sequence.q)) / 2;
  return rough_log2((static_cast<double>(std::abs(sequence.p)) + std::sqrt(discriminant)) / 2);
}

OrderSplit split_by_order(const Facts& facts, const LucasClass& lucas_class, u64 k, u64 lambda, const PrimeOrder& pivot,
                          const FactoringRule& rule) {
  assert(k % pivot.prime == 0 && lambda % pivot.lambda == 0 && (facts.bases.empty() || lucas_class.epsilon == 1));
  const bool by_rank = facts.bases.empty();
  const PerfectPower& base = facts.common_base;
  const u64 multiple = k - (by_rank ? jacobi_symbol(lucas_class.sequence.value().discriminant(), k) : 1);
  const std::vector<u128> factors = prime_factors(multiple);
  std::span<const u128> primes = factors;
  OrderSplit split;
  split.factored.reserve(kTypicalListLength);
  split.periods.reserve(kTypicalListLength);
  Splitter splitter(by_rank ? 1 : base.exponent, rule, split);
  Order least = splitter.one(
      by_rank ? bits_a_term(lucas_class.sequence.value()) : rough_log2(static_cast<double>(base.root)), lambda);
  if (by_rank ? facts.rank_signatures : facts.signatures) {
    // F2 fixes the power of 2 in d.
    const int twos = by_rank ? two_adic(pivot.rank) : twos_in_order(base.value, pivot);
    for (int i = 0; i < twos; ++i) least = splitter.times(least, 2, i > 0);
    primes = primes.subspan(two_adic(multiple));
  }
  splitter.add(least, 1, primes);
  splitter.finish();
  return split;
}

// From one term to the next, t = (k·c − ε)/step grows by k.
Progression terms_of_period(u128 k, const Progression& terms, u64 period, int epsilon) {
  const u64 excess = remainder_of(quotient_of(k * terms.first - epsilon, terms.step), period);
  return terms.among(solve_congruence(remainder_of(k, period), negated(excess, period), period).value());
}

}  // namespace psphunt::construct
