// The order units (docs/method.md): which finds each one owns, how it searches for them, and what that costs.
#include "engine/construct/listing/listing.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "arith/digest.hpp"
#include "arith/modular.hpp"
#include "criteria/lucas_rules.hpp"
#include "engine/construct/context.hpp"
#include "engine/construct/facts/facts.hpp"
#include "engine/construct/walk/candidate_tester.hpp"
#include "engine/engine.hpp"
#include "engine/tuning.hpp"
#include "primality/factor.hpp"

namespace psphunt {

using construct::OrderName;

bool may_have_order_units(const Job& job) {
  return job.engine == EngineKind::construct && construct::Facts(job.criterion).lists_orders();
}

Job without_order_units(Job job) {
  if (may_have_order_units(job) && !TuningText(job.tuning).take("listed")) job.tuning = "listed=0," + job.tuning;
  return job;
}

bool is_order_unit(const Job& job, const Unit& unit) {
  return job.engine == EngineKind::construct && construct::is_order_unit(unit);
}

// Each list begins where the pivots end.
bool is_possible_order_unit(const Job& job, const Unit& unit) {
  const OrderName name = OrderName::at(unit.first);
  return unit.parts == 1 && name.order != 0 && unit.first == name.place_of(low_word(unit_domain(job).to) + 1) &&
         unit.last <= name.place_of(kMaxU64 / 2);
}

std::optional<u128> order_place_of(const Job& job, const Pseudoprime& record) {
  const u128 last_prime = record.factors.back();
  const u64 r = low_word(last_prime);
  if (r != last_prime || r <= unit_domain(job).to || r % 2 == 0 || record.n % r != 0) return std::nullopt;
  const u64 k = low_word(record.n / r);
  const Criterion& criterion = job.criterion;
  std::optional<LucasChoice> lucas;
  if (criterion.bases.empty()) {
    if (criterion.lucas && record.n % 2 == 1) lucas = choose_sequence_in_words(criterion.lucas->parameters, record.n);
    if (!lucas) return std::nullopt;
  }

  const Montgomery<u64> residues(r);
  const auto is_multiple_of_order = [&](u64 m) {
    if (lucas) return chain_closes(lucas->sequence, m, r);
    return std::ranges::all_of(criterion.bases, [&](u64 base) { return residues.power_is_one(base, m); });
  };
  // By F4 the order divides the neighbour of k as well as that of r. Their gcd is short, and so quick to factor.
  const auto neighbour_of = [&](u64 n) { return n - (lucas ? jacobi_symbol(lucas->sequence.discriminant(), n) : 1); };
  u64 order = std::gcd(neighbour_of(k), neighbour_of(r));
  if (!is_multiple_of_order(order)) return std::nullopt;
  for (const u128 prime : prime_factors(order)) {
    if (is_multiple_of_order(order / low_word(prime))) order /= low_word(prime);
  }
  if (order > std::numeric_limits<u32>::max()) return std::nullopt;
  return OrderName{lucas ? static_cast<u32>(lucas->turn) : 0, static_cast<u32>(order)}.place_of(r);
}

}  // namespace psphunt

