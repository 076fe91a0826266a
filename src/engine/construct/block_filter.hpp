#pragma once

#include <algorithm>
#include <vector>

#include "engine/construct/list_routines.hpp"
#include "engine/construct/prime_block.hpp"

namespace psphunt::construct {

// Thins out the odd primes of a block by tables of their residues. Each prime starts with the same bits, each table
// clears some, and a prime that has none left is not looked up again.
class BlockFilter {
 public:
  explicit BlockFilter(const PowerKernel& kernel) : lists_(list_routines_for(kernel)) {}

  void start(const PrimeBlock& block, u32 bits) {
    first_ = block.primes.front();
    offsets_ = block.offsets;
    bits_.resize(offsets_.size());
    std::fill(bits_.begin(), bits_.end(), bits);
    left_ = {offsets_.data(), bits_.data(), offsets_.size()};
  }

  // The modulus is at most 256.
  void apply(const SmallModulus& modulus, const u32* words) {
    lists_.pick_by_table(left_, {words, modulus.value(), modulus.of(first_)});
  }

  [[nodiscard]] std::size_t size() const { return left_.size; }
  [[nodiscard]] u64 prime(std::size_t i) const { return first_ + 2 * u64{offsets_[i]}; }
  [[nodiscard]] u32 bits(std::size_t i) const { return bits_[i]; }

 private:
  const ListRoutines& lists_;
  u64 first_ = 0;
  std::vector<u32> offsets_;
  std::vector<u32> bits_;
  Tagged left_ = {};
};

}  // namespace psphunt::construct
