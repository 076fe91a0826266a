#include "engine/even/even_engine.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "engine/even/tree_search.hpp"
#include "engine/stop.hpp"

namespace psphunt {
namespace even {
namespace {

// The work is spread over all sizes of pivots, so the intervals grow in proportion, until their primes fill some
// megabytes.
std::vector<Unit> intervals_up_to(u64 largest_pivot) {
  constexpr u64 kStartOverWidth = 32;
  constexpr u64 kWidest = 1 << 22;
  std::vector<Unit> units;
  for (u64 first = 1; first <= largest_pivot; first = low_word(units.back().last) + 1) {
    const u64 last = std::min(largest_pivot, first + std::min(first / kStartOverWidth, kWidest));
    units.push_back({units.size(), first, last});
  }
  return units;
}

class EvenEngine final : public Engine {
 public:
  EvenEngine(const std::vector<u64>& bases, Range range, const PowerKernel& kernel)
      : context_(bases, range, kernel), units_(intervals_up_to(std::max<u64>(1, square_root(range.to / 2)))) {}

  [[nodiscard]] u32 algorithm_version() const override { return 1; }
  [[nodiscard]] std::vector<std::string> theorems() const override { return {}; }
  [[nodiscard]] u64 unit_count() const override { return units_.size(); }
  [[nodiscard]] Unit unit(u64 id) const override { return units_.at(id); }

  [[nodiscard]] double unit_seconds(u64 /*id*/) const override {
    return total_seconds() / static_cast<double>(unit_count());
  }
  // Fitted to searches for base 2; a large base takes longer.
  [[nodiscard]] double total_seconds() const override {
    return 1e-12 * std::pow(static_cast<double>(context_.range.to), 0.9);
  }
  [[nodiscard]] double memory_bytes(unsigned threads) const override { return 20e6 * (1 + threads); }

  [[nodiscard]] std::optional<UnitResult> run(const Unit& unit, const StopFlag& stop) const override {
    try {
      return UnitResult{{}, search_pivots(context_, low_word(unit.first), low_word(unit.last), stop)};
    } catch (const Stopped&) {
      return std::nullopt;
    }
  }

 private:
  Context context_;
  std::vector<Unit> units_;
};

}  // namespace
}  // namespace even

std::unique_ptr<Engine> make_even_engine(const std::vector<u64>& bases, Range range, const PowerKernel& kernel) {
  assert(!bases.empty() && range.from >= 1 && high_word(range.to) == 0);
  return std::make_unique<even::EvenEngine>(bases, range, kernel);
}

}  // namespace psphunt
