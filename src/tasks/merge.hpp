// Joining stores of one question.
#pragma once

#include <functional>

#include "model/ledger.hpp"

namespace psphunt::tasks {

struct MergeOutcome {
  Ledger ledger;
  u64 count = 0;  // of the finds
};

// Throws InputError if the stores do not belong together. `warn` may be empty.
MergeOutcome merge(const MergeRequest& request, const std::function<void(std::string_view)>& warn);

}  // namespace psphunt::tasks
