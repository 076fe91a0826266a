// The divisors of bases: their prime factors, and the numbers that pass only because a base that is 0 mod n is skipped.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "psphunt/types.hpp"

namespace psphunt {

using ShouldStop = std::function<bool()>;

// As prime_factors(), but found once a process, for any thread. A search makes many engines that need these factors,
// and ten thousand bases of 64 bits can take seconds to factor.
std::vector<u128> factors_of_base(u64 base);

// Factors the bases ahead, where the work can be stopped. Gives whether it finished.
bool factor_bases(const std::vector<u64>& bases, const ShouldStop& should_stop);

// Both lists ascend. A number that trial division settles, or an even one in a test for odd numbers, never meets a base
// and is left out. So is one that fails the Lucas test. The criterion's own zero-base rule is ignored. After a stop
// there is no list.
std::optional<std::vector<u64>> primes_dividing_bases(const Criterion& criterion, Range range,
                                                      const ShouldStop& should_stop);
std::optional<std::vector<Pseudoprime>> composites_passing_by_zero_bases(const Criterion& criterion, Range range,
                                                                         const ShouldStop& should_stop);

}  // namespace psphunt
