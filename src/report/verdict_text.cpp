#include "report/verdict_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "arith/big.hpp"
#include "arith/lucas_chain.hpp"
#include "criteria/conditions.hpp"
#include "criteria/names.hpp"
#include "model/claim.hpp"
#include "report/printable.hpp"

namespace psphunt {
namespace {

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

std::string finding_text(const Verdict& verdict) {
  if (verdict.count > 0) {
    return fmt::format("The claim fails, with {} counterexample{}{}.", verdict.count, verdict.count == 1 ? "" : "s",
                       verdict.search.finished ? "" : " so far: the search is incomplete, and there may be more");
  }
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

}  // namespace psphunt
