// What the units of one job share, and the steps by which the engine plans those units from it.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include "engine/construct/cost/cost_model.hpp"
#include "engine/construct/listing/primes_by_order.hpp"
#include "engine/construct/orders/order_finder.hpp"
#include "engine/construct/tree/prime_table.hpp"
#include "engine/construct/walk/root_table.hpp"

namespace psphunt::construct {

// Every member is constant, or safe to use from several threads.
class Context {
 public:
  Context(Job the_job, const PowerKernel& the_kernel)
      : job(std::move(the_job)),
        kernel(the_kernel),
        tuning(job.tuning),
        facts(job.criterion),
        characters(facts),
        classes(facts, job.range.to, std::numeric_limits<Signs>::digits - characters.bases().size()),
        bound(facts.bases, job.range.to),
        factor_limit(facts, [this] { return least_usable_primes(); }),
        costs(facts, characters, classes, bound, factor_limit, listing, tuning, job.range),
        children(facts, characters, bound, kernel, cube_root(job.range.to)) {}

  [[nodiscard]] OrderFinder orders(u64 first, u64 last) const {
    return {facts, characters, bound, kernel, first, last};
  }

  RootTable& root_table() {
    std::call_once(root_table_built_, [this] { root_table_.emplace(characters); });
    return *root_table_;
  }

  // The characters of the bases, and the symbols that are known in the class.
  const Characters& characters_in(const LucasClass& lucas_class) {
    if (lucas_class.symbols == 0) return characters;
    const std::lock_guard lock(mutex_);
    return class_characters_
        .try_emplace(lucas_class.symbols, facts, std::span(classes.symbols()).first(lucas_class.symbols))
        .first->second;
  }

  // For F6: by the order of the base, or if there is none, by the rank in the class's sequence.
  PrimesByOrder& primes_by_order(const LucasClass& lucas_class) {
    const std::lock_guard lock(mutex_);
    if (!facts.bases.empty()) return primes_by_order_.try_emplace({}, facts.common_base).first->second;
    const LucasSequence sequence = lucas_class.sequence.value();
    return primes_by_order_.try_emplace({sequence.p, sequence.q}, sequence).first->second;
  }

  // The CPU time that F6 has spent on full factoring so far.
  double factoring_seconds() {
    const std::lock_guard lock(mutex_);
    double seconds = 0;
    for (const auto& [sequence, primes] : primes_by_order_) seconds += primes.factoring_seconds();
    return seconds;
  }

  const Job job;
  const PowerKernel& kernel;
  const Tuning tuning;
  const Facts facts;
  const Characters characters;
  const LucasClasses classes;
  const FractionBound bound;
  const FactorLimit factor_limit;
  Listing listing;  // empty until choose_listing(), and constant from then on
  const CostModel costs;
  PrimeTable children;

 private:
  [[nodiscard]] OrderFinder least_usable_primes() const {
    constexpr u64 kEnough = 10'000;  // a narrower interval would only weaken the limit
    const u64 first = std::min(facts.trial_limit, cube_root(job.range.to)) + 1;
    return orders(first, first + kEnough);
  }

  std::mutex mutex_;
  std::map<u32, Characters> class_characters_;
  std::map<std::pair<i64, i64>, PrimesByOrder> primes_by_order_;
  std::once_flag root_table_built_;
  std::optional<RootTable> root_table_;
};

// Fills the context's listing with the orders that get units of their own.
void choose_listing(Context& context);

struct PricedUnit {
  Unit unit;
  double seconds;
};

// Cuts the pivots from 1 to √B into units of about equal cost, and shares out a pivot that costs more than a unit.
// The cut follows from the job alone.
std::vector<PricedUnit> partition_pivots(const Context& context);

// Runs an order unit. Throws Stopped.
UnitResult search_order(Context& context, const Unit& unit, const StopFlag& stop);

PrimesByOrder::Price price_of_order_unit(Context& context, const Unit& unit);

// A part of an order unit's list that costs about 1/divisor of the whole.
Unit shortened_order_unit(Unit unit, u64 divisor);

}  // namespace psphunt::construct
