// The numbers on which the two zero-base rules differ. Each divides a base, and passes only by ZeroBase::pass.
#pragma once

#include <string>
#include <vector>

#include "psphunt/types.hpp"

namespace psphunt::cli {

struct ZeroBaseCases {
  std::vector<u64> primes;      // wrongly rejected under `fail`
  std::vector<u64> composites;  // wrongly accepted under `pass`

  [[nodiscard]] bool empty() const { return primes.empty() && composites.empty(); }
};

// Whichever rule the criterion has. A number that trial division settles, or an even one in a test for odd numbers,
// never meets a base.
ZeroBaseCases zero_base_cases(Criterion criterion, Range range);

// The primes that the criterion's own rule gets wrong, ascending.
std::vector<u64> rejected_primes(const Criterion& criterion, Range range);

// A sentence. Requires some cases.
std::string in_words(const ZeroBaseCases& cases);

}  // namespace psphunt::cli
