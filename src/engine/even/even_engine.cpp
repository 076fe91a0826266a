// The engine of the even numbers: its units, which are intervals of pivots, and their cost.
#include "engine/searches.hpp"

#include <algorithm>
#include <cmath>

#include "engine/even/tree_search.hpp"
#include "engine/tuning.hpp"

namespace psphunt {
namespace even {
namespace {

// A few pivots up to here, which differ from base to base, take most of a long search. So they are one interval, in
// parts.
constexpr u64 kLastSmallPivot = 1 << 10;
constexpr double kShareOfSmallPivots = 0.75;

// About a second each by total_seconds(), in whole numbers so that every machine cuts alike.
u32 parts_of_small_pivots(Range range) {
  constexpr int kFewestDoublings = 4;
  constexpr int kMostDoublings = 14;
  return 1U << std::clamp(9 * bit_length(range.to - range.from) / 10 - 40, kFewestDoublings, kMostDoublings);
}

// The later intervals grow in proportion, until their primes fill some megabytes.
std::vector<Unit> units_of(const Job& job) {
  constexpr u64 kStartOverWidth = 32;
  constexpr u64 kWidest = 1 << 22;
  const u64 largest_pivot = low_word(unit_domain(job).to);
  std::vector<Unit> units;
  for (u32 part = 0, parts = parts_of_small_pivots(job.range); part < parts; ++part) {
    units.push_back({part, 1, std::min(largest_pivot, kLastSmallPivot), part, parts});
  }
  for (u64 first = kLastSmallPivot + 1; first <= largest_pivot; first = low_word(units.back().last) + 1) {
    const u64 last = std::min(largest_pivot, first + std::min(first / kStartOverWidth, kWidest));
    units.push_back({units.size(), first, last});
  }
  return units;
}

class EvenEngine final : public Engine {
 public:
  EvenEngine(const Job& job, const PowerKernel& kernel)
      : context_(job.criterion.bases, job.range, kernel), units_(units_of(job)) {}

  [[nodiscard]] u32 algorithm_version() const override { return 1; }
  [[nodiscard]] u64 unit_count() const override { return units_.size(); }
  [[nodiscard]] Unit unit(u64 id) const override { return units_.at(id); }

  [[nodiscard]] double unit_seconds(u64 id) const override {
    const u64 parts = units_.front().parts;
    const double small_share = parts == unit_count() ? 1 : kShareOfSmallPivots;
    return total_seconds() * (id < parts ? small_share / static_cast<double>(parts)
                                         : (1 - small_share) / static_cast<double>(unit_count() - parts));
  }
  // Fitted to searches for base 2; a large base takes longer.
  [[nodiscard]] double total_seconds() const override {
    return 1e-12 * std::pow(static_cast<double>(context_.range.to), 0.9);
  }
  [[nodiscard]] double memory_bytes(unsigned threads) const override { return 20e6 * (1 + threads); }

  [[nodiscard]] double lazy_set_up_seconds() const override { return context_.primes_by_order.factoring_seconds(); }

  [[nodiscard]] std::optional<UnitResult> search(const Unit& unit, const StopFlag& stop) const override {
    return search_pivots(context_, unit, stop);
  }

 private:
  Context context_;
  std::vector<Unit> units_;
};

}  // namespace
}  // namespace even

std::unique_ptr<Engine> make_even_engine(const Job& job, const PowerKernel& kernel) {
  if (high_word(job.range.to) != 0) throw InputError("the search for even numbers goes only below 2^64");
  TuningText(job.tuning).finish();
  return std::make_unique<even::EvenEngine>(job, kernel);
}

}  // namespace psphunt
