// A checksum of a multiset, so that the order of its items does not matter. It guards against faults, not
// against forgery. Stores hold its values: it must never change.
#pragma once

#include "arith/integer.hpp"

namespace psphunt {

class Digest {
 public:
  static constexpr u64 kMultiplier = 0x9e3779b97f4a7c15;
  static constexpr int kShift = 29;

  void add(u64 item) { sum_ += mix(item); }
  void add(u64 key, u64 item) { sum_ += mix(mix(key) + item); }
  [[nodiscard]] u64 value() const { return sum_; }

 private:
  // A bijection, so one changed item always changes the sum.
  static constexpr u64 mix(u64 x) {
    x = (x + 1) * kMultiplier;
    return x ^ (x >> kShift);
  }

  u64 sum_ = 0;
};

}  // namespace psphunt
