// The public tasks and routines, each as a call of a task with this process as its caller.
#include "psphunt/tasks.hpp"
#include "arith/big.hpp"
#include "model/wording.hpp"
#include "psphunt/search.hpp"
#include "request/claims.hpp"
#include "request/routine_file.hpp"
#include "tasks/audit/audit.hpp"
#include "tasks/caller.hpp"
#include "tasks/craft/craft.hpp"
#include "tasks/first/first.hpp"
#include "tasks/merge.hpp"
#include "tasks/plan/plan.hpp"
#include "tasks/search/search.hpp"
#include "tasks/verify/verify.hpp"

namespace psphunt {

bool search(const Criterion& criterion, Range range, const std::function<bool(const Pseudoprime&)>& found,
            unsigned threads) {
  bool wanted = true;
  const RunOptions options{.threads = threads, .should_stop = [&] { return !wanted; }};
  const auto on_find = [&](const Pseudoprime& record) { wanted = wanted && found(record); };
  return tasks::search({criterion, range}, tasks::LoneCaller(options).caller, on_find).result.finished && wanted;
}

SearchResult run_search(const SearchRequest& request, const RunOptions& options) {
  return tasks::search(request, tasks::LoneCaller(options).caller).result;
}

MergeResult merge(const MergeRequest& request, const RunOptions& options) {
  const tasks::MergeOutcome merged = tasks::merge(request, options.warning);
  return {merged.count, missing_work(merged.ledger)};
}

CraftResult craft(const CraftRequest& request, const RunOptions& options) {
  return tasks::craft(request, tasks::LoneCaller(options).caller);
}

Verdict verify(const SearchRequest& request, const RunOptions& options, const KnownResults& known) {
  const tasks::LoneCaller lone(options);
  return tasks::verify(request, lone.caller, request::open_known(known, lone.caller));
}

Verdict verify_routine(const RoutineRequest& request, const RunOptions& options, const KnownResults& known) {
  const tasks::LoneCaller lone(options);
  return tasks::verify_routine(request, lone.caller, request::open_known(known, lone.caller));
}

FirstFailure first_failure(const SearchRequest& request, const RunOptions& options, const KnownResults& known) {
  const tasks::LoneCaller lone(options);
  return tasks::first_failure(request, lone.caller, request::open_known(known, lone.caller));
}

FirstFailure first_pseudoprime(const SearchRequest& request, const RunOptions& options, const KnownResults& known) {
  const tasks::LoneCaller lone(options);
  return tasks::first_pseudoprime(request, lone.caller, request::open_known(known, lone.caller));
}

std::optional<Design> design(const DesignRequest& request, const RunOptions& options, const KnownResults& known) {
  return request::make_design(request, known, tasks::LoneCaller(options).caller);
}

Routine read_routine(const std::filesystem::path& file) {
  return request::read_routine_file(file, {}, tasks::LoneCaller(RunOptions{}).caller);
}

std::optional<bool> calls_prime(const Routine& routine, u128 n) {
  return answer_of(checked(routine), to_big(n)).calls_prime;
}

Plan plan(const SearchRequest& request, const RunOptions& options) {
  return tasks::plan(request, tasks::LoneCaller(options).caller);
}

AuditResult audit(const AuditRequest& request, const RunOptions& options) {
  return tasks::audit(request, tasks::LoneCaller(options).caller);
}

}  // namespace psphunt
