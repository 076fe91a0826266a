// The numbers that pass only because a base that is 0 mod n is skipped. Each of them divides a base.
#pragma once

#include <optional>
#include <vector>

#include "primality/base_factors.hpp"

namespace psphunt {

// Both ascend. A number that trial division settles, or an even one in a test for odd numbers, never meets a base and
// is left out. So is one that fails the Lucas test. The criterion's own zero-base rule is ignored. They give nothing if
// they were stopped.
std::optional<std::vector<u64>> primes_dividing_bases(const Criterion& criterion, Range range,
                                                      const ShouldStop& should_stop);
std::optional<std::vector<Pseudoprime>> composites_passing_by_zero_bases(const Criterion& criterion, Range range,
                                                                         const ShouldStop& should_stop);

}  // namespace psphunt
