#pragma once

#include <span>

#include "arith/power_kernel.hpp"

namespace psphunt::construct {

// How far past the last pick a MultiplePicker may write.
inline constexpr std::size_t kPickerSlack = 8;

// Writes (x + addend)/divisor for each x where that is whole, in order, and returns how many. The divisor is odd, and
// the sums are below 2^32.
using MultiplePicker = std::size_t (*)(std::span<const u32> numbers, u32 addend, u32 divisor, u32* quotients);

MultiplePicker multiple_picker_for(const PowerKernel& kernel);

}  // namespace psphunt::construct
