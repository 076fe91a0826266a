// A verdict in words: on one test, and on a routine rung by rung.
#include "report/verdicts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "arith/big.hpp"
#include "arith/lists.hpp"
#include "arith/lucas_chain.hpp"
#include "criteria/base_table.hpp"
#include "criteria/conditions.hpp"
#include "criteria/names.hpp"
#include "model/wording.hpp"
#include "report/text.hpp"

namespace psphunt {
namespace {

constexpr std::string_view kHoldsIfListIsComplete =
    "The claim holds if the list that it relies on is complete, which psphunt has not checked.";

// Fixed parameters are a test only of these numbers. A rule finds parameters for every prime.
std::string lucas_domain(const Criterion& criterion) {
  if (!criterion.lucas || criterion.lucas->parameters.rule != LucasRule::fixed) return "";
  const LucasParameters& parameters = criterion.lucas->parameters;
  const mpz_class product = mpz_class(parameters.q) * LucasSequence{parameters.p, parameters.q}.discriminant();
  return fmt::format(" that is prime to Q*D = {}{}", product.get_str(),
                     parameters.jacobi == 0 ? "" : fmt::format(" and has (D/n) = {}", parameters.jacobi));
}

std::string claim_text(const SearchRequest& request) {
  const Criterion& criterion = request.criterion;
  const std::string from = request.range.from > 1 ? fmt::format("n with {} <= ", request.range.from) : "";
  const std::string range = fmt::format("{}n < {}", from, strict_bound(request.range));
  const std::string trial =
      criterion.trial_limit > 0 ? fmt::format("after trial division up to {}, ", criterion.trial_limit) : "";
  if (criterion.test == Test::carmichael) return fmt::format("{}no {} is a Carmichael number.", trial, range);
  const TestTraits test = traits_of(criterion.test);
  const bool names_authors = !test.authors.empty() && !criterion.lucas;
  return fmt::format("{}the {}{} test{} is right for every {}{}{}.", trial, test_name_of(criterion),
                     names_authors ? fmt::format(" ({})", test.authors) : "", parameters_in_words(criterion),
                     implications_of(criterion).odd_only ? "odd " : "", range, lucas_domain(criterion));
}

std::string lucas_flags(const LucasParameters& parameters) {
  const std::string flags = " --lucas " + sequence_name_of(parameters);
  if (parameters.rule != LucasRule::fixed)
    return fmt::format("{} --zero-symbol {}", flags, name_of(parameters.zero_symbol));
  return parameters.jacobi == 0 ? flags : fmt::format("{} --jacobi {}", flags, parameters.jacobi);
}

std::string question_flags(const SearchRequest& request) {
  const Criterion& criterion = request.criterion;
  std::string flags = "--test " + test_name_of(criterion);
  if (criterion.lucas) flags += lucas_flags(criterion.lucas->parameters);
  if (!criterion.bases.empty()) {
    flags += fmt::format(" --bases {} --zero-base {}", format_bases(criterion.bases),
                         criterion.zero_base == ZeroBase::pass ? "pass" : "fail");
  }
  if (criterion.trial_limit > 0) flags += fmt::format(" --trial-limit {}", criterion.trial_limit);
  if (request.range.from > 1) flags += " --from " + to_string(request.range.from);
  flags += " --below " + strict_bound(request.range);
  if (request.engine) flags += fmt::format(" --engine {}", name_of(*request.engine));
  return request.prime_rule == PrimeRule::baillie_psw ? flags + " --prime-rule baillie-psw" : flags;
}

// `work` is what may be incomplete.
std::string failure_text(const Verdict& verdict, std::string_view work) {
  const bool is_crafted = std::ranges::any_of(verdict.rungs, &RungVerdict::is_crafted);
  return fmt::format(
      "The claim fails, with {}{}.{}", count_of(verdict.count, "counterexample"),
      verdict.search.finished ? "" : fmt::format(" so far: the {} is incomplete, and there may be more", work),
      is_crafted ? " A crafted one may not be the least." : "");
}

std::string finding_text(const Verdict& verdict) {
  if (verdict.count > 0) return failure_text(verdict, "search");
  if (!verdict.holds.has_value()) return "None yet: the search is incomplete, and a counterexample may remain.";
  if (verdict.search.rests_on_baillie_psw)
    return fmt::format("The claim holds if the Baillie-PSW test is right in this range, which is unproved{}.",
                       verdict.search.rests_on_a_list ? ", and if the list that it relies on is complete" : "");
  if (verdict.search.rests_on_a_list) return std::string(kHoldsIfListIsComplete);
  return verdict.search.engines.empty() ? "The claim holds: no counterexample is among the pseudoprimes that are known."
                                        : "The claim holds: an exhaustive search found no counterexample.";
}

std::string provenance_text(const SearchResult& search) {
  std::vector<std::string_view> engines(search.engines.size());
  std::ranges::transform(search.engines, engines.begin(), [](EngineKind engine) { return name_of(engine); });
  if (engines.empty()) return fmt::format("{}", fmt::join(search.builds, ", "));
  return fmt::format("{}{}{} engine", fmt::join(search.builds, ", "), search.builds.empty() ? "" : ", ",
                     fmt::join(engines, " and "));
}

std::string named_cases(std::string_view kind, const std::vector<u64>& numbers) {
  constexpr std::ptrdiff_t kMostNamed = 100;
  const std::ptrdiff_t named = std::min(kMostNamed, std::ssize(numbers));
  return fmt::format("the {}{} {}{}", kind, named == 1 ? "" : "s",
                     fmt::join(numbers.begin(), numbers.begin() + named, ", "),
                     named < std::ssize(numbers) ? fmt::format(" and {} more", std::ssize(numbers) - named) : "");
}

std::string bounds_in_words(const BigRange& range) {
  const std::string from = range.from.get_str();
  return range.to ? fmt::format("{} <= n < {}", from, mpz_class(*range.to + 1).get_str()) : "n >= " + from;
}

std::string routine_claim(const Routine& routine) {
  const u64 limit = routine.rungs.front().criterion.trial_limit;
  std::vector<std::string> divisors;
  if (limit > 2) divisors.push_back(fmt::format("up to {}", limit));
  if (!routine.further_trial_primes.empty())
    divisors.push_back(fmt::format("by {}", fmt::join(routine.further_trial_primes, ", ")));
  BigRange range = whole_range_of(routine);
  for (const Range more : routine.uncovered) {
    range.from = std::min(range.from, to_big(more.from));
    if (range.to) range.to = std::max(*range.to, to_big(more.to));
  }
  const std::string numbers = !range.to        ? bounds_in_words(range)
                              : range.from > 3 ? "n with " + bounds_in_words(range)
                                               : "n < " + mpz_class(*range.to + 1).get_str();
  return fmt::format("{}the routine is right for every odd {}.",
                     divisors.empty() ? "" : fmt::format("with trial division {}, ", fmt::join(divisors, " and ")),
                     numbers);
}

std::string rung_in_words(const Rung& rung) {
  std::string words = bounds_in_words(whole_range_of(rung)) + ", ";
  words +=
      rung.has_test() ? test_name_of(rung.criterion) + parameters_in_words(rung.criterion) : "trial division alone";
  if (!rung.exceptions.empty()) words += ", " + count_of(rung.exceptions.size(), "exception");
  if (!rung.shapes.empty()) words += ", " + count_of(rung.shapes.size(), "shape");
  return words;
}

std::string way_of(EngineKind engine, const Criterion& criterion) {
  if (engine == EngineKind::rows) return "a search for each row of the table";
  if (engine == EngineKind::sieve && !without_table(criterion)) return "sieving, with a base for each number";
  if (criterion.table) return "filtering a search without the table";
  return fmt::format("a search with the {} engine", name_of(engine));
}

std::string outcome_in_words(const Rung& rung, const RungVerdict& verdict) {
  const std::string wrong = verdict.count > 0 ? "WRONG for " + count_of(verdict.count, "number") : "";
  std::string unsettled = wrong.empty() ? "UNSETTLED" : wrong + " so far, and not wholly checked";
  if (verdict.right_up_to) unsettled = fmt::format("right up to {}, and UNSETTLED above", *verdict.right_up_to);
  switch (verdict.obstacle) {
    case RungVerdict::Obstacle::stopped:
      return unsettled + ", as the run was stopped";
    case RungVerdict::Obstacle::out_of_reach:
      return fmt::format("{}, as its search would take about {} of core time (see --reach and --known)", unsettled,
                         format_duration(verdict.core_seconds.value()));
    case RungVerdict::Obstacle::hash_may_leave_table:
      return fmt::format("{}, as the hash may leave the table (a last step % {} would keep it in)", unsettled,
                         rung.criterion.table->rows().size());
    case RungVerdict::Obstacle::beyond_2_128:
      return unsettled + ", as no search goes beyond 2^128";
    case RungVerdict::Obstacle::none:
      break;
  }
  std::vector<std::string> ways;
  for (const std::string& name : verdict.search.known) ways.push_back("filtering " + name);
  for (const EngineKind engine : verdict.search.engines) ways.emplace_back(way_of(engine, rung.criterion));
  if (ways.empty()) ways.emplace_back("listing the composites");
  return fmt::format("{}, by {}", wrong.empty() ? "right" : wrong, fmt::join(ways, " and "));
}

// Empty unless it would settle all that is unsettled of some rung.
std::string advice_on_feitsmas_list(const Routine& routine, const Verdict& verdict) {
  const tasks::Fingerprint list = tasks::feitsma_fingerprint();
  for (std::size_t i = 0; i < routine.rungs.size(); ++i) {
    const Rung& rung = routine.rungs[i];
    if (verdict.rungs[i].obstacle != RungVerdict::Obstacle::out_of_reach || verdict.rungs[i].count > 0) continue;
    if (high_word(rung.range.to) != 0 || !implies(rung.criterion, list.completeness.criterion)) continue;
    return labelled_line("To settle:",
                         fmt::format("Give --known Feitsma's list of all {} Fermat pseudoprimes to base 2 below 2^64. "
                                     "It takes 2.3 GB when unpacked, and is published as "
                                     "https://www.cecm.sfu.ca/Pseudoprimes/psps-below-2-to-64.txt.bz2",
                                     list.count));
  }
  return "";
}

std::string routine_finding(const Routine& routine, const Verdict& verdict) {
  const auto unsettled = std::ranges::count_if(
      verdict.rungs, [](const RungVerdict& rung) { return rung.obstacle != RungVerdict::Obstacle::none; });
  if (verdict.count > 0) return failure_text(verdict, "check");
  if (!routine.uncovered.empty()) return "None: the routine does not cover the whole range.";
  if (unsettled == 0)
    return verdict.search.rests_on_a_list ? std::string(kHoldsIfListIsComplete)
                                          : "The claim holds: every rung is right.";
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

std::string strict_bound(Range range) { return mpz_class(to_big(range.to) + 1).get_str(); }

std::string labelled_line(std::string_view label, std::string_view line) {
  return fmt::format("{:<10} {}\n", label, printable(line));
}

std::string verdict_text(const SearchRequest& request, const Verdict& verdict) {
  std::string text;
  const auto add = [&](std::string_view label, std::string_view line) { text += labelled_line(label, line); };

  add("Claim:", claim_text(request));
  if (!lucas_domain(request.criterion).empty()) add("", "Any other n fails the test, even a prime.");
  add("Verdict:", finding_text(verdict));
  for (const Counterexample& counterexample : verdict.counterexamples) add("", in_words(counterexample));
  if (const u64 more = verdict.count - verdict.counterexamples.size(); more > 0) {
    add("", fmt::format("and {} more; 'psphunt search' lists them all", more));
  }
  if (!request.criterion.bases.empty()) {
    add("Zero base:", request.criterion.zero_base == ZeroBase::pass ? "A base that is 0 mod n is skipped."
                                                                    : "A base that is 0 mod n rejects n.");
    const ZeroBaseCases& cases = verdict.zero_base_cases;
    add("", cases.empty() ? "The other rule would change nothing in this range." : in_words(cases) + ".");
  }
  const std::vector<std::string>& theorems = verdict.search.theorems;
  if (theorems.empty()) add("Relies on:", "No outside theorem.");
  for (const std::string& theorem : theorems) add(&theorem == theorems.data() ? "Relies on:" : "", theorem);
  if (!verdict.search.engines.empty() || !verdict.search.builds.empty())
    add("Search by:", provenance_text(verdict.search));
  add("Repeat:", "psphunt verify " + question_flags(request));
  return text;
}

std::string in_words(const Counterexample& counterexample) {
  return counterexample.is_prime()
             ? fmt::format("{} is prime, and is rejected because it divides a base", counterexample.n)
             : fmt::format("{} = {}", counterexample.n, fmt::join(counterexample.factors, " * "));
}

std::string in_words(const ZeroBaseCases& cases) {
  std::vector<std::string> kinds;
  if (!cases.primes.empty()) kinds.push_back(named_cases("prime", cases.primes));
  if (!cases.composites) {
    kinds.emplace_back("maybe some composites, whose listing was stopped");
  } else if (!cases.composites->empty()) {
    kinds.push_back(named_cases("composite", *cases.composites));
  }
  return fmt::format("--zero-base pass accepts, and --zero-base fail rejects, {}", fmt::join(kinds, ", and "));
}

std::string verdict_text(const Routine& routine, const Verdict& verdict) {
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
    text +=
        labelled_line("No rung:", bounds_in_words(to_big(range)) + ": UNSETTLED, as the routine says nothing of these");
  }
  text += labelled_line("Verdict:", routine_finding(routine, verdict));
  for (const Counterexample& wrong : verdict.counterexamples) text += labelled_line("", fault_in_words(routine, wrong));
  for (const CraftedNumber& wrong : verdict.large_counterexamples)
    text += labelled_line("", fmt::format("{} = {}", wrong.n, fmt::join(wrong.factors, " * ")));
  if (const u64 more = verdict.count - verdict.counterexamples.size() - verdict.large_counterexamples.size(); more > 0)
    text += labelled_line("", fmt::format("and {} more", more));
  text += advice_on_feitsmas_list(routine, verdict);
  if (premises.empty()) text += labelled_line("Relies on:", "No outside theorem.");
  for (std::size_t i = 0; i < premises.size(); ++i)
    text += labelled_line(i == 0 ? "Relies on:" : "", fmt::format("[{}] {}", i + 1, premises[i]));
  return text;
}

Verdict joint_verdict(const std::vector<JudgedRoutine>& routines) {
  Verdict joint;
  joint.holds = true;
  for (const JudgedRoutine& judged : routines) tasks::join_verdicts(joint, judged.verdict);
  return joint;
}

// The reasons are our own words, with no comma or quote in them.
std::string vectors_csv(const std::vector<tasks::TestVector>& vectors) {
  std::string text = fmt::format("{}\n", kVectorsHeader);
  for (const auto& [n, is_prime, why] : vectors) text += fmt::format("{},{:d},{}\n", n, is_prime, why);
  return text;
}

}  // namespace psphunt
