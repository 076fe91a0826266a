#pragma once

#include <functional>
#include <utility>

#include "engine/engine.hpp"

namespace psphunt::testing {

// Unit i is the interval [i, i] and finds the number i, once `before_unit` has returned. Its digest names the job.
class FakeEngine : public Engine {
 public:
  using Hook = std::function<void(const Unit&, const StopFlag&)>;

  explicit FakeEngine(u64 unit_count, Hook before_unit = {})
      : unit_count_(unit_count), before_unit_(std::move(before_unit)) {}

  [[nodiscard]] u32 algorithm_version() const override { return 1; }
  [[nodiscard]] std::vector<std::string> theorems() const override { return {}; }
  [[nodiscard]] u64 unit_count() const override { return unit_count_; }
  [[nodiscard]] Unit unit(u64 id) const override { return {id, id, id}; }
  [[nodiscard]] double unit_seconds(u64 /*id*/) const override { return 1; }
  [[nodiscard]] double total_seconds() const override { return static_cast<double>(unit_count_); }
  [[nodiscard]] double memory_bytes(unsigned threads) const override { return 1e9 + 1e8 * threads; }

  [[nodiscard]] std::optional<UnitResult> run(const Unit& unit, const StopFlag& stop) const override {
    if (before_unit_) before_unit_(unit, stop);
    if (stop) return std::nullopt;
    return UnitResult{{.work_digest = unit_count_}, {{unit.first, {}, 0}}};
  }

 private:
  u64 unit_count_;
  Hook before_unit_;
};

}  // namespace psphunt::testing
