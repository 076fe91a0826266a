// Why a number passes or fails each test, in a sentence, and the workings that --explain adds.
#include <fmt/ranges.h>

#include "arith/big.hpp"
#include "model/wording.hpp"
#include "report/dossier/dossier_forms.hpp"

namespace psphunt {
namespace {

constexpr std::string_view kEvenNumberReason = "n is even, and this test is for odd numbers";

// A line for each step of a chain, and one for the steps that were left out in its middle.
template <class Step, class TextOf>
std::string step_lines(const std::vector<Step>& steps, std::string_view kind, TextOf text_of) {
  std::string lines;
  u64 expected = 0;
  for (const Step& step : steps) {
    if (step.index != expected) lines += fmt::format("    ... {} more {}\n", step.index - expected, kind);
    lines += fmt::format("    {}\n", text_of(step));
    expected = step.index + 1;
  }
  return lines;
}

std::string signed_residue(const mpz_class& n, const mpz_class& x) {
  return x == n - 1 && x != 1 ? "-1" : abbreviated(x);
}

std::string strong_reason(const mpz_class& n, const BaseTrace& trace) {
  if (trace.chain.front().value == 1) return "the chain starts at 1";
  if (trace.passes(Test::strong)) return "the chain meets -1, so it reaches 1 as it would for a prime";
  if (!trace.stray_root) return "the chain never reaches 1";
  return fmt::format("{} squares to 1 but is neither 1 nor -1; one less than it shares the factor {} with n",
                     abbreviated(*trace.stray_root), abbreviated(gcd(*trace.stray_root - 1, n)));
}

std::string chain_lines(const mpz_class& n, const BaseTrace& trace) {
  return step_lines(trace.chain, "squarings", [&](const ChainLink& link) {
    const std::string exponent = link.index == 0 ? "d" : fmt::format("(d*2^{})", link.index);
    const bool is_minus_one = link.value == n - 1 && link.value != 1;
    return fmt::format("{}^{} = {}{} (mod n)", trace.base.get_str(), exponent, abbreviated(link.value),
                       is_minus_one ? " = -1" : "");
  });
}

// The index of the chain's last link.
std::string_view full_index(const LucasTrace& trace) { return trace.turns.back().symbol == 1 ? "n-1" : "n+1"; }

std::string vanishing_v(u64 index) { return index == 0 ? "V(d) = 0" : fmt::format("V(d*2^{}) = 0", index); }

std::string last_v_reason(const LucasTrace& trace, bool is_right) {
  return fmt::format("V({}) = {}, which is {}{} mod n", full_index(trace), abbreviated(trace.chain.back().terms.v),
                     is_right ? "" : "not ", trace.turns.back().symbol == 1 ? "2" : "2Q");
}

std::string extra_strong_reason(const mpz_class& n, const LucasTrace& trace, LucasTest test) {
  const LucasTerms& first = trace.chain.front().terms;
  const bool looks_at_u = test == LucasTest::extra_strong;
  if (first.v == 2 || first.v == n - 2) {
    const std::string v = first.v == 2 ? "V(d) = 2" : "V(d) = -2";
    return !looks_at_u ? v : v + (first.u == 0 ? " and U(d) = 0" : ", but U(d) is not 0");
  }
  if (trace.passes(test)) return vanishing_v(trace.v_vanishes_at.value_or(0));
  return "V(d) is neither 2 nor -2, and no V before the last two is 0";
}

// Requires a chain.
std::string chain_reason(const mpz_class& n, const LucasTrace& trace, LucasTest test) {
  const mpz_class& last_u = trace.chain.back().terms.u;
  std::string u = fmt::format("U({}) = {}{}", full_index(trace), abbreviated(last_u), last_u == 0 ? "" : ", not 0");
  switch (test) {
    case LucasTest::lucas:
      return u;
    case LucasTest::strong:
      if (trace.chain.front().terms.u == 0) return "U(d) = 0";
      return trace.v_vanishes_at ? vanishing_v(*trace.v_vanishes_at) : "neither U(d) nor any V before the last is 0";
    case LucasTest::extra_strong:
    case LucasTest::almost_extra_strong:
      return extra_strong_reason(n, trace, test);
    case LucasTest::frobenius:
      return last_u != 0 ? u : u + ", and " + last_v_reason(trace, trace.passes(test));
  }
  throw std::logic_error("there is no such test");
}

std::string enhanced_reason(const EnhancedTest& test) {
  std::vector<std::string_view> failed;
  if (!test.strong_to_base_2) failed.emplace_back("strong to base 2");
  if (!test.strong_lucas) failed.emplace_back("strong-lucas");
  if (!test.lucas_v) failed.emplace_back("lucas-v");
  if (!test.euler_q) failed.emplace_back("Q^((n+1)/2) = Q*(Q/n)");
  return failed.empty() ? "all four of its parts hold" : fmt::format("it fails {}", fmt::join(failed, ", "));
}

// Why there is no chain.
std::string early_failure(const mpz_class& n, const LucasTrace& trace) {
  if (trace.turns.empty()) return std::string(kEvenNumberReason);
  const auto& [index, sequence, symbol] = trace.turns.back();
  const auto shared_with = [&](std::string_view name, i64 value) {
    return fmt::format("n shares the factor {} with {} = {}", mpz_class(gcd(n, value)).get_str(), name, value);
  };
  if (trace.choice) return shared_with("Q", sequence.q);
  const bool is_fixed = trace.parameters.rule == LucasRule::fixed;
  if (!is_fixed && mpz_perfect_square_p(n.get_mpz_t()) != 0) return "n is a square, so no D has (D/n) = -1";
  if (symbol == 0) return shared_with("D", sequence.discriminant());
  return fmt::format("(D/n) = {}, and --jacobi asks for {}", symbol, -symbol);
}

std::string turn_text(const LucasTurn& turn) {
  return fmt::format("D = {}, P = {}, Q = {}, (D/n) = {}", turn.sequence.discriminant(), turn.sequence.p,
                     turn.sequence.q, turn.symbol);
}

std::string link_text(const LucasLink& link) {
  return fmt::format("U({0}) = {1}, V({0}) = {2} (mod n)", link.index == 0 ? "d" : fmt::format("d*2^{}", link.index),
                     abbreviated(link.terms.u), abbreviated(link.terms.v));
}

}  // namespace

std::string abbreviated(const mpz_class& n) {
  constexpr std::size_t kEnd = 20;
  const std::string digits = n.get_str();
  if (digits.size() <= 4 * kEnd) return digits;
  return fmt::format("{}...{} ({} digits)", digits.substr(0, kEnd), digits.substr(digits.size() - kEnd), digits.size());
}

std::string reason_for(const mpz_class& n, const BaseTrace& trace, Test test) {
  const std::string base = trace.base.get_str();
  if (!admits_even_numbers(test) && !trace.jacobi) return std::string(kEvenNumberReason);
  if (trace.residue == 0) {
    return trace.passes(test) ? "the base is 0 mod n, which --zero-base pass skips"
                              : "the base is 0 mod n, so no power of it is 1; that says nothing about n";
  }
  if (trace.common_factor != 1) return "the base shares the factor " + abbreviated(trace.common_factor) + " with n";
  const std::string half = fmt::format("{}^((n-1)/2) = {}", base, signed_residue(n, trace.half_power));
  switch (test) {
    case Test::fermat:
      return fmt::format("{}^(n-1) = {}{}", base, abbreviated(trace.full_power), trace.passes(test) ? "" : ", not 1");
    case Test::euler:
      return half + (trace.passes(test) ? "" : ", neither 1 nor -1");
    case Test::euler_jacobi:
      return fmt::format("{}, {} the Jacobi symbol is {}", half, trace.passes(test) ? "and" : "but",
                         trace.jacobi.value_or(0));
    case Test::strong:
      return strong_reason(n, trace);
    case Test::carmichael:
    case Test::none:
    case Test::even:
      break;
  }
  throw std::logic_error("this test has no base");
}

std::string explanation_of(const mpz_class& n, const BaseTrace& trace) {
  const u64 twos = twos_in(n - 1);
  std::string text = "  Base " + trace.base.get_str();
  if (trace.residue != trace.base) text += fmt::format(", which is {} mod n", trace.residue.get_str());
  text += fmt::format(": n-1 = d*2^{} with d = {}, and each line squares the one before.\n", twos,
                      abbreviated((n - 1) >> twos));
  text += chain_lines(n, trace);
  if (trace.jacobi) text += fmt::format("    The Jacobi symbol ({}/n) is {}.\n", trace.base.get_str(), *trace.jacobi);
  for (const Test test : kTestsWithBases) {
    text +=
        fmt::format("    {:<14}{}: {}\n", name_of(test), pass_or_fail(trace.passes(test)), reason_for(n, trace, test));
  }
  return text;
}

std::vector<LucasFinding> lucas_findings(const Dossier& dossier, const Inquiry& inquiry) {
  std::vector<LucasFinding> findings;
  const auto add = [&](std::string_view name, const LucasTrace& trace, bool passes, const auto& reason) {
    findings.push_back({name, &trace, passes, trace.chain.empty() ? early_failure(dossier.n, trace) : reason()});
  };
  for (std::size_t i = 0; i < kLucasTests.size(); ++i) {
    const LucasTest test = kLucasTests[i];
    if (const LucasTrace* trace = dossier.lucas.trace_of(inquiry.lucas_parameters[i]))
      add(name_of(test), *trace, trace->passes(test), [&] { return chain_reason(dossier.n, *trace, test); });
  }
  if (const std::optional<EnhancedTest>& test = dossier.lucas.enhanced()) {
    const LucasTrace& trace = dossier.lucas.traces()[test->trace];
    add("lucas-v", trace, test->lucas_v, [&] { return last_v_reason(trace, test->lucas_v); });
    add("baillie-fiori-wagstaff", trace, test->passes(), [&] { return enhanced_reason(*test); });
  }
  return findings;
}

std::string lucas_table(const std::vector<LucasFinding>& findings) {
  constexpr std::string_view kRow = "  {:<25}  {:<7}  {}\n";
  std::string table = fmt::format(kRow, "Lucas test", "verdict", "parameters");
  for (const auto& [name, trace, passes, reason] : findings) {
    table +=
        fmt::format(kRow, name, pass_or_fail(passes), trace->chain.empty() ? reason : turn_text(trace->turns.back()));
  }
  return table;
}

std::string lucas_explanation(const mpz_class& n, const LucasTrace& trace, const std::vector<LucasFinding>& findings) {
  std::string reasons;
  for (const auto& [name, its_trace, passes, reason] : findings) {
    if (its_trace == &trace) reasons += fmt::format("    {:<27}{}: {}\n", name, pass_or_fail(passes), reason);
  }
  if (reasons.empty()) return "";
  std::string text = fmt::format("  Lucas sequence ({}):\n", describe(trace.parameters));
  text += step_lines(trace.turns, "turns", turn_text);
  if (!trace.chain.empty()) {
    const int symbol = trace.turns.back().symbol;
    const u64 twos = trace.chain.back().index;
    text += fmt::format("    n{:+} = d*2^{} with d = {}, and each line doubles the index of the one before.\n", -symbol,
                        twos, abbreviated((n - symbol) >> twos));
    text += step_lines(trace.chain, "doublings", link_text);
  }
  return text + reasons;
}

}  // namespace psphunt
