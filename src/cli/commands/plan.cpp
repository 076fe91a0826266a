#include "tasks/plan/plan.hpp"

#include <iostream>

#include "cli/commands.hpp"
#include "cli/parse/search_request.hpp"
#include "report/plan_text.hpp"

namespace psphunt::cli {
namespace {

ExitCode run_plan(const Arguments& arguments) {
  // A shard needs a store only to be run, and this one is never opened.
  Arguments with_store = arguments;
  with_store.add("--store", "unused");
  const auto [request, run] = read_search(with_store);
  const Plan plan = tasks::plan(request, caller_for(run));
  std::cout << (arguments.has("--json") ? plan_json(plan) : plan_text(request, plan));
  return ExitCode::done;
}

}  // namespace

Command plan_command() {
  std::vector<Option> options = search_options();
  reword(options, "--store", "Is accepted as in 'search', and not opened");
  reword(options, "--shard", "Estimate only the I-th of N equal shares");
  reword(options, "--time-limit", "Time samples for at most this long, such as 10s");
  options.push_back({"--json", "", "Print a JSON object"});
  return {"plan",
          "Estimate a search's core time and memory, and suggest Slurm resources",
          {"psphunt plan --bases primes:12 --to 318665857834031151167461", "psphunt plan config/psi14.toml --json"},
          options,
          run_plan};
}

}  // namespace psphunt::cli
