// Finding the numbers for each part of a routine, in a few seconds for each kind.
#include "tasks/verify/verify.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <primesieve.hpp>

#include <algorithm>
#include <map>
#include <set>

#include "arith/big.hpp"
#include "arith/lists.hpp"
#include "criteria/base_table.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "criteria/plain_tests.hpp"
#include "primality/base_divisors.hpp"
#include "primality/factor.hpp"
#include "primality/methods.hpp"
#include "tasks/craft/crafter.hpp"
#include "tasks/known/survey.hpp"

namespace psphunt::tasks {
namespace {

void heed_stop(const Caller& caller) {
  if (caller.should_stop()) throw StoppedEarly(caller.why_stopped() + " while looking for composites that pass");
}

void sweep_odd_composites(Range range, const Caller& caller, const WantsMore& take) {
  // Above 2^64 each prime takes a proof.
  const u64 most_tried = high_word(range.from) == 0 ? 1 << 20 : 1 << 10;
  u128 n = std::max<u128>(range.from, 9) | 1U;
  for (u64 tried = 0; tried < most_tried && range.contains(n); ++tried, n += 2) {
    if (tried % 1024 == 0) heed_stop(caller);
    if (!is_proved_prime(n) && !take(n)) return;
  }
}

// Nothing if no test is left.
std::optional<Criterion> with_bases(Criterion criterion, std::vector<u64> bases) {
  criterion.bases = std::move(bases);
  if (!criterion.bases.empty() || criterion.table) return criterion;
  criterion.test = Test::none;
  return criterion.lucas ? std::optional(checked(criterion)) : std::nullopt;
}

class VectorMaker {
 public:
  VectorMaker(const Routine& routine, const Caller& caller, const Knowledge& knowledge)
      : routine_(routine), caller_(caller), knowledge_(knowledge) {}

  std::vector<TestVector> make(const std::vector<Counterexample>& counterexamples) {
    for (const Counterexample& wrong : counterexamples) add(wrong.n, "the routine gets it wrong");
    add_for_any_routine();
    add_for_trial_division();
    if (routine_.range().from > 3 && !routine_.rungs.front().begins_high())
      add_both_sides(routine_.range().from - 1, "the start of rung 1");
    for (std::size_t i = 0; i < routine_.rungs.size(); ++i)
      add_for_rung(routine_.rungs[i], fmt::format("rung {}", i + 1));
    add_failure_past_end();

    std::vector<TestVector> vectors;
    for (const auto& [n, reasons] : reasons_) {
      const char* place = n > routine_.range().to                                  ? "past the last bound: "
                          : routine_.range().from > 3 && n < routine_.range().from ? "below the first rung: "
                                                                                   : "";
      vectors.push_back({n, is_proved_prime(n), fmt::format("{}{}", place, fmt::join(reasons, "; "))});
    }
    return vectors;
  }

 private:
  using Wanted = std::function<bool(u128)>;

  void add(std::optional<u128> n, const std::string& why) {
    if (n) add_new(reasons_[*n], {why});
  }

  void add_both_sides(u128 last, const std::string& edge) {
    for (const auto n : {std::optional(last - 1), std::optional(last), prime_from(last, -1)})
      add(n, "just below " + edge);
    if (last >= kMaxU128 - 1) return;
    for (const auto n : {std::optional(last + 1), std::optional(last + 2), prime_from(last + 1, 1)})
      add(n, "just from " + edge);
  }

  // Without a criterion every odd composite passes.
  void sweep(const std::optional<Criterion>& criterion, Range range, const WantsMore& take) const {
    if (!criterion) return sweep_odd_composites(range, caller_, take);
    sweep_upwards(*criterion, range, knowledge_, caller_, take);
  }

