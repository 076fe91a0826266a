#pragma once

#include <string>

#include "cli/audit/audit.hpp"

namespace psphunt::cli {

ExitCode exit_code_of(const Audit& audit, const Ledger& ledger);

// The faults, or else what was checked and what was assumed.
std::string audit_text(const Audit& audit, const StoreReader& store, u64 seed);

}  // namespace psphunt::cli
