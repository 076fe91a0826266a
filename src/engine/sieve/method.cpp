#include "engine/sieve/method.hpp"

#include <algorithm>
#include <numeric>

#include "engine/sieve/segment_sieve.hpp"
#include "engine/tuning.hpp"

namespace psphunt::sieve {
namespace {

constexpr u32 kMostSieveLimit = 1U << 18;
constexpr u32 kMostTableLimit = 1U << 21;
constexpr u64 kMostUnits = 1U << 24;
constexpr u64 kAlwaysSievedRoot = u64{1} << 26;  // keeps theorems out of ψ₁ to ψ₈
constexpr u64 kMostSievedRoot = u64{1} << 44;
constexpr u64 kRootsPerInterval = 32;  // so that listing the primes anew for each interval costs little

// Nanoseconds on the reference core.
constexpr double kIndexTime = 0.3;  // patterns and listing
constexpr double kCrossingTime = 0.7;
constexpr double kSegmentVisitTime = 8.0 / (1U << 19);  // for each sieving prime and index
constexpr double kOrderTime = 750;
constexpr double kLargePrimeTime = 7;
constexpr double kFirstMultipleTime = 40;
constexpr double kStepTime = 1.8;

// The share of all numbers that F1 allows as multiples of primes beyond the patterns.
constexpr double kListedShare = 0.001;

double power_time(int bits) { return 3 + bits * (bits <= 49 ? 0.4 : bits <= 64 ? 1.8 : 9.0); }

double prime_time(Rule rule, int bits) {
  if (rule == Rule::prime_bases) return 25 * power_time(bits);
  if (rule == Rule::baillie_psw) return (bits <= 64 ? 40.0 : 300.0) * bits;
  const int wide_bits = std::max(0, bits - 64);
  return 40e3 + 550.0 * wide_bits * wide_bits;
}

double prime_density(int bits) { return 1.44 / std::max(2, bits); }
double primes_up_to(u64 x) { return static_cast<double>(x) * prime_density(bit_length(x) - 2); }

// The sum of 1/q over the primes between two powers of 2.
double reciprocal_sum(int from_bits, int to_bits) {
  double sum = 0;
  for (int bits = from_bits + 1; bits <= to_bits; ++bits) sum += 1 / (bits - 0.5);
  return sum;
}

class CostModel {
 public:
  explicit CostModel(const Job& job)
      : width_(static_cast<double>(job.range.to - job.range.from) + 1),
        bits_(bit_length(job.range.to)),
        root_(square_root(job.range.to)),
        has_even_(allowed_twos(job.criterion) > 0) {
    for (const SievingPrime& prime : sieving_primes(job.criterion, kLeastSieveLimit)) {
      if (prime.order != 0) survivors_per_rough_ *= 1 + 2.0 / (std::lcm(prime.order, 2) * prime.q);
    }
  }

  // The cheapest limits for a rule.
  [[nodiscard]] Method best(Rule rule) const {
    Method best;
    for (u32 limit = kLeastSieveLimit; limit <= kMostSieveLimit; limit *= 2) {
      Method method{.rule = rule, .sieve_limit = limit, .table_limit = limit};
      if (rule == Rule::square_root) {
        const double worth_an_order = std::min({width_ / 4096, static_cast<double>(root_), double{kMostTableLimit}});
        method.table_limit = std::max(limit, static_cast<u32>(worth_an_order));
      }
      method.seconds = seconds(method);
      if (best.sieve_limit == 0 || method.seconds < best.seconds) best = method;
    }
    return best;
  }

