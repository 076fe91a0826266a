#pragma once

#include "cli/audit/replay.hpp"
#include "store/reader.hpp"

namespace psphunt::cli {

struct AuditSettings {
  double fraction = 0.01;  // of the units, to replay
  u64 seed = 0;
  ComputeUnits compute;
  std::function<bool()> should_stop = [] { return false; };
};

struct SegmentAudit {
  u64 pivots = 0;
  ReplayTally replay;
};

struct Audit {
  Faults faults;
  u64 records = 0;                     // those checked
  std::vector<SegmentAudit> segments;  // one for each in the ledger
  bool stopped = false;
};

Audit audit_store(const StoreReader& store, const AuditSettings& settings);

}  // namespace psphunt::cli
