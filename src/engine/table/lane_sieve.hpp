// Sieves a window in which each number has the bases of its own row: docs/verify.md has the proof. It costs the hash,
// and ln ln √n − ln ln 7 visits, for each number that the wheel leaves.
#pragma once

#include <array>
#include <optional>

#include "arith/modular.hpp"
#include "arith/power_kernel.hpp"
#include "criteria/base_table.hpp"
#include "model/job.hpp"
#include "model/stop.hpp"

namespace psphunt::lanes {

// The rows of the numbers of a progression, a step of the hash at a time for a whole block of them. Its plain twin is
// Hash::of().
class RowLister {
 public:
  static constexpr std::size_t kBlock = 256;

  // For numbers within the interval. One that has no row gets `row_count`.
  RowLister(const Hash& hash, u32 row_count, WordInterval numbers, const PowerKernel& kernel);

  // rows[i] is for first + i·step. There is room after them for a whole number of blocks.
  void list(u64 first, u64 step, std::span<u32> rows);

  // `values` has a block for each step, and those of the constants are filled.
  using ListBlock = void (*)(std::span<const HashStep> steps, u64 first, u64 step, u32 row_count, u64* values,
                             u32* rows);

 private:
  const Hash& hash_;
  u32 row_count_;
  ListBlock list_block_ = nullptr;  // none if the hash may lack a value
  // A vector that straddles two cache lines takes twice as long.
  struct alignas(64) Line {
    std::array<u64, 8> words;
  };
  std::vector<Line> values_;
};

struct LanePrime {
  LanePrime(u32 q, u32 wheel);

  u32 prime;
  u32 wheel_inverse;
  SmallModulus modulus;
  u64 reciprocal;  // of q − 1
  // From logarithms_by_row(). Trial primes have none, nor have primes past a limit, which allow every multiple.
  std::span<const std::uint16_t> logarithms;
};

// What the units of a job share.
struct Setup {
  Criterion criterion;  // with a table, and no other bases
  Hash hash;
  u32 wheel = 1;                       // the product of the least trial primes, whose multiples are never listed
  std::vector<LanePrime> primes = {};  // the other primes, ascending
  // The logarithms of all the primes. Scattered over the heap, they would each cost a miss of the TLB.
  std::vector<std::uint16_t> logarithms = {};
  bool reaches_root = true;  // else a number without a sieving prime may be composite
};

// Nothing if it was stopped.
std::optional<UnitResult> sieve_window(const Setup& setup, Range window, const PowerKernel& kernel,
                                       const StopFlag& stop);

}  // namespace psphunt::lanes
