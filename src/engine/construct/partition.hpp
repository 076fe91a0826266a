#pragma once

#include <vector>

#include "engine/construct/context.hpp"

namespace psphunt::construct {

struct PricedUnit {
  Unit unit;
  double seconds;
};

// Cuts the pivots from 1 to √B into units of about equal cost, and shares out a pivot that costs more than a unit.
// The cut follows from the job alone.
std::vector<PricedUnit> partition_pivots(const Context& context);

}  // namespace psphunt::construct
