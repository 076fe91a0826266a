#pragma once

#include "arith/power_kernel.hpp"

namespace psphunt {

// The largest modulus that a vector kernel keeps in doubles. It hands larger ones to Montgomery arithmetic.
inline constexpr u64 kVectorModulusLimit = 1'000'000'000'000'000;

// For base 2, that is done in vectors too while the moduli lie from the first of these to below the second.
inline constexpr u64 kLeastLimbModulus = u64{1} << 45;
inline constexpr u64 kLimbModulusLimit = u64{1} << 59;

// The kernel for the best instruction set of this CPU, or null if that has no fused multiply-add.
const PowerKernel* vector_kernel();

}  // namespace psphunt
