#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "criteria/conditions.hpp"
#include "criteria/names.hpp"
#include "model/claim.hpp"
#include "model/coverage.hpp"
#include "model/quantities.hpp"
#include "report/printable.hpp"
#include "report/provenance.hpp"
#include "report/summary.hpp"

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

}  // namespace

std::string summary_text(const StoreReader& store) {
  const Ledger& ledger = store.ledger();
  const Criterion& criterion = criterion_of(ledger);
  const bool complete = is_complete(ledger);
  std::string text = claim_of(ledger, store.count()) + "\n\n";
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

}  // namespace psphunt