  // For heights that no search reaches. Gives how many it has added.
  std::size_t add_crafted(CraftingAim aim, Range range, const std::string& why) {
    constexpr double kCoreSeconds = 1;
    aim.budget = kCoreSeconds;
    const Caller muted = caller_.muted();
    Crafter crafter(std::move(aim), muted);
    crafter.craft_small(to_big(range));
    heed_stop(caller_);
    for (const Product& product : crafter.finds()) add(to_u128(product.n), why);
    return crafter.finds().size();
  }

  // The least few that pass `criterion` and are wanted; where a search cannot afford them, any such number.
  void add_passing(const std::optional<Criterion>& criterion, Range range, u64 count, const Wanted& is_wanted,
                   const std::string& what) {
    u64 found = 0;
    sweep(criterion, range, [&](u128 n) {
      if (!is_wanted(n)) return true;
      add(n, (count == 1 ? "the least " : "among the least: a ") + what);
      return ++found < count;
    });
    if (found == 0 && criterion) {
      const auto is_wanted_product = [&](const mpz_class& n) { return is_wanted(to_u128(n)); };
      found =
          add_crafted({.criterion = *criterion, .count = count, .is_wanted = is_wanted_product}, range, "a " + what);
    }
    if (found == 0) caller_.warn("the vectors have no " + what + ": none was found in a few seconds");
  }

  void add_for_any_routine() {
    for (u128 n = 0; n <= 9; ++n) add(n, "a small number");
    for (const int bits : {31, 32, 63, 64}) add_both_sides((u128{1} << bits) - 1, fmt::format("2^{}", bits));
    for (const int bits : {16, 32}) {
      const u128 root = prime_from(u128{1} << bits, -1).value();
      add(root * root, fmt::format("the last square of a prime below 2^{}", 2 * bits));
    }
    const auto any = [](u128 /*n*/) { return true; };
    add_passing(Criterion{Test::strong, {2}}, {1, kMaxU64}, 5, any, "pseudoprime to the base 2 half of Baillie-PSW");
    add_passing(Criterion{.test = Test::none, .bases = {}, .lucas = LucasCriterion{}}, {1, kMaxU64}, 5, any,
                "pseudoprime to the Lucas half of Baillie-PSW");
  }

  void add_for_trial_division() {
    const u64 limit = routine_.rungs.front().criterion.trial_limit;
    std::vector<u64> primes = routine_.further_trial_primes;
    primesieve::generate_primes(std::min(limit, kTrialLimit), &primes);
    for (const u128 prime : primes) {
      add(prime, "a prime of the trial division");
      add(prime * prime, "the square of a prime of the trial division");
    }
    const u128 next = prime_from(u128{limit} + 1, 1).value();
    add(next, "the first prime after the trial division");
    if (high_word(next) == 0) add(next * next, "the square of the first prime after the trial division");
  }

  void add_for_rung(const Rung& rung, const std::string& name) {
    if (rung.high)
      caller_.warn("the vectors have no number from 2^128 up for " + name + ": 'psphunt craft' makes some");
    if (rung.begins_high()) return;
    if (!rung.high) add_both_sides(rung.range.to, "the bound of " + name);
    for (const u128 n : rung.exceptions) add(n, "an exception of " + name);
    const auto dividing = primes_dividing_bases(rung.criterion, rung.range, caller_.should_stop);
    if (!dividing) throw StoppedEarly(caller_.why_stopped() + " while looking for test vectors");
    std::vector<u128> special = primes_of_parameters(rung);
    special.insert(special.end(), dividing->begin(), dividing->end());
    for (const u64 base : rung.criterion.bases) add_new(special, factors_of_base(base));
    for (const u128 prime : special) add(prime, "a prime that divides a base or parameter of " + name);
    add_squares(rung, name);
    if (!rung.has_test()) return;

    const Wanted is_exposed = [&](u128 n) { return meets_test(routine_, rung, n) && !calls_prime(routine_, rung, n); };
    for (const u64 base : rung.criterion.bases) {
      std::vector<u64> others = rung.criterion.bases;
      std::erase(others, base);
      add_passing(with_bases(rung.criterion, others), rung.range, kEach, is_exposed,
                  fmt::format("composite that only base {} of {} exposes", base, name));
    }
    if (rung.criterion.lucas) {
      Criterion without_lucas = rung.criterion;
      without_lucas.lucas.reset();
      add_passing(with_bases(without_lucas, without_lucas.bases), rung.range, kEach, is_exposed,
                  fmt::format("composite that only the Lucas test of {} exposes", name));
    }
    if (rung.criterion.table) add_for_table(rung, name);
    for (const u64 k : rung.shapes) {
      const auto has_shape = [k](const families::Family& family) { return family.is_pair_of_ratio(k); };
      add_crafted({.criterion = rung.criterion, .is_usable = has_shape}, rung.range,
                  fmt::format("a composite that passes the test of {} and has the shape k = {}", name, k));
    }
  }

