#include "cli/routine/settle_claim.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "criteria/names.hpp"
#include "report/routine/routine_text.hpp"
#include "report/verdict_text.hpp"
#include "tasks/verify/verify.hpp"

namespace psphunt::cli {
namespace {

SettledClaim settled(const SearchRequest& request, const tasks::Caller& caller, const tasks::Knowledge& knowledge) {
  // No routine tries so many scattered bases on each n.
  constexpr std::ptrdiff_t kMostScatteredBases = 30;
  if (std::ranges::count(format_bases(request.criterion.bases), ',') >= kMostScatteredBases) {
    caller.warn(fmt::format(
        "warning: this claim tries all {} bases on every n; if they are a hashed table, of which each n meets one "
        "row, give it as 'hash' and 'table' in a routine file",
        request.criterion.bases.size()));
  }
  const Verdict verdict = tasks::verify(request, caller, knowledge);
  return {as_routine(request, verdict), verdict_text(request, verdict)};
}

SettledClaim settled(const RoutineRequest& request, const tasks::Caller& caller, const tasks::Knowledge& knowledge) {
  const JudgedRoutine judged{"", request.routine, tasks::verify_routine(request, caller, knowledge)};
  return {judged, routine_verdict_text(judged)};
}

}  // namespace

SettledClaim settle_claim(const TypedClaim& claim, const tasks::Caller& caller, tasks::Knowledge knowledge) {
  for (const std::string& path : claim.known_stores) knowledge.given.push_back(tasks::known_store(path));
  SettledClaim outcome =
      std::visit([&](const auto& request) { return settled(request, caller, knowledge); }, claim.request);
  JudgedRoutine& judged = outcome.judged;
  judged.file = claim.file;
  if (!claim.vectors) return outcome;
  try {
    claim.vectors->write(
        vectors_csv(tasks::test_vectors(judged.routine, judged.verdict.counterexamples, caller, knowledge)));
  } catch (const StoppedEarly& stop) {
    caller.warn(std::string(stop.what()) + ", so none were written");
    outcome.lacks_vectors = true;
  }
  return outcome;
}

}  // namespace psphunt::cli
