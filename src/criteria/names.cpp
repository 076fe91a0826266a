// Writes the names of tests, rules and lists of bases, and looks tests and rules up by name.
#include "criteria/names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <primesieve.hpp>

#include "criteria/test_kinds.hpp"

namespace psphunt {
namespace {

bool is_same_name(std::string_view name, std::string_view known) {
  const auto same_letter = [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); };
  return !known.empty() && std::ranges::equal(name, known, same_letter);
}

std::optional<LucasTest> lucas_test_named(std::string_view name) {
  for (const LucasTest test : kLucasTests) {
    if (is_same_name(name, name_of(test))) return test;
  }
  return std::nullopt;
}

}  // namespace

std::string_view name_of(Test test) { return traits_of(test).name; }

std::string_view name_of(LucasTest test) { return traits_of(test).name; }

std::string name_of(WholeTest whole) {
  if (!whole.lucas) return std::string(name_of(whole.test));
  if (whole.test == Test::none) return std::string(name_of(*whole.lucas));
  return fmt::format("{}+{}", name_of(whole.test), name_of(*whole.lucas));
}

WholeTest whole_test_of(const Criterion& criterion) {
  return criterion.lucas ? WholeTest{criterion.test, criterion.lucas->test} : WholeTest{criterion.test};
}

std::string test_name_of(const Criterion& criterion) { return name_of(whole_test_of(criterion)); }

std::optional<Test> test_named(std::string_view name) {
  for (const Test test : {Test::fermat, Test::euler, Test::euler_jacobi, Test::strong, Test::carmichael, Test::even}) {
    if (is_same_name(name, traits_of(test).name) || is_same_name(name, traits_of(test).authors)) return test;
  }
  return std::nullopt;
}

std::optional<WholeTest> whole_test_named(std::string_view name) {
  if (const std::optional<Test> test = test_named(name)) return WholeTest{*test};
  const std::size_t plus = name.find('+');
  const std::optional<LucasTest> lucas = lucas_test_named(name.substr(plus + 1));
  const std::optional<Test> test = plus == std::string_view::npos ? Test::none : test_named(name.substr(0, plus));
  if (!test || !lucas || test == Test::carmichael) return std::nullopt;
  return WholeTest{*test, lucas};
}

std::optional<LucasRule> lucas_rule_named(std::string_view name) {
  for (const LucasRule rule : {LucasRule::selfridge, LucasRule::baillie, LucasRule::odd_p}) {
    if (is_same_name(name, sequence_name_of({rule}))) return rule;
  }
  return std::nullopt;
}

std::string sequence_name_of(const LucasParameters& parameters) {
  switch (parameters.rule) {
    case LucasRule::fixed:
      return fmt::format("{},{}", parameters.p, parameters.q);
    case LucasRule::selfridge:
      return "selfridge";
    case LucasRule::baillie:
      return "baillie";
    case LucasRule::odd_p:
      return "odd-p";
  }
  throw InputError("there is no such rule");
}

std::vector<u64> first_primes(std::size_t count) {
  std::vector<u64> primes;
  primesieve::generate_n_primes(count, &primes);
  return primes;
}

std::string format_bases(const std::vector<u64>& bases) {
  constexpr std::size_t kShortestRun = 5;  // fewer bases read better one by one
  std::vector<std::string> items;
  auto next = std::ranges::mismatch(bases, first_primes(bases.size())).in1;
  if (static_cast<std::size_t>(next - bases.begin()) >= kShortestRun) {
    items.push_back(fmt::format("primes:{}", next - bases.begin()));
  } else {
    next = bases.begin();
  }
  while (next != bases.end()) {
    auto last = next;
    while (last + 1 != bases.end() && last[1] == *last + 1) ++last;
    if (static_cast<std::size_t>(last - next) + 1 < kShortestRun) last = next;
    items.push_back(last == next ? fmt::format("{}", *next) : fmt::format("{}..{}", *next, *last));
    next = last + 1;
  }
  return fmt::format("{}", fmt::join(items, ","));
}

}  // namespace psphunt