namespace psphunt::construct {
namespace {

// The classes of the n that are ±1 mod their last prime's order. Under a rule, ε is −1.
std::vector<LucasClass> classes_of(const Facts& facts, u64 turn) {
  if (!facts.lucas) return {{}};
  const LucasSequence sequence = sequence_at(*facts.lucas, turn);
  std::vector<LucasClass> classes = {{sequence, -1, turn}};
  if (facts.lucas->rule == LucasRule::fixed) classes.push_back({sequence, 1, turn});
  return classes;
}

// The k ≥ 2 that put k·r in the range, and make it ε mod the step. As r is ±1 mod the step, k is ε·r.
Progression cofactors_of(u64 r, u64 step, int epsilon, Range range) {
  const u64 residue = epsilon == 1 ? r % step : negated(r % step, step);
  const u128 largest = range.to / r;
  const Progression all = {residue, step, largest < residue ? 0 : (largest - residue) / step + 1};
  return all.above(std::max<u128>(1, range.from == 0 ? 0 : (range.from - 1) / r));
}

}  // namespace

void Listing::add(OrderName name, u64 bound) {
  bounds_.resize(std::max<std::size_t>(bounds_.size(), name.turn + 1));
  std::vector<u64>& bounds = bounds_[name.turn];
  bounds.resize(std::max<std::size_t>(bounds.size(), name.order + 1));
  size_ += bounds[name.order] == 0 ? 1 : 0;
  bounds[name.order] = std::max(bounds[name.order], bound);
}

bool Listing::owns(const Job& job, const Pseudoprime& record) const {
  const std::optional<u128> place = size_ == 0 ? std::nullopt : order_place_of(job, record);
  return place && reaches(OrderName::at(*place), low_word(*place));
}

std::vector<Unit> Listing::units(const Job& job, u64 first_id) const {
  const u64 least_prime = low_word(unit_domain(job).to) + 1;
  std::vector<Unit> units;
  for (OrderName name = {0, 0}; name.turn < bounds_.size(); ++name.turn) {
    for (name.order = 0; name.order < bounds_[name.turn].size(); ++name.order) {
      const u64 bound = bounds_[name.turn][name.order];
      if (bound != 0) units.push_back({first_id + units.size(), name.place_of(least_prime), name.place_of(bound)});
    }
  }
  return units;
}

// An order unit lists the primes r of its order d by F7, and tests
// their cofactors. Those are below √B, and F1 leaves one in d.
UnitResult search_order(Context& context, const Unit& unit, const StopFlag& stop) {
  const OrderName name = OrderName::at(unit.first);
  const std::vector<LucasClass> classes = classes_of(context.facts, name.turn);
  const std::vector<u64> primes =
      context.primes_by_order(classes.front())
          .within({low_word(unit.first), low_word(unit.last)}, name.order, context.tuning.factored, stop);
  const u64 step = context.facts.odd_only ? std::lcm<u64>(name.order, 2) : name.order;
  CandidateTester tester(context.job, unit, context.facts, context.kernel, context.tuning.wide);
  tester.heed(stop);
  for (const LucasClass& lucas_class : classes) {
    tester.enter(lucas_class);
    for (const u64 r : primes) {
      const Progression cofactors = cofactors_of(r, step, lucas_class.epsilon, context.job.range);
      for (u64 i = 0; i < cofactors.count; ++i) tester.test(Goal::cofactor, r, cofactors.at(i));
    }
  }
  std::vector<Pseudoprime> finds = tester.finish();
  Digest listed;
  for (const u64 r : primes) listed.add(r, name.order);
  return {{0, listed.value(), tester.checksum()}, std::move(finds)};
}

// The reciprocals of the primes of an order above R come to about 1/(R·ln R), whatever the order.
PrimesByOrder::Price price_of_order_unit(Context& context, const Unit& unit) {
  constexpr double kCofactorCost = 20;
  const OrderName name = OrderName::at(unit.first);
  const Range range = context.job.range;
  const auto first = static_cast<double>(low_word(unit.first));
  const double cofactors =
      static_cast<double>(range.to - range.from) / first * primes_up_to(first) / first / name.order;
  PrimesByOrder::Price price =
      context.primes_by_order(classes_of(context.facts, name.turn).front()).price(name.order, low_word(unit.last));
  price.nanoseconds += kCofactorCost * cofactors;
  return price;
}

// The list costs the square root of its end, and the cofactors the reciprocal of its start.
Unit shortened_order_unit(Unit unit, u64 divisor) {
  const OrderName name = OrderName::at(unit.first);
  const u64 last = std::max(low_word(unit.last) / divisor / divisor, low_word(unit.first));
  unit.first = name.place_of(low_word(std::min<u128>(u128{low_word(unit.first)} * divisor, last)));
  unit.last = name.place_of(last);
  return unit;
}

}  // namespace psphunt::construct
