// The texts of `info`, `audit` and `plan`.
#include "report/summaries.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <map>
#include <set>

#include "criteria/conditions.hpp"
#include "criteria/names.hpp"
#include "model/ledger.hpp"
#include "model/wording.hpp"
#include "report/text.hpp"

namespace psphunt {
namespace {

using SummaryLines = std::vector<std::string>;

std::string summary_entry(std::string_view label, const SummaryLines& lines) {
  std::string text;
  for (const std::string& line : lines) text += fmt::format("{:<13}{}\n", text.empty() ? label : "", printable(line));
  return text;
}

SummaryLines segment_lines(const Ledger& ledger) {
  SummaryLines lines;
  for (const Segment& segment : ledger.segments) {
    const Job& job = segment.job;
    lines.push_back(fmt::format("{}: {} of {} units, {} engine, algorithm {}{}{}", describe(job.range),
                                segment.finished.size(), segment.unit_count, name_of(job.engine),
                                segment.algorithm_version, job.tuning.empty() ? "" : ", tuning " + job.tuning,
                                job.prime_rule == PrimeRule::proof ? "" : ", primes told by Baillie-PSW (unproved)"));
  }
  return lines;
}

// A line for each build and kernel, since a run may have thousands of ranks.
SummaryLines contributor_lines(const Ledger& ledger) {
  constexpr std::size_t kMostHosts = 6;
  std::map<std::string, std::set<std::string>> hosts_by_build;
  for (const Contributor& who : ledger.contributors) {
    hosts_by_build[fmt::format("psphunt {} (commit {}), kernel {}", who.version, who.commit, who.kernel)].insert(
        who.host);
  }
  SummaryLines lines;
  for (const auto& [build, hosts] : hosts_by_build) {
    lines.push_back(hosts.size() <= kMostHosts
                        ? fmt::format("{}, on {}", build, fmt::join(hosts, ", "))
                        : fmt::format("{}, on {} and {} other hosts", build, *hosts.begin(), hosts.size() - 1));
  }
  return lines;
}

std::string titled_list(std::string_view title, const std::vector<std::string>& items) {
  std::string text = items.empty() ? "" : fmt::format("{}:\n", title);
  for (const std::string& item : items) text += fmt::format("  - {}\n", item);
  return text;
}

std::vector<std::string> checked_items(const AuditResult& audit) {
  std::vector<std::string> items = {
      "The file is as psphunt saved it.",
      audit.complete ? fmt::format("The ledger's units, {} in all, cover the range exactly.", audit.units)
                     : fmt::format("The finished units, {} in all, are in their places.", audit.units)};
  if (audit.pivots > 0) items.push_back(fmt::format("They saw {} pivots, as many as primecount finds.", audit.pivots));
  const bool has_records = audit.keep == Keep::records;
  items.push_back(has_records ? fmt::format("Records tested and multiplied out with GMP, and their factors proved: {}.",
                                            audit.records)
                              : "The store keeps only counts, and their total fits what the units reported.");
  const auto add_replay = [&](u64 count, std::string_view finding) {
    if (count == 0) return;
    items.push_back(fmt::format("Units replayed on the portable kernel: {} of {} (--seed {}). {}", count, audit.units,
                                audit.seed, finding));
  };
  add_replay(audit.replayed_in_full, "Their pivots, orders, work digests and finds agree.");
  add_replay(audit.replayed_on_other_routes,
             has_records ? "Their pivots, orders and finds agree." : "Their pivots and orders agree.");
  if (audit.recounted) items.emplace_back("Every count agrees with the replay.");
  return items;
}

std::vector<std::string> assumed_items(const AuditResult& audit) {
  std::vector<std::string> items;
  if (const u64 rest = audit.units - audit.replayed_in_full - audit.replayed_on_other_routes; rest > 0) {
    items.push_back(fmt::format("The units not replayed, {} in all, were computed without fault.", rest));
  }
  if (audit.keep == Keep::counts && !audit.recounted) {
    items.emplace_back(
        "The finds were rightly counted by size, test and factors; only a replay of all units shows that.");
  }
  if (audit.has_other_routes) {
    items.emplace_back(
        "The work digests are right: another version of the algorithm made them, and this build cannot take its "
        "routes.");
  }
  items.emplace_back("The method is right, and so is this program, since a replay runs the same code.");
  for (const std::string& theorem : audit.theorems) items.push_back(theorem);
  return items;
}

}  // namespace

std::vector<Effort> efforts_of(const Ledger& ledger) {
  std::vector<Effort> efforts(ledger.contributors.size());
  for (const Segment& segment : ledger.segments) {
    for (const LedgerEntry& entry : segment.finished) {
      efforts[entry.contributor].units += 1;
      efforts[entry.contributor].core_seconds += entry.core_seconds;
    }
  }
  return efforts;
}

Effort total_effort(const Ledger& ledger) {
  Effort total;
  for (const Effort& effort : efforts_of(ledger)) {
    total.units += effort.units;
    total.core_seconds += effort.core_seconds;
  }
  return total;
}

u64 unit_count_of(const Ledger& ledger) {
  u64 count = 0;
  for (const Segment& segment : ledger.segments) count += segment.unit_count;
  return count;
}

std::string format_utc(i64 unix_time) {
  const std::time_t time = unix_time;
  std::tm parts{};
  if (gmtime_r(&time, &parts) == nullptr) return "unknown";
  std::array<char, 64> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", &parts)};
}

std::string summary_text(const StoreReader& store) {
  const Ledger& ledger = store.ledger();
  const Criterion& criterion = criterion_of(ledger);
  const bool complete = is_complete(ledger);
  std::string text = statement_of(ledger, store.count()) + "\n\n";
  const auto add = [&](std::string_view label, const std::string& line) { text += summary_entry(label, {line}); };

  if (!ledger.title.empty()) add("title", ledger.title);
  add("test", test_name_of(criterion));
  if (!criterion.bases.empty()) add("bases", format_bases(criterion.bases));
  if (const auto& table = criterion.table)
    add("table", fmt::format("{} rows, by the hash {}", table->rows().size(), table->hash()));
  if (has_bases(criterion.test)) add("zero base", std::string(name_of(criterion.zero_base)));
  if (criterion.lucas) add("lucas", describe(criterion.lucas->parameters));
  if (criterion.trial_limit > 0) add("trial limit", std::to_string(criterion.trial_limit));
  if (limits_factors(criterion)) add("factors", factor_range_of(criterion));
  add("range", describe(range_of(ledger)));
  add("complete", complete ? "yes" : "NO");
  if (!complete) text += summary_entry("missing", missing_work(ledger));
  add("count", std::to_string(store.count()));
  if (!store.keeps_records()) add("keeps", "only counts, and not the numbers themselves");
  text += summary_entry("searched", segment_lines(ledger));
  const SummaryLines theorems = theorems_of(ledger);
  text += summary_entry("rests on", theorems.empty() ? SummaryLines{"no outside theorem"} : theorems);
  text += summary_entry("computed by", contributor_lines(ledger));
  if (!ledger.contributors.empty()) {
    add("started", format_utc(std::ranges::min(ledger.contributors, {}, &Contributor::started).started));
  }
  add("core time", format_duration(total_effort(ledger).core_seconds));
  add("format", std::to_string(store.format_version()));
  return text;
}

std::string audit_text(const AuditResult& audit) {
  const std::string missing = titled_list("Missing", audit.missing);
  if (const u64 count = audit.fault_count; count > 0) {
    return titled_list(count > audit.faults.size() ? "The first faults" : "Faults", audit.faults) + missing +
           fmt::format("The audit failed, with {} fault{} (--seed {}): the store cannot be trusted.\n", count,
                       count == 1 ? "" : "s", audit.seed);
  }
  const char* verdict = audit.stopped     ? "The audit was stopped before its end, with no fault so far."
                        : !audit.complete ? "The work so far shows no fault, but the store is incomplete."
                                          : "The audit passed.";
  return audit.claim + "\n" + missing + titled_list("Checked", checked_items(audit)) +
         titled_list("Assumed", assumed_items(audit)) + verdict + "\n";
}

std::string plan_text(const SearchRequest& request, const Plan& plan) {
  std::string text;
  const auto add = [&](std::string_view label, std::string_view line) {
    text += fmt::format("{:<12}{}\n", label, line);
  };
  const auto& [index, count] = request.shard;
  add("Search:", fmt::format("{}, from {}{}", describe(request.criterion), describe(request.range),
                             count > 1 ? fmt::format(", shard {}/{}", index, count) : ""));
  add("Engine:", fmt::format("{}, on the {} kernel; work units: {}", name_of(plan.engine), plan.kernel, plan.units));
  add("Core time:", fmt::format("about {}, {}", format_duration(plan.core_seconds),
                                plan.samples == 0 ? "by the cost model alone"
                                                  : fmt::format("from {} of timed samples on this CPU",
                                                                format_duration(plan.sampled_seconds))));
  add("Wall time:", fmt::format("about {} on {} thread{}", format_duration(plan.wall_seconds), plan.threads,
                                plan.threads == 1 ? "" : "s"));
  add("Memory:", fmt::format("about {} a process, besides the finds", format_bytes(plan.memory_bytes)));
  add("", fmt::format("about {} on rank 0, which keeps the store", format_bytes(plan.rank_0_memory_bytes)));
  add("Finds:", plan.finds == 0 ? "none in the samples" : fmt::format("about {:.0f}, by the samples", plan.finds));
  add("Store:", "about " + format_bytes(plan.store_bytes));
  add("Slurm:", fmt::format("sbatch {} jobs/search.sbatch JOB.toml", plan.slurm.flags()));
  if (plan.slurm.runs > 1) add("", fmt::format("It would need about {:.3g} such runs.", plan.slurm.runs));
  return text;
}

}  // namespace psphunt
