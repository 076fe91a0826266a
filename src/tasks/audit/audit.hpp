// Whether a store can be trusted.
#pragma once

#include "store/reader.hpp"
#include "tasks/audit/checks.hpp"
#include "tasks/caller.hpp"

namespace psphunt::tasks {

AuditResult audit_store(const StoreReader& store, const AuditSettings& settings);

// The same, with the replay on the caller's team.
AuditResult audit(const AuditRequest& request, const Caller& caller);

}  // namespace psphunt::tasks
