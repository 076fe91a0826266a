// The construct engine: it plans and prices the units of a job, and hands each to the tree search or the order search.
#include "criteria/conditions.hpp"
#include "engine/construct/context.hpp"
#include "engine/construct/tree/unit_search.hpp"
#include "engine/searches.hpp"

namespace psphunt::construct {
namespace {

class ConstructEngine final : public Engine {
 public:
  ConstructEngine(const Job& job, const PowerKernel& kernel, Observer* observer)
      : context_(job, kernel), observer_(observer) {
    choose_listing(context_);
    units_ = partition_pivots(context_);
    for (const Unit& unit : context_.listing.units(job, units_.size())) {
      const PrimesByOrder::Price price = price_of_order_unit(context_, unit);
      units_.push_back({unit, 1e-9 * price.nanoseconds});
      listing_bytes_ = std::max(listing_bytes_, price.bytes);
    }
  }

  // A job keeps the first version that gave it its present units and digests: the search for ψ₁₄ has 3.
  [[nodiscard]] u32 algorithm_version() const override {
    if (context_.facts.lists_orders()) return 5;
    return context_.costs.splits_walks() || limits_factors(context_.job.criterion) ? 4 : 3;
  }

  [[nodiscard]] std::vector<std::string> theorems() const override {
    const u64 largest_pivot = std::min(square_root(context_.job.range.to), kWieferichKnownBelow - 1);
    if (context_.facts.korselt || !context_.facts.square_is_ruled_out(largest_pivot)) return {};
    return {"No prime q between 2^20 and 6.7e15 has 2^(q-1) = 1 mod q^2 (Dorais and Klyve, 2011)."};
  }

  [[nodiscard]] u64 unit_count() const override { return units_.size(); }
  [[nodiscard]] Unit unit(u64 id) const override { return units_.at(id).unit; }
  [[nodiscard]] double unit_seconds(u64 id) const override { return units_.at(id).seconds; }

  [[nodiscard]] double total_seconds() const override {
    double total = 0;
    for (const PricedUnit& priced : units_) total += priced.seconds;
    return total;
  }

  [[nodiscard]] double memory_bytes(unsigned threads) const override {
    constexpr double kFixed = 40e6;
    // A thread holds a chunk of the table while it sorts it, and the primes that sieve its pivots and their orders.
    constexpr double kChunkInTheMaking = 40e6;
    const u128 to = context_.job.range.to;
    const double sieving = 40 * primes_up_to(static_cast<double>(square_root(square_root(to))));
    const double table = PrimeTable::kBytesPerPrime * primes_up_to(static_cast<double>(cube_root(to)));
    const double root_table = RootTable::kBytesPerTerm * context_.costs.root_table_terms();
    return kFixed + root_table + 1.1 * table +
           threads * (8e6 + sieving + std::max(listing_bytes_, std::min(kChunkInTheMaking, 4 * table)));
  }

  // A pivot's work is its own, so an interval of many is cut into narrower ones. Parts would repeat some of it.
  [[nodiscard]] Unit slice(const Unit& unit, u64 index, u64 count) const override {
    if (is_order_unit(unit)) return shortened_order_unit(unit, count);
    // A few pivots are a poor sample, but parts cut the many walks of a Lucas test too short. And finding the orders in
    // an interval takes a set-up that grows with the root of its end.
    const u128 least_width = (context_.facts.lucas ? 1 : 200) + square_root(unit.last) / 32;
    u64 stretches = count;
    while (stretches > 1 && (unit.last - unit.first) / stretches < least_width)
      stretches = stretches % 2 == 0 ? stretches / 2 : 1;
    const u128 width = (unit.last - unit.first + 1) / stretches;
    Unit stretch = unit;
    stretch.first += index % stretches * width;
    if (index % stretches + 1 < stretches) stretch.last = stretch.first + width - 1;
    return Engine::slice(stretch, index / stretches, count / stretches);
  }

  [[nodiscard]] double lazy_set_up_seconds() const override { return context_.factoring_seconds(); }

  // No pivot needs more of the table of children than one at the cube root.
  [[nodiscard]] std::optional<Unit> table_builder() const override {
    const u64 pivot = cube_root(context_.job.range.to);
    constexpr u32 kParts = 1024;  // so that the one part that runs does little else
    return Unit{0, pivot, pivot, 0, kParts};
  }

  [[nodiscard]] std::string tuning_for_units(u64 wanted) const override { return "units=" + std::to_string(wanted); }

  [[nodiscard]] std::optional<UnitResult> search(const Unit& unit, const StopFlag& stop) const override {
    return is_order_unit(unit) ? search_order(context_, unit, stop) : UnitSearch(context_, unit, stop, observer_).run();
  }

 private:
  mutable Context context_;
  std::vector<PricedUnit> units_;
  double listing_bytes_ = 0;  // the most that an order unit takes
  Observer* observer_;
};

}  // namespace
}  // namespace psphunt::construct

namespace psphunt {

std::unique_ptr<Engine> make_construct_engine(const Job& job, const PowerKernel& kernel,
                                              construct::Observer* observer) {
  if (job.range.to > kLargestConstructBound) {
    throw InputError("the construct engine searches below 2^117; --engine sieve takes windows up to 2^128");
  }
  return std::make_unique<construct::ConstructEngine>(job, kernel, observer);
}

}  // namespace psphunt