  [[nodiscard]] double seconds(const Method& method) const {
    const int limit_bits = bit_length(u64{method.sieve_limit} - 1);
    const double rough = std::max(0.81 / limit_bits, prime_density(bits_));
    const double index_time = kIndexTime + kCrossingTime * reciprocal_sum(8, limit_bits) +
                              kSegmentVisitTime * primes_up_to(method.sieve_limit);
    double tested = kListedShare + rough * (survivors_per_rough_ - 1 + (has_even_ ? 0.7 : 0));
    double other = kOrderTime * primes_up_to(method.table_limit);
    if (method.rule == Rule::square_root) {
      other += stepping_time(method);
    } else {
      tested += rough;
      other += width_ * prime_density(bits_) * prime_time(method.rule, bits_);
    }
    return 1e-9 * (width_ * (index_time * (has_even_ ? 1 : 0.5) + tested * power_time(bits_)) + other);
  }

  // How many intervals can be searched apart without much loss.
  [[nodiscard]] double independent_intervals(const Method& method) const {
    if (method.rule != Rule::square_root || root_ <= method.table_limit) return width_;
    return std::max(1.0, width_ / (static_cast<double>(root_) * kRootsPerInterval));
  }

 private:
  [[nodiscard]] double stepping_time(const Method& method) const {
    if (root_ <= method.table_limit) return 0;
    const double steps = width_ / 2 * reciprocal_sum(bit_length(u64{method.table_limit} - 1), bit_length(root_));
    const double visits = primes_up_to(root_) * independent_intervals(method);
    return visits * kLargePrimeTime + std::min(visits, steps) * kFirstMultipleTime + steps * kStepTime;
  }

  double width_;
  int bits_;
  u64 root_;
  bool has_even_;
  double survivors_per_rough_ = 1;
};

std::vector<Rule> rules_to_weigh(const Job& job, const std::optional<std::string>& wanted) {
  const u64 root = square_root(job.range.to);
  if (wanted) {
    if (wanted == "root" && root <= kMostSievedRoot) return {Rule::square_root};
    if (wanted == "bases" && may_use_prime_bases(job)) return {Rule::prime_bases};
    if (wanted == "proof") return {Rule::proof};
    throw InputError("the tuning 'rule' takes root, bases or proof, and only one that is sound for the job");
  }
  if (root <= kAlwaysSievedRoot) return {Rule::square_root};
  std::vector<Rule> rules = {Rule::proof};
  if (job.prime_rule == PrimeRule::baillie_psw) {
    rules = {Rule::baillie_psw};
  } else if (may_use_prime_bases(job)) {
    rules.push_back(Rule::prime_bases);
  }
  if (root <= kMostSievedRoot) rules.push_back(Rule::square_root);
  return rules;
}

// Units of two seconds, or shorter ones while there are few.
u64 wanted_units(double seconds) {
  const double unit_seconds = std::clamp(seconds / 96, 0.01, 2.0);
  return static_cast<u64>(std::clamp(seconds / unit_seconds, 1.0, double{kMostUnits}));
}

}  // namespace

Method choose_method(const Job& job) {
  TuningText tuning(job.tuning);
  const CostModel model(job);
  Method method;
  for (const Rule rule : rules_to_weigh(job, tuning.take("rule"))) {
    const Method best = model.best(rule);
    if (method.sieve_limit == 0 || best.seconds < method.seconds) method = best;
  }
  method.sieve_limit = tuning.take_number("limit", kLeastSieveLimit, kMostTableLimit).value_or(method.sieve_limit);
  method.table_limit = tuning.take_number("table", 0, kMostTableLimit).value_or(method.table_limit);
  method.table_limit = std::max(method.table_limit, method.sieve_limit);
  method.seconds = model.seconds(method);

  const u64 units = wanted_units(method.seconds);
  const auto intervals = static_cast<u64>(std::min(static_cast<double>(units), model.independent_intervals(method)));
  method.intervals = tuning.take_number("intervals", 1, kMostUnits).value_or(intervals);
  method.intervals = low_word(std::min<u128>(method.intervals - 1, job.range.to - job.range.from)) + 1;
  method.parts = tuning.take_number("parts", 1, kMostUnits).value_or(std::max<u64>(1, units / method.intervals));
  tuning.finish();
  return method;
}

}  // namespace psphunt::sieve
