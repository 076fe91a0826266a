#pragma once

#include <array>

#include "psphunt/types.hpp"

namespace psphunt {

inline constexpr std::array<Test, 4> kTestsWithBases = {Test::fermat, Test::euler, Test::euler_jacobi, Test::strong};

}  // namespace psphunt
