// The text of a dossier: a headline, a labelled line for each finding, and the tables of the bases and the Lucas tests.
#include <fmt/ranges.h>

#include <algorithm>
#include <cassert>

#include "arith/big.hpp"
#include "criteria/names.hpp"
#include "model/wording.hpp"
#include "report/dossier/dossier_forms.hpp"

namespace psphunt {
namespace {

// Traces within a dossier.
using TraceOrder = std::vector<const BaseTrace*>;

TraceOrder traces_as_typed(const Dossier& dossier, const Inquiry& inquiry) {
  TraceOrder traces;
  if (dossier.traces.empty()) return traces;
  for (const u64 base : inquiry.bases_as_typed.empty() ? inquiry.criterion.bases : inquiry.bases_as_typed) {
    const auto trace = std::ranges::lower_bound(dossier.traces, base, std::less{}, &BaseTrace::base);
    assert(trace != dossier.traces.end() && trace->base == base);
    traces.push_back(&*trace);
  }
  return traces;
}

// Such as "base 2" or "bases 174, 137".
std::string bases_of(const TraceOrder& traces) {
  std::vector<u64> bases;
  for (const BaseTrace* trace : traces) bases.push_back(trace->base.get_ui());
  return bases_in_words(bases);
}

// Such as "137" or "39, which shares the factor 13 with n".
std::string witness_text(const mpz_class& n, const mpz_class& witness) {
  const mpz_class shared = gcd(n, witness);
  if (shared == 1) return abbreviated(witness);
  if (shared == witness) return abbreviated(witness) + ", which is a factor of n";
  return fmt::format("{}, which shares the factor {} with n", abbreviated(witness), abbreviated(shared));
}

std::string passed_text(const TraceOrder& passed, bool are_liars) {
  if (!are_liars) return "passes " + bases_of(passed);
  return fmt::format("passes {} ({})", bases_of(passed), passed.size() == 1 ? "a liar" : "liars");
}

// How the test goes from base to base, up to the first witness. Requires a trace.
std::string bases_text(const Dossier& dossier, Test test, const TraceOrder& traces) {
  if (!admits_even_numbers(test) && is_even(dossier.n)) return "fails: the test is for odd numbers";
  TraceOrder passed;
  TraceOrder zeros;  // neither liars nor witnesses
  for (const BaseTrace* trace : traces) {
    if (trace->is_witness(test)) {
      const std::string failure = "fails to the witness " + witness_text(dossier.n, trace->base);
      return passed.empty() ? failure : passed_text(passed, true) + ", then " + failure;
    }
    (trace->residue == 0 ? zeros : passed).push_back(trace);
  }
  if (!dossier.passes(test)) {
    return fmt::format("fails only {} (0 mod n), which --zero-base pass would skip", bases_of(zeros));
  }
  std::vector<std::string> parts;
  if (!passed.empty()) {
    const bool is_fooled = dossier.status.primality == Primality::composite;
    parts.push_back(passed_text(passed, is_fooled));
    if (is_fooled)
      parts.back() += passed.size() == 1 ? ": a pseudoprime to that base" : ": a pseudoprime to those bases";
  }
  if (!zeros.empty()) parts.push_back(fmt::format("skips {} (0 mod n)", bases_of(zeros)));
  return fmt::format("{}", fmt::join(parts, "; "));
}

// A row for each base, with the outcome of each test.
std::string base_table(const TraceOrder& traces) {
  std::size_t width = std::string_view("base").size();
  for (const BaseTrace* trace : traces) width = std::max(width, trace->base.get_str().size());
  constexpr std::string_view kRow = "  {:>{}}  {:<6}  {:<5}  {:<12}  {:<6}  {}\n";
  std::string table = fmt::format(kRow, "base", width, "fermat", "euler", "euler-jacobi", "strong", "a^n=a");
  for (const BaseTrace* trace : traces) {
    const auto& [fermat, euler, euler_jacobi, strong] = trace->passed;
    table += fmt::format(kRow, trace->base.get_str(), width, pass_or_fail(fermat), pass_or_fail(euler),
                         pass_or_fail(euler_jacobi), pass_or_fail(strong), pass_or_fail(trace->returns_base));
  }
  return table;
}

std::string factors_text(const Factorization& factors) {
  std::vector<std::string> terms;
  for (const auto& [value, exponent, primality] : factors) {
    std::string term = is_likely_prime(primality) ? value.get_str() : abbreviated(value);
    if (exponent > 1) term += fmt::format("^{}", exponent);
    if (primality != Primality::proved_prime) term += fmt::format(" [{}]", name_of(primality));
    terms.push_back(std::move(term));
  }
  return fmt::format("{}{}", fmt::join(terms, " * "),
                     is_complete(factors) ? "" : "; partial: a longer --time-limit may split the rest");
}

bool is_fully_factored(const Dossier& dossier) { return !dossier.factors.empty() && is_complete(dossier.factors); }

std::string headline(const Dossier& dossier) {
  const std::string n = abbreviated(dossier.n);
  const auto& [primality, method, baillie_psw] = dossier.status;
  switch (primality) {
    case Primality::neither:
      return n + " is neither prime nor composite.";
    case Primality::composite:
      if (is_fully_factored(dossier)) return fmt::format("{} is composite: {}.", n, factors_text(dossier.factors));
      return fmt::format("{} is composite, by {}.", n, method);
    case Primality::proved_prime:
      return fmt::format("{} is a proved prime, by {}.", n, method);
    case Primality::probable_prime:
      return fmt::format("{} is a probable prime, by {}. A proof needs a longer --time-limit.", n, method);
    case Primality::untested:
      break;
  }
  return n + " is untested: even one test needs a longer --time-limit.";
}

std::string lucas_test_text(const Dossier& dossier, const Criterion& criterion, const TraceOrder& traces,
                            const std::vector<LucasFinding>& findings) {
  if (dossier.passes(criterion) == true) {
    const std::string bases = traces.empty() ? "" : " with " + bases_of(traces);
    return "passes" + bases + (dossier.status.primality == Primality::composite ? ": a pseudoprime" : "");
  }
  const auto finding = std::ranges::find(findings, name_of(criterion.lucas->test), &LucasFinding::name);
  if (criterion.test == Test::none) return "fails: " + finding->reason;
  const std::string lucas =
      fmt::format("{} {}", finding->name, finding->passes ? "passes" : "fails: " + finding->reason);
  return fmt::format("fails; {} {}; {}", name_of(criterion.test), bases_text(dossier, criterion.test, traces), lucas);
}

std::string baillie_psw_text(const BailliePswHalves& halves) {
  const auto& [strong, lucas] = halves;
  if (strong) return lucas == true ? "passes" : "fails the Lucas half (strong-lucas) only";
  if (!lucas) return "fails the base 2 half (strong); the Lucas half needs a longer --time-limit";
  return *lucas ? "fails the base 2 half (strong) only" : "fails both halves: strong to base 2, and strong-lucas";
}

constexpr std::string_view kSkipped = "not run: it needs a longer --time-limit";

std::string skipped_test_text(const std::optional<SmallWitness>& witness) {
  if (!witness) return std::string(kSkipped);
  return fmt::format("fails to base {}, as its factor {} shows; the table of bases needs a longer --time-limit",
                     witness->base, witness->prime);
}

std::string least_witness_text(const Dossier& dossier, Test test) {
  if (!dossier.least_witness) return "unknown: it needs a longer --time-limit";
  return fmt::format("for the {} test, {}", name_of(test), witness_text(dossier.n, *dossier.least_witness));
}

std::string rounds_text(const mpz_class& n, const BaseRun& run, const Inquiry& inquiry) {
  const Test test = inquiry.criterion.test;
  const std::string start = fmt::format("{} test, --seed {}: ", name_of(test), inquiry.seed);
  if (run.witness)
    return start + fmt::format("fails in round {}, to the witness {}", run.tried, witness_text(n, *run.witness));
  const auto odds = traits_of(test).odds_against_a_liar;
  return start + fmt::format("passes {} rounds; ", run.tried) +
         (odds ? fmt::format("the error bound is {}^-{}", *odds, run.tried) : "this test has no error bound");
}

std::string miller_text(const mpz_class& n, const BaseRun& run) {
  if (run.witness) return "fails: the least witness is " + witness_text(n, *run.witness);
  if (run.passed_all()) {
    return fmt::format("passes every base up to {}: prime if the generalised Riemann hypothesis (GRH) holds",
                       run.planned + 1);
  }
  return fmt::format("unfinished: it passes {} of {} bases, and the rest need a longer --time-limit", run.tried,
                     run.planned);
}

std::string liars_text(const Dossier& dossier, const Liars& liars) {
  std::vector<std::string> counts;
  for (const Test test : kTestsWithBases)
    counts.push_back(fmt::format("{} {}", name_of(test), abbreviated(liars.of(test))));
  return fmt::format("{}, of the bases from 1 to n-1", fmt::join(counts, ", ")) +
         (is_proved(dossier.factors) ? "" : ", if the factors are prime");
}

std::string_view carmichael_text(const Dossier& dossier) {
  if (!dossier.carmichael) return "unknown without the factors";
  if (!*dossier.carmichael) return "no";
  return is_proved(dossier.factors) ? "yes" : "yes, if the factors are prime";
}

std::string routine_answer_text(const RoutineAnswer& answer, const Dossier& dossier) {
  if (!answer.calls_prime) return "has no answer: " + answer.reason;
  const bool is_right = *answer.calls_prime == is_likely_prime(dossier.status.primality);
  return fmt::format("{}calls it {}, {}", is_right ? "" : "WRONGLY ", *answer.calls_prime ? "prime" : "composite",
                     answer.reason);
}

std::string explanations(const Dossier& dossier, const TraceOrder& traces, const std::vector<LucasFinding>& findings) {
  std::string text;
  for (const BaseTrace* trace : traces) text += "\n" + explanation_of(dossier.n, *trace);
  for (const LucasTrace& trace : dossier.lucas.traces()) {
    if (const std::string part = lucas_explanation(dossier.n, trace, findings); !part.empty()) text += "\n" + part;
  }
  return text;
}

}  // namespace

std::string dossier_text(const Dossier& dossier, const Inquiry& inquiry, bool explain,
                         const std::optional<RoutineAnswer>& routine) {
  std::string text = headline(dossier) + "\n";
  const auto add = [&](std::string_view label, std::string_view finding) {
    text += fmt::format("  {:<14} {}\n", label, finding);
  };
  if (routine) add("routine", routine_answer_text(*routine, dossier));
  if (dossier.n < 2) return text;
  const Test test = inquiry.criterion.test;
  if (!dossier.factors.empty() && !is_fully_factored(dossier)) add("factors", factors_text(dossier.factors));
  if (!dossier.factors.empty() || test == Test::carmichael) add("Carmichael", carmichael_text(dossier));
  if (dossier.liars) add("liars", liars_text(dossier, *dossier.liars));
  const std::vector<LucasFinding> findings = lucas_findings(dossier, inquiry);
  const TraceOrder traces = traces_as_typed(dossier, inquiry);
  if (dossier.skipped_bases) {
    add(test_name_of(inquiry.criterion), skipped_test_text(dossier.small_witness));
  } else if (inquiry.criterion.lucas) {
    add(test_name_of(inquiry.criterion), lucas_test_text(dossier, inquiry.criterion, traces, findings));
  } else if (!traces.empty()) {
    add(name_of(test), bases_text(dossier, test, traces));
  }
  if (dossier.has_witnesses(test)) add("least witness", least_witness_text(dossier, test));
  constexpr std::string_view kNotRun = "not run: it takes an odd number from 5 up";
  const std::string_view no_rounds = dossier.skipped_bases ? kSkipped : kNotRun;
  if (inquiry.rounds > 0)
    add("random bases", dossier.rounds ? rounds_text(dossier.n, *dossier.rounds, inquiry) : no_rounds);
  if (inquiry.miller) add("Miller's test", dossier.miller ? miller_text(dossier.n, *dossier.miller) : kNotRun);
  if (dossier.baillie_psw_halves) add("Baillie-PSW", baillie_psw_text(*dossier.baillie_psw_halves));
  if (!traces.empty()) text += "\n" + base_table(traces);
  if (!findings.empty()) text += "\n" + lucas_table(findings);
  return explain ? text + explanations(dossier, traces, findings) : text;
}

}  // namespace psphunt
