// Takes the numbers that the sieve leaves in one unit through the tests, in batches, and gathers the finds.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "arith/digest.hpp"
#include "arith/power_kernel.hpp"
#include "engine/sieve/orders.hpp"
#include "model/job.hpp"
#include "model/stop.hpp"

namespace psphunt::sieve {

// The ascending numbers first + offsets[i].
struct NumberList {
  u128 first = 0;
  std::span<const u32> offsets;
};

// A growing list of Lucas chains to take, V(index) of (trace, 1) mod an odd modulus.
class ChainBatch {
 public:
  static constexpr std::size_t kCapacity = 512;

  // Requires size() < kCapacity.
  void add(u64 trace, u64 index, u64 modulus) {
    traces_[size_] = trace;
    indices_[size_] = index;
    moduli_[size_++] = modulus;
  }
  void clear() { size_ = 0; }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] u64 trace(std::size_t i) const { return traces_[i]; }

  // The terms last until the next call.
  std::span<const u64> take_chains(const PowerKernel& kernel) {
    const auto used = [this](auto& list) { return std::span(list).first(size_); };
    kernel.chains(used(traces_), used(indices_), used(moduli_), used(terms_));
    return used(terms_);
  }

 private:
  std::size_t size_ = 0;
  std::array<u64, kCapacity> traces_ = {};
  std::array<u64, kCapacity> indices_ = {};
  std::array<u64, kCapacity> moduli_ = {};
  std::array<u64, kCapacity> terms_ = {};
};

// Once `stop` is raised it may skip work, and its results are void.
class SurvivorTester {
 public:
  // `classes` is null unless the criterion is sieved by its Lucas test.
  SurvivorTester(const Criterion& criterion, const ClassFinder* classes, const PowerKernel& kernel,
                 const StopFlag& stop)
      : criterion_(criterion), classes_(classes), kernel_(kernel), stop_(stop) {}

  [[nodiscard]] bool stopped() const { return stop_.load(std::memory_order_relaxed); }

  // These take a batch, and enter its results in the digest.
  std::span<const u64> powers(u64 base, PowerBatch<u64>& batch);
  std::span<const u64> chains(ChainBatch& batch);

  // Only for a criterion that is sieved by its Lucas test.
  [[nodiscard]] const ClassFinder& classes() const { return *classes_; }

  void record_work(u64 residue) { digest_.add(residue); }

  // Leaves out most of the numbers that fail the test that is sieved by, and none that pass: the Lucas test, or the
  // Fermat test to the filter base.
  std::vector<u128> passers(NumberList numbers);
  std::vector<u128> passers(std::span<const u128> numbers);

  // Keeps the pseudoprimes among the numbers, if their least prime factor is in the range.
  void confirm_all(std::span<const u128> numbers, Range least_factor = {2, kMaxU128});

  [[nodiscard]] UnitResult take_result();

 private:
  void record_residues(std::span<const u64> residues);
  void record_residues(std::span<const u128> residues);
  template <typename Word, typename NumberAt>
  std::vector<u128> fermat_passers(std::size_t count, NumberAt number_at);
  template <typename NumberAt>
  std::vector<u128> lucas_passers(std::size_t count, NumberAt number_at);

  const Criterion& criterion_;
  const ClassFinder* classes_;
  const PowerKernel& kernel_;
  const StopFlag& stop_;
  Digest digest_;
  std::vector<Pseudoprime> finds_;
};

}  // namespace psphunt::sieve
