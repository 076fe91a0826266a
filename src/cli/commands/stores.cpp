// The commands on whole stores: `info`, `audit`, `merge` and `report`.
#include <iostream>

#include "cli/commands.hpp"
#include "model/wording.hpp"
#include "report/html/pages.hpp"
#include "report/output_file.hpp"
#include "report/summaries.hpp"
#include "store/reader.hpp"
#include "tasks/audit/audit.hpp"
#include "tasks/merge.hpp"

namespace psphunt::cli {

ExitCode run_info(const Settings& flags) {
  const StoreReader store(flags[option::kStoreToRead].value());
  std::cout << (flags.has(option::kJson) ? summary_json(store) : summary_text(store));
  return ExitCode::done;
}

ExitCode run_audit(const Settings& flags) {
  const cluster::StopSignalScope signals;
  const AuditRequest request = read_audit(flags);
  const AuditResult result = tasks::audit(request, caller_for(read_run(flags)));
  std::cout << audit_text(result);
  if (result.fault_count > 0) return ExitCode::negative;
  return result.passed() ? ExitCode::done : ExitCode::incomplete;
}

ExitCode run_merge(const Settings& flags) {
  const MergeRequest request = read_merge(flags);
  const tasks::MergeOutcome merged = tasks::merge(request, caller_for_reading({}).warn);
  std::cout << statement_of(merged.ledger, merged.count) << '\n';
  if (is_complete(merged.ledger)) return ExitCode::done;
  for (const std::string& gap : missing_work(merged.ledger)) notice("gap: " + gap);
  notice(request.target.string() + " is saved but incomplete; merge the rest into it, or let 'psphunt search" +
         (merged.ledger.keep == Keep::counts ? " --keep counts" : "") + "' finish it");
  return ExitCode::incomplete;
}

ExitCode run_report(const Settings& flags) {
  const OutputFile output(flags[option::kOutput].value());
  const StoreReader store(flags[option::kStoreToRead].value());
  output.write(html::store_page(store));
  if (!is_complete(store.ledger())) notice("the store is incomplete, and the page says so");
  return ExitCode::done;
}

}  // namespace psphunt::cli
