// Pseudoprimes of any size, on request.
#pragma once

#include "psphunt/tasks.hpp"
#include "tasks/caller.hpp"

namespace psphunt::tasks {

// Throws InputError if no construction is known, or if the length gives no number.
CraftResult craft(const CraftRequest& request, const Caller& caller);

}  // namespace psphunt::tasks
