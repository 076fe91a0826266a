// What a store is, what its audit has shown, and what a search will cost.
#pragma once

#include <string>
#include <vector>

#include "model/ledger.hpp"
#include "psphunt/tasks.hpp"
#include "store/reader.hpp"

namespace psphunt {

std::string summary_text(const StoreReader& store);
std::string summary_json(const StoreReader& store);

// Who did the work of a store.

struct Effort {
  u64 units = 0;
  double core_seconds = 0;
};

// One for each of the ledger's contributors.
std::vector<Effort> efforts_of(const Ledger& ledger);
Effort total_effort(const Ledger& ledger);
u64 unit_count_of(const Ledger& ledger);

// Such as "2026-03-01T12:00:00Z".
std::string format_utc(i64 unix_time);

// The faults, or else what was checked and what was assumed.
std::string audit_text(const AuditResult& audit);

std::string plan_text(const SearchRequest& request, const Plan& plan);
std::string plan_json(const Plan& plan);

}  // namespace psphunt
