#pragma once

#include <vector>

#include "psphunt/types.hpp"

namespace psphunt::testing {

// Every pseudoprime in the range, by a GMP loop over all its integers that shares no code with the program.
std::vector<u128> brute_force(const Criterion& criterion, Range range);

}  // namespace psphunt::testing
