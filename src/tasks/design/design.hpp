// Finds further bases, or a hash and a table, that make the strong test right up to a bound.
#pragma once

#include <optional>

#include "hunt/table_hunt.hpp"
#include "psphunt/tasks.hpp"
#include "tasks/known/known.hpp"

namespace psphunt::tasks {

struct DesignedRoutine {
  Routine routine;
  hunt::DesignedHash hash;  // if there is a table
  Verdict verdict;
};

// The routine has been verified, and depends only on the request. Nothing if the caller's stop came first, or if there
// is no such routine. Throws InputError.
std::optional<DesignedRoutine> design(const DesignRequest& request, const Caller& caller, const Knowledge& knowledge);

}  // namespace psphunt::tasks
