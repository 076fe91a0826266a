#include "report/routine/routine_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "arith/lists.hpp"
#include "criteria/base_table.hpp"
#include "criteria/names.hpp"
#include "model/claim.hpp"
#include "model/quantities.hpp"
#include "report/verdict_text.hpp"

namespace psphunt {
namespace {

std::string count_of(u64 count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string routine_claim(const Routine& routine) {
  const u64 limit = routine.rungs.front().criterion.trial_limit;
  std::vector<std::string> divisors;
  if (limit > 2) divisors.push_back(fmt::format("up to {}", limit));
  if (!routine.further_trial_primes.empty())
    divisors.push_back(fmt::format("by {}", fmt::join(routine.further_trial_primes, ", ")));
  Range range = routine.range();
  for (const Range more : routine.uncovered) range = {std::min(range.from, more.from), std::max(range.to, more.to)};
  return fmt::format("{}the routine is right for every odd {}n < {}.",
                     divisors.empty() ? "" : fmt::format("with trial division {}, ", fmt::join(divisors, " and ")),
                     range.from > 3 ? fmt::format("n with {} <= ", range.from) : "", strict_bound(range));
}

std::string rung_in_words(const Rung& rung) {
  std::string words = fmt::format("{} <= n < {}, ", rung.range.from, strict_bound(rung.range));
  words +=
      rung.has_test() ? test_name_of(rung.criterion) + parameters_in_words(rung.criterion) : "trial division alone";
  if (!rung.exceptions.empty()) words += ", " + count_of(rung.exceptions.size(), "exception");
  if (!rung.shapes.empty()) words += ", " + count_of(rung.shapes.size(), "shape");
  return words;
}

std::string_view way_of(EngineKind engine, const Criterion& criterion) {
  if (engine == EngineKind::rows) return "a search for each row of the table";
  if (engine == EngineKind::sieve && !without_table(criterion)) return "sieving, with a base for each number";
  if (criterion.table) return "filtering a search without the table";
  if (engine == EngineKind::prefix) return "a search with the prefix engine";
  return engine == EngineKind::sieve ? "a search with the sieve engine" : "a search with the construct engine";
}

std::string outcome_in_words(const Rung& rung, const RungVerdict& verdict) {
  const std::string wrong = verdict.count > 0 ? "WRONG for " + count_of(verdict.count, "number") : "";
  const std::string unsettled = wrong.empty() ? "UNSETTLED" : wrong + " so far, and not wholly checked";
  switch (verdict.obstacle) {
    case RungVerdict::Obstacle::stopped:
      return unsettled + ", as the run was stopped";
    case RungVerdict::Obstacle::out_of_reach:
      return fmt::format("{}, as its search would take about {} of core time (see --reach and --known)", unsettled,
                         format_duration(verdict.core_seconds.value()));
    case RungVerdict::Obstacle::hash_may_leave_table:
      return fmt::format("{}, as the hash may leave the table (a last step % {} would keep it in)", unsettled,
                         rung.criterion.table->rows().size());
    case RungVerdict::Obstacle::none:
      break;
  }
  std::vector<std::string> ways;
  for (const std::string& name : verdict.search.known) ways.push_back("filtering " + name);
  for (const EngineKind engine : verdict.search.engines) ways.emplace_back(way_of(engine, rung.criterion));
  if (ways.empty()) ways.emplace_back("listing the composites");
  return fmt::format("{}, by {}", wrong.empty() ? "right" : wrong, fmt::join(ways, " and "));
}

std::string routine_finding(const Routine& routine, const RoutineVerdict& verdict) {
  const auto unsettled = std::ranges::count_if(
      verdict.rungs, [](const RungVerdict& rung) { return rung.obstacle != RungVerdict::Obstacle::none; });
  if (verdict.count > 0) {
    return fmt::format(
        "The claim fails, with {}{}.", count_of(verdict.count, "counterexample"),
        unsettled > 0 || !routine.uncovered.empty() ? " so far: the check is incomplete, and there may be more" : "");
  }
  if (!routine.uncovered.empty()) return "None: the routine does not cover the whole range.";
  if (unsettled == 0)
    return rests_on_a_list(verdict) ? std::string(kHoldsIfListIsComplete) : "The claim holds: every rung is right.";
  return fmt::format("None yet: the check is incomplete, with {} unsettled.", count_of(unsettled, "rung"));
}

std::string fault_in_words(const Routine& routine, const Counterexample& wrong) {
  if (!wrong.is_prime()) return in_words(wrong);
  const Rung& rung =
      *std::ranges::find_if(routine.rungs, [&](const Rung& each) { return each.range.contains(wrong.n); });
  if (std::ranges::binary_search(rung.exceptions, wrong.n))
    return fmt::format("{} is prime, but is listed as an exception", wrong.n);
  return in_words(wrong) +
         (rung.criterion.lucas && rung.criterion.lucas->parameters.rule == LucasRule::fixed ? ", or Q*D" : "");
}

}  // namespace

std::string routine_verdict_text(const JudgedRoutine& judged) {
  const auto& [file, routine, verdict] = judged;
  std::string text = routine.title.empty() ? "" : labelled_line("Routine:", routine.title);
  text += labelled_line("Claim:", routine_claim(routine));
  std::vector<std::string> premises;
  for (std::size_t i = 0; i < routine.rungs.size(); ++i) {
    std::string notes;
    for (const std::string& theorem : verdict.rungs[i].search.theorems) {
      add_new(premises, {theorem});
      notes += fmt::format(" [{}]", std::ranges::find(premises, theorem) - premises.begin() + 1);
    }
    text +=
        labelled_line(fmt::format("Rung {}:", i + 1), fmt::format("{}: {}{}", rung_in_words(routine.rungs[i]),
                                                                  outcome_in_words(routine.rungs[i], verdict.rungs[i]),
                                                                  notes.empty() ? "" : "; relies on" + notes));
  }
  for (const Range range : routine.uncovered) {
    text += labelled_line("No rung:", fmt::format("{} <= n < {}: UNSETTLED, as the routine says nothing of these",
                                                  range.from, strict_bound(range)));
  }
  text += labelled_line("Verdict:", routine_finding(routine, verdict));
  for (const Counterexample& wrong : verdict.counterexamples) text += labelled_line("", fault_in_words(routine, wrong));
  if (const u64 more = verdict.count - verdict.counterexamples.size(); more > 0)
    text += labelled_line("", fmt::format("and {} more", more));
  if (premises.empty()) text += labelled_line("Relies on:", "No outside theorem.");
  for (std::size_t i = 0; i < premises.size(); ++i)
    text += labelled_line(i == 0 ? "Relies on:" : "", fmt::format("[{}] {}", i + 1, premises[i]));
  return text;
}

// The reasons are our own words, with no comma or quote in them.
std::string vectors_csv(const std::vector<TestVector>& vectors) {
  std::string text = fmt::format("{}\n", kVectorsHeader);
  for (const auto& [n, is_prime, why] : vectors) text += fmt::format("{},{:d},{}\n", n, is_prime, why);
  return text;
}

}  // namespace psphunt
