#pragma once

#include "cluster/wire.hpp"

namespace psphunt::testing {

// Its terms are the number of its units. A unit gives that and its own ticket, once `before_unit` has returned.
class FakeWork : public cluster::TypedWork<u64, std::vector<u64>> {
 public:
  using Hook = std::function<void(const StopFlag&)>;

  explicit FakeWork(u64 unit_count, Hook before_unit = {})
      : TypedWork(unit_count), before_unit_(std::move(before_unit)) {}

  [[nodiscard]] std::string kernel() const override { return "fake"; }
  [[nodiscard]] double memory_bytes(unsigned threads) const override { return 1e9 + 1e8 * threads; }

  [[nodiscard]] std::optional<Outcome> compute(u64 ticket, const StopFlag& stop) const override {
    if (before_unit_) before_unit_(stop);
    if (stop) return std::nullopt;
    return Outcome{terms(), ticket};
  }

 private:
  Hook before_unit_;
};

}  // namespace psphunt::testing
