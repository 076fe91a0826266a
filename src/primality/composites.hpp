// Composites in bulk: those of a list, and those of a range.
#pragma once

#include <primesieve.hpp>
#include <vector>

#include "arith/integer.hpp"

namespace psphunt {

// Keeps the composites, in their order. A number below 2^64 is dropped as prime if it is strong to the first twelve
// primes (Sorenson and Webster, 2017), so no search may use this; a larger one only by a proof.
void keep_composites(std::vector<u128>& numbers);

// The composites of a range below 2^64 that trial division leaves, by sieving. Of the primes up to `trial_limit`, it
// divides only by those up to 2^16.
class CompositeScan {
 public:
  CompositeScan(Range range, u64 trial_limit);

  [[nodiscard]] bool is_done() const { return left_.from > left_.to; }
  // The composites of the next stretch, ascending.
  std::vector<u128> next();

 private:
  Range left_;
  std::vector<u64> trial_primes_;
  primesieve::iterator primes_;
  u128 next_prime_ = 0;
};

}  // namespace psphunt
