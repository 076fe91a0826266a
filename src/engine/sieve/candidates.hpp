#pragma once

#include <span>
#include <vector>

#include "arith/digest.hpp"
#include "engine/engine.hpp"

namespace psphunt::sieve {

// Takes the numbers that the sieve leaves in one unit through the tests, and gathers the finds. Once `stop` is raised
// it may skip work, and its results are void.
class CandidateTester {
 public:
  CandidateTester(const Criterion& criterion, const PowerKernel& kernel, const StopFlag& stop)
      : criterion_(criterion), kernel_(kernel), stop_(stop) {}

  [[nodiscard]] bool stopped() const { return stop_.load(std::memory_order_relaxed); }

  // base^exponents[i] mod moduli[i], entered in the digest, and valid until the next call.
  std::span<const u64> powers(u64 base, std::span<const u64> exponents, std::span<const u64> moduli);
  std::span<const u128> wide_powers(u64 base, std::span<const u128> exponents, std::span<const u128> moduli);

  void record_work(u64 residue) { digest_.add(residue); }

  // Drops most of the numbers that fail the Fermat test to the filter base, and none that pass.
  void keep_fermat_passers(std::vector<u128>& numbers);

  // Keeps the pseudoprimes among the numbers whose least prime factor is in the range, and empties the list.
  void test(std::vector<u128>& numbers, Range least_factor = {2, kMaxU128});

  [[nodiscard]] UnitResult take_result();

 private:
  template <typename Word>
  void keep_fermat_passers_as(std::vector<u128>& numbers);

  const Criterion& criterion_;
  const PowerKernel& kernel_;
  const StopFlag& stop_;
  std::vector<u64> residues_;
  std::vector<u128> wide_residues_;
  Digest digest_;
  std::vector<Pseudoprime> finds_;
};

}  // namespace psphunt::sieve
