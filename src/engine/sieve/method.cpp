// Chooses the sieve's method from a cost model, and applies its prime rule. The model uses only the four exact
// operations of IEEE arithmetic, so that every machine cuts a job alike.
#include "engine/sieve/method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "arith/big.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/names.hpp"
#include "engine/sieve/segment_sieve.hpp"
#include "engine/tuning.hpp"
#include "primality/factor.hpp"
#include "primality/flint.hpp"

namespace psphunt::sieve {
namespace {

// Sorenson and Webster, "Strong pseudoprimes to twelve prime bases", Math. Comp. 86 (2017).
constexpr u128 kPsi12 = u128{399165290221} * 798330580441;
constexpr u128 kPsi13 = u128{1287836182261} * 2575672364521;

std::size_t prime_base_count(u128 bound) { return bound < kPsi12 ? 12 : 13; }

// Whether the job lies in that theorem's range, and is not one of the searches that confirm it or its predecessors.
// A search with a Lucas test rests on no other search at all.
bool may_use_prime_bases(const Job& job) {
  return job.range.to < kPsi13 && !job.criterion.lucas && !std::ranges::includes(job.criterion.bases, first_primes(9));
}

// Throws InputError if the job asks Baillie–PSW to tell primes from the very numbers that might fool it.
void refuse_circular_rule(const Job& job) {
  if (job.prime_rule != PrimeRule::baillie_psw || !job.criterion.lucas || job.criterion.test == Test::none) return;
  throw InputError(
      "a search that joins a Lucas test to a test with bases cannot tell primes by Baillie-PSW, which would hide the "
      "very numbers that it looks for; use --prime-rule proof");
}

constexpr u32 kMostSieveLimit = 1U << 18;
constexpr u32 kMostLucasSieveLimit = 1U << 20;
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
// The same for a Lucas test.
constexpr double kClassTime = 0.08;          // for each class with ranks and each index
constexpr double kClassPatternTime = 0.003;  // and for each of its patterns
constexpr double kRankTime = 1000;
constexpr double kFirstChainTime = 35;  // the traces of a prime that has a rough cofactor
constexpr double kCofactorTime = 17;

constexpr double kRoughCofactorShare = 0.26;  // of the odd numbers
constexpr u64 kMostClasses = 16;

// The share of all numbers that F1 allows as multiples of primes beyond the patterns.
constexpr double kListedShare = 0.001;

// The kernels change their arithmetic past 49 bits, where doubles end, and past 64.
double power_time(int bits) { return 3 + bits * (bits <= 49 ? 0.4 : bits <= 64 ? 1.8 : 9.0); }

double chain_time(int bits) { return 25 + bits * (bits <= 49 ? 0.4 : bits <= 64 ? 2.2 : 20.0); }

double prime_time(Rule rule, int bits) {
  if (rule == Rule::prime_bases) return 25 * power_time(bits);
  if (rule == Rule::baillie_psw) return (bits <= 64 ? 40.0 : 300.0) * bits;
  const int wide_bits = std::max(0, bits - 64);
  return 40e3 + 550.0 * wide_bits * wide_bits;
}

// 1/ln x for an x of so many bits: 1.44 is 1/ln 2.
double prime_density(int bits) { return 1.44 / std::max(2, bits); }
double primes_up_to(u64 x) { return static_cast<double>(x) * prime_density(bit_length(x) - 2); }

// The sum of 1/q over the primes between two powers of 2.
double reciprocal_sum(int from_bits, int to_bits) {
  double sum = 0;
  for (int bits = from_bits + 1; bits <= to_bits; ++bits) sum += 1 / (bits - 0.5);
  return sum;
}

// The survivors of the sieve, for each one that has no sieving prime as a factor.
double survivors_per_rough(const std::vector<SievingPrime>& primes) {
  double survivors = 1;
  for (const SievingPrime& prime : primes) {
    if (prime.order != 0) survivors *= 1 + 2.0 / (std::lcm(prime.order, 2) * prime.q);
  }
  return survivors;
}

double share_of(std::span<const CommonClass> classes) {
  double share = 0;
  for (const CommonClass& lucas_class : classes) share += lucas_class.share;
  return share;
}

class CostModel {
 public:
  explicit CostModel(const Job& job)
      : width_(static_cast<double>(job.range.to - job.range.from) + 1),
        bits_(bit_length(job.range.to)),
        root_(square_root(job.range.to)),
        has_even_(allowed_twos(job.criterion) > 0) {
    const std::optional<LucasParameters> lucas = sieving_parameters(job.criterion);
    if (!lucas) {
      survivors_per_rough_ = survivors_per_rough(sieving_primes(job.criterion, kLeastSieveLimit));
      return;
    }
    has_open_classes_ = lucas->rule != LucasRule::fixed;
    classes_ = common_classes(*lucas);
    survivors_per_rough_ =
        survivors_per_rough(rank_table(job.criterion.lucas->test, classes_.front(), kLeastSieveLimit).primes);
  }

  // The multiples of a prime in an open class are found only by sieving with it, so then T = L.
  [[nodiscard]] bool has_open_classes() const { return has_open_classes_; }

  // Only a rule can leave classes open.
  [[nodiscard]] std::vector<CommonClass> first_classes(std::size_t count) const {
    std::vector<CommonClass> classes = classes_;
    if (has_open_classes_ && count < classes.size()) classes.resize(count);
    return classes;
  }