  // A square has no parameters under a Lucas rule, and may pass a base.
  void add_squares(const Rung& rung, const std::string& name) {
    for (const auto root :
         {prime_from(u128{square_root(rung.range.from)} + 1, 1), prime_from(square_root(rung.range.to), -1)}) {
      if (root && rung.range.contains(*root * *root)) add(*root * *root, "a square of a prime at an end of " + name);
    }
    std::vector<u64> roots;
    primesieve::generate_primes(3, kTrialLimit, &roots);
    for (const u64 base : rung.criterion.bases) {
      std::vector<u128> squares;
      for (const u64 root : roots) squares.push_back(root * root);
      keep_passing(squares, Test::strong, {base});
      for (const u128 n : squares) add(n, fmt::format("a square that passes base {}", base));
    }
  }

  // One sweep serves all the entries.
  void add_for_table(const Rung& rung, const std::string& name) {
    const Criterion& criterion = rung.criterion;
    const auto& rows = criterion.table->rows();
    std::set<std::pair<std::size_t, u64>> lacking;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      for (const u64 base : rows[row]) lacking.emplace(row, base);
    }
    sweep(without_table(criterion), rung.range, [&](u128 n) {
      const std::optional<std::size_t> row = criterion.table->row_of(n);
      if (!row || !meets_test(routine_, rung, n)) return true;
      std::vector<u64> exposing = rows[*row];
      std::erase_if(exposing,
                    [&](u64 base) { return passes_base(criterion.test, to_big(n), base, criterion.zero_base); });
      if (exposing.size() == 1 && lacking.erase({*row, exposing.front()}) == 1)
        add(n,
            fmt::format("the least composite that only base {} in row {} of {} exposes", exposing.front(), *row, name));
      return !lacking.empty();
    });
    if (lacking.empty()) return;
    caller_.warn(fmt::format(
        "the vectors have no composite for {} of the bases in the table of {}: none was found in a few seconds",
        lacking.size(), name));
  }

  void add_failure_past_end() {
    const Rung& last = routine_.rungs.back();
    const u128 end = last.criterion.table ? kMaxU64 : kMaxU128;
    if (last.range.to >= end) return;
    add_passing(
        last.has_test() ? std::optional(last.criterion) : std::nullopt, {last.range.to + 1, end}, 1,
        [&](u128 n) { return calls_prime(routine_, last, n); }, "composite beyond that the last rung would pass");
  }

  static constexpr u64 kEach = 3;

  const Routine& routine_;
  const Caller& caller_;
  const Knowledge& knowledge_;
  std::map<u128, std::vector<std::string>> reasons_;
};

}  // namespace

std::vector<TestVector> test_vectors(const Routine& routine, const std::vector<Counterexample>& counterexamples,
                                     const Caller& caller, const Knowledge& knowledge) {
  // The code that they are to test divides by 2 first, even where the claim is about even numbers too.
  Routine odd = routine;
  for (Rung& rung : odd.rungs) rung.criterion.trial_limit = std::max<u64>(rung.criterion.trial_limit, 2);
  return VectorMaker(odd, caller, knowledge).make(counterexamples);
}

}  // namespace psphunt::tasks
