// `search`, which lists its finds or keeps them in a store; `plan`, which tells its cost; and `craft`, which builds
// some where no search goes.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

#include "cli/commands.hpp"
#include "model/wording.hpp"
#include "report/summaries.hpp"
#include "store/reader.hpp"
#include "store/record_sorter.hpp"
#include "tasks/craft/craft.hpp"
#include "tasks/plan/plan.hpp"
#include "tasks/search/search.hpp"

namespace psphunt::cli {
namespace {

// The signals are caught while it works, and not while the finds are printed.
tasks::SearchOutcome search_until_stopped(const SearchRequest& request, const RunSettings& run,
                                          const tasks::OnFind& on_find = {}) {
  const cluster::StopSignalScope signals;
  const tasks::Caller caller = caller_for(run);
  tasks::SearchOutcome outcome = tasks::search(request, caller, on_find);
  if (!outcome.result.finished) report_stop(request.store, caller);
  return outcome;
}

ExitCode list_pseudoprimes(const SearchRequest& request, const RunSettings& run, ListStyle style) {
  const bool shows_factors = style.format == ListFormat::csv || style.format == ListFormat::json;
  RecordSorter finds;
  const auto keep = [&](const Pseudoprime& find) { finds.add(shows_factors ? find : Pseudoprime{find.n, {}}); };
  const SearchResult result = search_until_stopped(request, run, keep).result;
  if (result.rests_on_baillie_psw) notice(kUnprovedRule);

  Listing listing = listing_of(request.criterion, request.range);
  if (!result.finished) listing.shortfalls.emplace_back("the search was stopped before its end");
  write_records(std::cout, listing, finds.sorted(), style);
  return result.finished ? ExitCode::done : ExitCode::incomplete;
}

std::vector<std::string> summary_of_search(const SearchRequest& request, const tasks::SearchOutcome& outcome) {
  std::vector<std::string> lines = {statement_of(outcome.ledger, outcome.stored_count)};

  if (outcome.result.finished && request.shard.count > 1 && !is_complete(outcome.ledger)) {
    lines.push_back(fmt::format("Shard {}/{} is finished; 'psphunt merge' joins it to the others.", request.shard.index,
                                request.shard.count));
  }
  lines.push_back("Store: " + request.store.value_or("").string());
  return lines;
}

// With a style, the result is the list, as `query` gives it. Without one, it is the summary.
ExitCode search_into_store(const SearchRequest& request, const RunSettings& run, std::optional<ListStyle> style) {
  const tasks::SearchOutcome outcome = search_until_stopped(request, run);
  const std::vector<std::string> summary = summary_of_search(request, outcome);
  if (style) {
    for (const std::string& line : summary) notice(line);
    Listing listing = listing_of(request.criterion, request.range);
    if (const std::vector<Range> gaps = gaps_in(outcome.ledger, listing.range); !gaps.empty()) {
      listing.shortfalls.emplace_back("the store is unfinished");
      listing.whole_below = gaps.front().from;
    }
    write_records(std::cout, listing, StoreReader(request.store.value()).records(listing.range), *style);
  } else {
    std::cout << fmt::format("{}\n", fmt::join(summary, "\n"));
  }
  // The summary of a finished shard is whole, but its list is not.
  return (style ? outcome.result.complete : outcome.result.finished) ? ExitCode::done : ExitCode::incomplete;
}

// The signals are caught while it works, and not while the numbers are printed.
CraftResult craft_until_stopped(const CraftRequest& request, const RunSettings& run) {
  const cluster::StopSignalScope signals;
  const tasks::Caller caller = caller_for(run);
  CraftResult result = tasks::craft(request, caller);
  if (result.numbers.size() < request.count) {
    notice(fmt::format("{}found {} of {}", result.stopped ? caller.why_stopped() + ": " : "", result.numbers.size(),
                       count_of(request.count, "number")));
  }
  return result;
}

}  // namespace

ExitCode run_craft(const Settings& flags) {
  const CraftRequest request = read_craft(flags);
  const ListFormat format = flags[option::kCraftedFormat].value_or(ListFormat::plain);
  const RunSettings run = read_run(flags, kUsualTimeForLuck);
  const CraftResult result = craft_until_stopped(request, run);
  write_crafted(std::cout, request, result, format);
  if (result.numbers.size() == request.count) return ExitCode::done;
  return result.stopped && !run.is_overdue() ? ExitCode::incomplete : ExitCode::negative;
}

ExitCode run_search(const Settings& flags) {
  const Settings settings = with_job_file(flags, place::kSearch);
  const SearchRequest request = read_search(settings);
  const RunSettings run = read_run(settings);
  const ListStyle style = read_list_style(settings);
  if (request.keep == Keep::counts)
    settings.refuse("lists the numbers, which --keep counts does not keep", option::kFormat);
  if (!request.store) return list_pseudoprimes(request, run, style);
  return search_into_store(request, run, settings.has(option::kFormat) ? std::optional(style) : std::nullopt);
}

ExitCode run_plan(const Settings& flags) {
  const Settings settings = with_job_file(flags, place::kPlan);
  const SearchRequest request = read_search(settings);
  const Plan plan = tasks::plan(request, caller_for(read_run(settings)));
  std::cout << (flags.has(option::kJson) ? plan_json(plan) : plan_text(request, plan));
  return ExitCode::done;
}

}  // namespace psphunt::cli
