#pragma once

#include "arith/power_kernel.hpp"

namespace psphunt {

// Powers of 2 stay in one word while the moduli lie from the first of these to below the second.
inline constexpr u64 kLeastIfmaWordModulus = u64{1} << 45;
inline constexpr u64 kIfmaWordModulusLimit = u64{1} << 61;

// Other powers take two limbs while the moduli are below this.
inline constexpr u128 kIfmaModulusLimit = u128{1} << 100;

// The kernel for the 52-bit multipliers of AVX-512 IFMA, or null if this CPU lacks them. It leaves to the widest vector
// kernel what fits doubles, which are as fast, and what is too large.
const PowerKernel* ifma_kernel();

}  // namespace psphunt