  // The cheapest limits for a rule.
  [[nodiscard]] Method best(Rule rule) const {
    Method best;
    for (u32 limit = kLeastSieveLimit; limit <= (classes_.empty() ? kMostSieveLimit : kMostLucasSieveLimit);
         limit *= 2) {
      Method method{.rule = rule, .sieve_limit = limit, .table_limit = limit};
      if (rule == Rule::square_root && !has_open_classes_) {
        const double worth_an_order = std::min({width_ / 4096, static_cast<double>(root_), double{kMostTableLimit}});
        method.table_limit = std::max(limit, static_cast<u32>(worth_an_order));
      }
      for (std::size_t count = 0; count <= std::min<std::size_t>(classes_.size(), kMostClasses); ++count) {
        method.classes = first_classes(count);
        method.seconds = seconds(method);
        if (best.sieve_limit == 0 || method.seconds < best.seconds) best = method;
      }
    }
    return best;
  }

  [[nodiscard]] double seconds(const Method& method) const {
    const int limit_bits = bit_length(u64{method.sieve_limit} - 1);
    // By Mertens, e^−γ/ln L of the numbers have no prime factor up to L, and e^−γ/ln 2 is 0.81.
    const double rough = std::max(0.81 / limit_bits, prime_density(bits_));
    const double visit_time = classes_.empty() ? kSegmentVisitTime : kSegmentVisitTime / 4;
    const double index_time =
        kIndexTime + kCrossingTime * reciprocal_sum(8, limit_bits) + visit_time * primes_up_to(method.sieve_limit);
    if (!classes_.empty()) return lucas_seconds(method, rough, index_time);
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
  [[nodiscard]] double lucas_seconds(const Method& method, double rough, double index_time) const {
    const auto ranked = static_cast<double>(method.classes.size());
    for (const CommonClass& lucas_class : method.classes) {
      index_time += kClassTime + kClassPatternTime * static_cast<double>(pattern_primes_for(lucas_class));
    }
    const double open_share = share_of(classes_) - share_of(method.classes);
    double tested = share_of(method.classes) * (2 * kListedShare + rough * (survivors_per_rough_ - 1)) + open_share / 2;
    double other = ranked * kRankTime * primes_up_to(method.table_limit);
    if (method.rule != Rule::square_root) {
      tested += rough;
      other += width_ * prime_density(bits_) * prime_time(method.rule, bits_);
    } else if (root_ > method.table_limit) {
      const double chains = kRoughCofactorShare * large_multiples(method);
      const double visits = large_visits(method);
      other += visits * 2 * kLargePrimeTime + std::min(visits, chains) * kFirstChainTime + chains * kCofactorTime;
    }
    return 1e-9 * (width_ * (index_time / 2 + tested * chain_time(bits_)) + other);
  }

  // The odd multiples of the primes beyond the table, and the visits to those primes.
  [[nodiscard]] double large_multiples(const Method& method) const {
    return width_ / 2 * reciprocal_sum(bit_length(u64{method.table_limit} - 1), bit_length(root_));
  }
  [[nodiscard]] double large_visits(const Method& method) const {
    return primes_up_to(root_) * independent_intervals(method);
  }

  [[nodiscard]] double stepping_time(const Method& method) const {
    if (root_ <= method.table_limit) return 0;
    const double steps = large_multiples(method);
    const double visits = large_visits(method);
    return visits * kLargePrimeTime + std::min(visits, steps) * kFirstMultipleTime + steps * kStepTime;
  }

  double width_;
  int bits_;
  u64 root_;
  bool has_even_;
  double survivors_per_rough_ = 1;
  std::vector<CommonClass> classes_;  // none unless a Lucas test is sieved by
  bool has_open_classes_ = false;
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

std::string statement_of(Rule rule, u128 bound) {
  switch (rule) {
    case Rule::square_root:
      return "Primes are told from pseudoprimes by sieving up to the square root, which needs no outside theorem.";
    case Rule::prime_bases:
      return fmt::format(
          "Primes are told from pseudoprimes by the strong test to the first {} primes, which no composite below {} "
          "passes (Sorenson and Webster, 2017).",
          prime_base_count(bound), to_string(bound < kPsi12 ? kPsi12 : kPsi13));
    case Rule::proof:
      return "Primes are told from pseudoprimes by a primality proof of each one.";
    case Rule::baillie_psw:
      break;
  }
  return "UNPROVED: primes are told from pseudoprimes by the Baillie-PSW test. A composite that passes it would be "
         "missed; none is known.";
}

void drop_primes(Rule rule, u128 bound, std::vector<u128>& numbers, const SurvivorTester& tester) {
  if (rule == Rule::prime_bases) {
    std::vector<u128> primes = numbers;
    keep_passing(primes, Test::strong, first_primes(prime_base_count(bound)));
    std::erase_if(numbers, [&](u128 n) { return std::binary_search(primes.begin(), primes.end(), n); });
    return;
  }
  std::erase_if(numbers, [&](u128 n) {
    return tester.stopped() || (rule == Rule::proof ? is_proved_prime(n) : flint::passes_baillie_psw(to_big(n)));
  });
}

Method choose_method(const Job& job) {
  refuse_circular_rule(job);
  TuningText tuning(job.tuning);
  const CostModel model(job);
  Method method;
  for (const Rule rule : rules_to_weigh(job, tuning.take("rule"))) {
    const Method best = model.best(rule);
    if (method.sieve_limit == 0 || best.seconds < method.seconds) method = best;
  }
  method.sieve_limit = tuning.take_number("limit", kLeastSieveLimit, kMostTableLimit).value_or(method.sieve_limit);
  method.table_limit = tuning.take_number("table", 0, kMostTableLimit).value_or(method.table_limit);
  if (method.table_limit < method.sieve_limit || model.has_open_classes()) method.table_limit = method.sieve_limit;
  if (job.criterion.lucas) {
    method.classes =
        model.first_classes(tuning.take_number("classes", 0, kMostClasses).value_or(method.classes.size()));
  }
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
