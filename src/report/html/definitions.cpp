// The definition of each test, so that a page can be read without the manual.
#include <fmt/format.h>

#include <algorithm>

#include "criteria/test_kinds.hpp"
#include "model/wording.hpp"
#include "report/html/markup.hpp"
#include "report/html/pages.hpp"

namespace psphunt::html {
namespace {

// The definitions are our own HTML. The spaces within a congruence do not break.
std::string_view definition_of(Test test) {
  switch (test) {
    case Test::fermat:
      return "n passes base a if a<sup>n−1</sup>&nbsp;≡&nbsp;1.";
    case Test::euler:
      return "An odd n passes base a if a<sup>(n−1)/2</sup>&nbsp;≡&nbsp;±1.";
    case Test::euler_jacobi:
      return "The Solovay–Strassen test. An odd n passes base a if the Jacobi symbol (a/n) is not 0, and "
             "a<sup>(n−1)/2</sup>&nbsp;≡&nbsp;(a/n).";
    case Test::strong:
      return "The Miller–Rabin test. Write n&nbsp;−&nbsp;1&nbsp;=&nbsp;d·2<sup>s</sup> with d odd. An odd n passes "
             "base a if "
             "a<sup>d</sup>&nbsp;≡&nbsp;1, or if a<sup>d·2<sup>i</sup></sup>&nbsp;≡&nbsp;−1 for some i with "
             "0&nbsp;≤&nbsp;i&nbsp;&lt;&nbsp;s.";
    case Test::carmichael:
      return "A composite that passes the Fermat test for every base that shares no factor with it. The first is 561.";
    case Test::even:
      return "An even n passes if a<sup>n</sup>&nbsp;≡&nbsp;a (mod&nbsp;n).";
    case Test::none:
      break;
  }
  throw std::logic_error("this is no test");
}

std::string_view definition_of(LucasTest test) {
  switch (test) {
    case LucasTest::lucas:
      return "n passes if U(n−ε)&nbsp;≡&nbsp;0.";
    case LucasTest::strong:
      return "n passes if U(d)&nbsp;≡&nbsp;0, or if V(d·2<sup>i</sup>)&nbsp;≡&nbsp;0 for some i with "
             "0&nbsp;≤&nbsp;i&nbsp;&lt;&nbsp;s.";
    case LucasTest::extra_strong:
      return "With Q = 1, n passes if U(d)&nbsp;≡&nbsp;0 and V(d)&nbsp;≡&nbsp;±2, or if "
             "V(d·2<sup>i</sup>)&nbsp;≡&nbsp;0 for some i with "
             "0&nbsp;≤&nbsp;i&nbsp;&lt;&nbsp;s&nbsp;−&nbsp;1.";
    case LucasTest::almost_extra_strong:
      return "With Q = 1, n passes if V(d)&nbsp;≡&nbsp;±2, or if V(d·2<sup>i</sup>)&nbsp;≡&nbsp;0 for some i with "
             "0&nbsp;≤&nbsp;i&nbsp;&lt;&nbsp;s&nbsp;−&nbsp;1.";
    case LucasTest::frobenius:
      return "n passes if U(n−ε)&nbsp;≡&nbsp;0, and V(n−ε) is 2 for ε&nbsp;=&nbsp;1, or 2Q for ε&nbsp;=&nbsp;−1.";
  }
  throw std::logic_error("there is no such test");
}

constexpr std::string_view kLucasSequences =
    "U begins 0, 1 and V begins 2, P. Each further term is P times the last, minus Q times the one before. Let "
    "D = P² − 4Q, let ε be the Jacobi symbol (D/n), and write n − ε = d·2<sup>s</sup> with d odd. "
    "An n that is even, or shares a factor with Q·D, fails every Lucas test.";

std::string_view definition_of(LucasRule rule) {
  switch (rule) {
    case LucasRule::selfridge:
      return "Takes the first D of 5, −7, 9, −11, … with (D/n) = −1. Then P = 1 and Q = (1 − D)/4.";
    case LucasRule::baillie:
      return "Takes Q = 1, and the first P of 3, 4, 5, … with (D/n) = −1.";
    case LucasRule::odd_p:
      return "Takes Q = 1, and the first P of 3, 5, 7, … with (D/n) = −1.";
    case LucasRule::fixed:
      break;
  }
  throw std::logic_error("fixed parameters are no rule");
}

// A list of definitions, in which each term stands once.
class Glossary {
 public:
  void add(std::string_view term, std::string_view definition_html) {
    if (std::ranges::count(terms_, term) > 0) return;
    terms_.emplace_back(term);
    html_ += fmt::format("{}<dd>{}</dd>\n", element("dt", term), definition_html);
  }

  [[nodiscard]] std::string html() const { return "<dl>" + html_ + "</dl>"; }

 private:
  std::vector<std::string> terms_;
  std::string html_;
};

void add_lucas_terms(Glossary& glossary, const ComparedTest& test, const LucasCriterion& lucas) {
  glossary.add("Lucas sequences", kLucasSequences);
  if (const LucasRule rule = lucas.parameters.rule; rule != LucasRule::fixed) {
    glossary.add(describe(LucasParameters{rule}), definition_of(rule));
  }
  glossary.add(name_of(lucas.test), definition_of(lucas.test));
  // This adds nothing unless the test is joined, or has a name of its own.
  const Criterion half{test.criterion.test, test.criterion.bases};
  const std::string both =
      has_bases(half.test) ? fmt::format("both {}{} and ", name_of(half.test), parameters_in_words(half)) : "";
  glossary.add(test.name,
               escaped(fmt::format("n must pass {}{} ({}).", both, name_of(lucas.test), describe(lucas.parameters))));
}

}  // namespace

std::string definitions_section(const std::vector<ComparedTest>& tests) {
  Glossary glossary;
  for (const ComparedTest& test : tests) {
    const Criterion& criterion = test.criterion;
    if (has_bases(criterion.test)) glossary.add(name_of(criterion.test), definition_of(criterion.test));
    if (criterion.lucas) add_lucas_terms(glossary, test, *criterion.lucas);
  }
  glossary.add("Carmichael number", definition_of(Test::carmichael));
  return section(
      "definitions", "The tests",
      note("A composite that passes a test is a pseudoprime for it. Congruences are mod n.") + glossary.html());
}

}  // namespace psphunt::html
