#include "cli/audit/audit_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/claim.hpp"
#include "store/coverage.hpp"

namespace psphunt::cli {
namespace {

std::string titled_list(std::string_view title, const std::vector<std::string>& items) {
  std::string text = items.empty() ? "" : fmt::format("{}:\n", title);
  for (const std::string& item : items) text += fmt::format("  - {}\n", item);
  return text;
}

struct AuditTotals {
  u64 units = 0;
  u64 pivots = 0;
  u64 replayed_in_full = 0;
  u64 replayed_on_other_routes = 0;

  AuditTotals(const Audit& audit, const Ledger& ledger) {
    for (const Segment& segment : ledger.segments) units += segment.finished.size();
    for (const auto& [segment_pivots, replay] : audit.segments) {
      pivots += segment_pivots;
      (replay.same_routes ? replayed_in_full : replayed_on_other_routes) += replay.replayed;
    }
  }
};

std::vector<std::string> checked_items(const Audit& audit, const Ledger& ledger, u64 seed) {
  const AuditTotals totals(audit, ledger);
  std::vector<std::string> items = {
      "The file is as psphunt saved it.",
      is_complete(ledger) ? fmt::format("The ledger's units, {} in all, cover the range exactly.", totals.units)
                          : fmt::format("The finished units, {} in all, are in their places.", totals.units)};
  if (totals.pivots > 0)
    items.push_back(fmt::format("They saw {} pivots, as many as primecount finds.", totals.pivots));
  items.push_back(
      fmt::format("Records tested and multiplied out with GMP, and their factors proved: {}.", audit.records));
  const auto add_replay = [&](u64 count, std::string_view finding) {
    if (count == 0) return;
    items.push_back(fmt::format("Units replayed on the portable kernel: {} of {} (--seed {}). {}", count, totals.units,
                                seed, finding));
  };
  add_replay(totals.replayed_in_full, "Their pivots, orders, work digests and finds agree.");
  add_replay(totals.replayed_on_other_routes, "Their pivots, orders and finds agree.");
  return items;
}

std::vector<std::string> assumed_items(const Audit& audit, const Ledger& ledger) {
  const AuditTotals totals(audit, ledger);
  std::vector<std::string> items;
  if (const u64 rest = totals.units - totals.replayed_in_full - totals.replayed_on_other_routes; rest > 0) {
    items.push_back(fmt::format("The units not replayed, {} in all, were computed without fault.", rest));
  }
  if (std::ranges::any_of(audit.segments, [](const SegmentAudit& segment) { return !segment.replay.same_routes; })) {
    items.emplace_back(
        "The work digests are right: another version of the algorithm made them, and this build cannot take its "
        "routes.");
  }
  items.emplace_back("The method is right, and so is this program, since a replay runs the same code.");
  for (const std::string& theorem : theorems_of(ledger)) items.push_back(theorem);
  return items;
}

}  // namespace

ExitCode exit_code_of(const Audit& audit, const Ledger& ledger) {
  if (audit.faults.count > 0) return ExitCode::negative;
  return audit.stopped || !is_complete(ledger) ? ExitCode::incomplete : ExitCode::done;
}

std::string audit_text(const Audit& audit, const StoreReader& store, u64 seed) {
  const Ledger& ledger = store.ledger();
  const std::string missing = titled_list("Missing", missing_work(ledger));
  if (const auto& [count, first] = audit.faults; count > 0) {
    return titled_list(count > first.size() ? "The first faults" : "Faults", first) + missing +
           fmt::format("The audit failed, with {} fault{} (--seed {}): the store cannot be trusted.\n", count,
                       count == 1 ? "" : "s", seed);
  }
  const char* verdict = audit.stopped          ? "The audit was stopped before its end, with no fault so far."
                        : !is_complete(ledger) ? "The work so far shows no fault, but the store is incomplete."
                                               : "The audit passed.";
  return claim_of(ledger, store.count()) + "\n" + missing + titled_list("Checked", checked_items(audit, ledger, seed)) +
         titled_list("Assumed", assumed_items(audit, ledger)) + verdict + "\n";
}

}  // namespace psphunt::cli
