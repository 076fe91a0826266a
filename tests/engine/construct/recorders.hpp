// Two ways to see what a search tests.
#pragma once

#include <algorithm>
#include <set>
#include <vector>

#include "arith/power_kernel.hpp"
#include "engine/searches.hpp"

namespace psphunt::testing {

// Notes the moduli, and fails them all.
class RecordingKernel final : public PowerKernel {
 public:
  [[nodiscard]] std::string name() const override { return "recording"; }
  void powers(u64 /*base*/, std::span<const u64> /*exponents*/, std::span<const u64> moduli,
              std::span<u64> out) const override {
    record(moduli, out);
  }
  void wide_powers(u64 /*base*/, std::span<const u128> /*exponents*/, std::span<const u128> moduli,
                   std::span<u128> out) const override {
    record(moduli, out);
  }

  [[nodiscard]] std::vector<u128> sorted_moduli() const {
    std::ranges::sort(moduli_);
    return moduli_;
  }

 private:
  template <typename Word>
  void record(std::span<const Word> moduli, std::span<Word> out) const {
    moduli_.insert(moduli_.end(), moduli.begin(), moduli.end());
    std::ranges::fill(out, 0);
  }

  mutable std::vector<u128> moduli_;
};

struct WorkLog final : construct::Observer {
  struct Power {
    u64 base;
    u128 exponent;
    u128 modulus;
    u128 residue;
  };

  void visited(Visit visit, u128 k) override { visits.emplace(visit, k); }
  void took_power(u64 base, u128 exponent, u128 modulus, u128 residue) override {
    powers.push_back({base, exponent, modulus, residue});
  }

  [[nodiscard]] bool saw(Visit visit, u128 k) const { return visits.contains({visit, k}); }
  [[nodiscard]] bool saw_pass(u128 exponent, u128 modulus) const {
    return std::ranges::any_of(powers, [&](const Power& power) {
      return power.exponent == exponent && power.modulus == modulus && power.residue == 1;
    });
  }

  std::set<std::pair<Visit, u128>> visits;
  std::vector<Power> powers;
};

}  // namespace psphunt::testing
