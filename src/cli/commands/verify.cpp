// The commands that judge an is_prime routine: `verify`, `first` and `design`.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iostream>

#include "cli/commands.hpp"
#include "model/wording.hpp"
#include "request/claims.hpp"
#include "tasks/first/first.hpp"

namespace psphunt::cli {
namespace {

struct Verdicts {
  std::vector<JudgedRoutine> routines;
  std::string text;
  bool lacks_vectors = false;
};

void report_if_stopped(const Claim& claim, const Verdict& verdict, const tasks::Caller& caller) {
  if (std::ranges::count(verdict.rungs, RungVerdict::Obstacle::stopped, &RungVerdict::obstacle) == 0) return;
  const auto* routine = std::get_if<RoutineRequest>(&claim.request);
  report_stop(routine != nullptr ? routine->store_folder : std::get<SearchRequest>(claim.request).store, caller);
}

// The signals are caught while it works, and not while the verdicts are printed.
Verdicts settle_claims(const Settings& flags) {
  const cluster::StopSignalScope signals;
  const std::vector<Claim> claims = read_claims(flags, caller_for_reading(read_run(flags)));
  const tasks::Knowledge knowledge = open_known(read_known(flags), caller_for_reading(claims.front().run));

  Verdicts verdicts;
  for (const Claim& claim : claims) {
    const tasks::Caller caller = caller_for(claim.run);
    SettledClaim outcome = settle(claim, caller, knowledge);
    report_if_stopped(claim, outcome.judged.verdict, caller);
    if (claims.size() > 1) verdicts.text += (verdicts.text.empty() ? "" : "\n") + labelled_line("File:", claim.file);
    verdicts.text += outcome.text;
    verdicts.routines.push_back(std::move(outcome.judged));
    verdicts.lacks_vectors |= outcome.lacks_vectors;
  }
  return verdicts;
}

constexpr std::string_view kUnprovedAnswer = "the answer may rest on Baillie-PSW, which is unproved";
constexpr std::string_view kRestsOnAList =
    "the answer holds if the known list is complete, which psphunt has not checked";

// `kind` is what was sought.
ExitCode print_first(const FirstFailure& first, std::string_view kind, const SearchRequest& request,
                     const tasks::Caller& caller) {
  const Range cleared{request.range.from, first.right_below - 1};
  const std::string none_so_far = fmt::format("there is no {} from {}", kind, describe(cleared));
  if (request.prime_rule == PrimeRule::baillie_psw) notice(kUnprovedAnswer);
  if (!first.known.empty()) notice(fmt::format("this relies on {}", fmt::join(first.known, " and ")));
  if (first.rests_on_a_list) notice(kRestsOnAList);
  if (!first.finished) {
    report_stop(request.store, caller);
    if (cleared.from <= cleared.to) notice(none_so_far);
    if (first.found) notice(fmt::format("{} is a {}, maybe not the least", first.found->n, kind));
    return ExitCode::incomplete;
  }
  if (!first.zero_base_cases.empty()) notice(in_words(first.zero_base_cases));
  if (!first.found) {
    notice(none_so_far);
    return ExitCode::negative;
  }
  notice(in_words(*first.found));
  // Any other answer is the least pseudoprime too.
  if (std::ranges::any_of(request.criterion.bases, [n = first.found->n](u64 base) { return base % n == 0; })) {
    notice(
        fmt::format("{} divides a base, so it is no pseudoprime; --pseudoprime gives the least one, as the OEIS does",
                    first.found->n));
  }
  std::cout << to_string(first.found->n) << '\n';
  return ExitCode::done;
}

ExitCode print_first_of_each_base(const tasks::FirstOfEachBase& result, const SearchRequest& request,
                                  const tasks::Caller& caller) {
  std::vector<u64> without_answer;
  for (const auto& [base, found] : result.answers) {
    if (found) {
      std::cout << fmt::format("{} {}\n", base, found->n);
    } else {
      without_answer.push_back(base);
    }
  }
  if (result.rests_on_baillie_psw) notice(kUnprovedAnswer);
  if (result.rests_on_a_list) notice(kRestsOnAList);
  if (!without_answer.empty()) {
    notice(fmt::format("the range from {} has no pseudoprime to {}", describe(request.range),
                       bases_in_words(without_answer)));
  }
  if (!result.finished) {
    notice(fmt::format("{}: the list is incomplete from base {} on", caller.why_stopped(),
                       request.criterion.bases.at(result.answers.size())));
    return ExitCode::incomplete;
  }
  return without_answer.empty() ? ExitCode::done : ExitCode::negative;
}

}  // namespace

ExitCode run_verify(const Settings& flags) {
  const Verdicts verdicts = settle_claims(flags);
  std::cout << (flags.has(option::kJson) ? verdicts_json(verdicts.routines) : verdicts.text);
  const Verdict joint = joint_verdict(verdicts.routines);
  if (joint.count > 0) return ExitCode::negative;
  return joint.holds.has_value() && !verdicts.lacks_vectors ? ExitCode::done : ExitCode::incomplete;
}

ExitCode run_first(const Settings& flags) {
  const cluster::StopSignalScope signals;
  const Settings settings = with_job_file(flags, place::kFirst);
  const SearchRequest request = read_plain_claim(settings, kMaxU128);
  const tasks::Caller caller = caller_for(read_run(settings));
  const tasks::Knowledge knowledge = open_known(read_known(settings), caller);
  if (settings.has(option::kEachBase)) {
    return print_first_of_each_base(tasks::first_of_each_base(request, caller, knowledge), request, caller);
  }
  if (settings.has(option::kPseudoprime)) {
    return print_first(tasks::first_pseudoprime(request, caller, knowledge), "pseudoprime", request, caller);
  }
  return print_first(tasks::first_failure(request, caller, knowledge), "counterexample", request, caller);
}

ExitCode run_design(const Settings& flags) {
  const cluster::StopSignalScope signals;
  const DesignRequest request = read_design(flags);
  const std::string path = flags[option::kOutput].value();
  const OutputFile output(path, flags.each(option::kKnown));
  const tasks::Caller caller = caller_for(read_run(flags, kUsualTimeForLuck));

  const std::optional<Design> design = make_design(request, read_known(flags), caller);
  if (!design) {
    notice((caller.should_stop() ? caller.why_stopped() + ": " : "") + "no routine was found, and nothing was written");
    return cluster::stop_signal() != 0 ? ExitCode::incomplete : ExitCode::negative;
  }
  output.write(design->text);
  if (path != "-") write_results(verdict_text(design->routine, design->verdict));
  return ExitCode::done;
}

}  // namespace psphunt::cli
