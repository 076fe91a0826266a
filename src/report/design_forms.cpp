// The templates of each language, and what fills them.
#include "report/verdicts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace psphunt {
namespace {

// The templates of one language. Each names only some of the fields that design_code() fills.
struct Language {
  std::string_view program;
  std::string_view table;       // its declaration, and a function for the entry of n
  std::string_view assignment;  // to a name, of a value
  std::string_view table_test;  // whether n passes its entry
  std::string_view base_test;   // whether n passes base {}
  std::string_view conjunction;
  std::string_view rung;  // returns the {test} up to {last}
  std::string_view trial_division;
};

constexpr Language kC = {
    R"(/* {title}.
   {warrant}
   It needs unsigned __int128, as GCC and Clang have. */
#include <stdbool.h>
#include <stdint.h>
{table}
static uint64_t times(uint64_t a, uint64_t b, uint64_t n) {{
    return n >> 32 == 0 ? a * b % n : (uint64_t)(__extension__(unsigned __int128) a * b % n);
}}

/* The strong (Miller-Rabin) test of an odd n. A base that is 0 mod n is skipped. */
static bool passes(uint64_t n, uint64_t base) {{
    uint64_t d = n - 1, x = 1;
    int twos = 0;
    base %= n;
    if (base == 0) return true;
    for (; d % 2 == 0; d /= 2) ++twos;
    for (; d != 0; d /= 2, base = times(base, base, n)) {{
        if (d % 2 == 1) x = times(x, base, n);
    }}
    if (x == 1) return true;
    for (; twos > 1 && x != n - 1; --twos) x = times(x, x, n);
    return x == n - 1;
}}

bool is_prime(uint64_t n) {{
    if (n < 3 || n % 2 == 0) return n == 2;
{trial_division}{rung}    return {last_test};
}}
)",
    "\nstatic const uint16_t TABLE[{rows}] = {{\n{entries}}};\n\nstatic uint64_t base_for(uint64_t n) {{\n{hash}    "
    "return TABLE[row];\n}}\n",
    "    const uint64_t {} = {};\n",
    "passes(n, base_for(n))",
    "passes(n, {}u)",
    " && ",
    "    if (n <= {last}u) return {test};\n",
    "    for (uint64_t d = 3; d <= {limit} && d * d <= n; d += 2) {{\n        if (n % d == 0) return false;\n    }}\n"};

constexpr Language kRust = {
    R"(// {title}.
// {warrant}
{table}
fn times(a: u64, b: u64, n: u64) -> u64 {{
    if n >> 32 == 0 {{
        a * b % n
    }} else {{
        (a as u128 * b as u128 % n as u128) as u64
    }}
}}

/// The strong (Miller-Rabin) test of an odd n. A base that is 0 mod n is skipped.
fn passes(n: u64, base: u64) -> bool {{
    let mut base = base % n;
    if base == 0 {{
        return true;
    }}
    let twos = (n - 1).trailing_zeros();
    let mut d = (n - 1) >> twos;
    let mut x = 1;
    while d != 0 {{
        if d % 2 == 1 {{
            x = times(x, base, n);
        }}
        base = times(base, base, n);
        d /= 2;
    }}
    if x == 1 {{
        return true;
    }}
    for _ in 0..twos {{
        if x == n - 1 {{
            return true;
        }}
        x = times(x, x, n);
    }}
    false
}}

pub fn is_prime(n: u64) -> bool {{
    if n < 3 || n % 2 == 0 {{
        return n == 2;
    }}
{trial_division}{rung}    {last_test}
}}
)",
    "\nstatic TABLE: [u16; {rows}] = [\n{entries}];\n\nfn base_for(n: u64) -> u64 {{\n{hash}    TABLE[row as usize] as "
    "u64\n}}\n",
    "    let {}: u64 = {};\n",
    "passes(n, base_for(n))",
    "passes(n, {})",
    " && ",
    "    if n <= {last} {{\n        return {test};\n    }}\n",
    "    if (3..={limit}u64).step_by(2).any(|d| d * d <= n && n % d == 0) {{\n        return false;\n    }}\n"};

constexpr Language kPython = {
    R"("""{title}.

{warrant}
"""
{table}

def _passes(n: int, base: int) -> bool:
    """The strong (Miller-Rabin) test of an odd n. A base that is 0 mod n is skipped."""
    if base % n == 0:
        return True
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    x = pow(base, (n - 1) >> twos, n)
    if x == 1:
        return True
    for _ in range(twos):
        if x == n - 1:
            return True
        x = x * x % n
    return False


def is_prime(n: int) -> bool:
    if n < 3 or n % 2 == 0:
        return n == 2
    if n >= 2**64:
        raise ValueError("is_prime takes only n below 2^64")
{trial_division}{rung}    return {last_test}
)",
    "\n_TABLE = (\n{entries})\n\n\ndef _base_for(n: int) -> int:\n{hash}    return _TABLE[row]\n",
    "    {} = {}\n",
    "_passes(n, _base_for(n))",
    "_passes(n, {})",
    " and ",
    "    if n <= {last}:\n        return {test}\n",
    "    if any(d * d <= n and n % d == 0 for d in range(3, {limit} + 1, 2)):\n        return False\n"};

std::string table_entries(const BaseTable& table) {
  constexpr std::size_t kEntriesALine = 14;
  const auto& rows = table.rows();
  std::string text;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const bool ends_line = (i + 1) % kEntriesALine == 0 || i + 1 == rows.size();
    text += fmt::format("{}{},{}", i % kEntriesALine == 0 ? "    " : " ", rows[i].front(), ends_line ? "\n" : "");
  }
  return text;
}

template <class... Fields>
std::string filled(std::string_view pattern, Fields... fields) {
  return fmt::format(fmt::runtime(pattern), std::move(fields)...);
}

constexpr std::string_view kRestsOnList =
    "is right only if the list that it was designed from is complete, which psphunt has not checked.";

std::string design_code(const tasks::DesignedRoutine& design, const Language& language) {
  using fmt::arg;
  const auto& rungs = design.routine.rungs;
  const Criterion& own = rungs.front().criterion;
  const std::size_t rows = own.table ? own.table->rows().size() : 0;
  const auto test_of = [&](const Criterion& criterion) {
    std::vector<std::string> tests;
    for (const u64 base : criterion.bases) tests.push_back(filled(language.base_test, base));
    if (criterion.table) tests.emplace_back(language.table_test);
    return fmt::format("{}", fmt::join(tests, language.conjunction));
  };
  std::string hash;
  for (const auto& [name, value] : design.hash.assignments()) hash += filled(language.assignment, name, value);
  const std::string table = own.table ? filled(language.table, arg("rows", rows),
                                               arg("entries", table_entries(*own.table)), arg("hash", hash))
                                      : "";
  const std::string trial = own.trial_limit > 2 ? filled(language.trial_division, arg("limit", own.trial_limit)) : "";
  const std::string rung =
      rungs.size() > 1 ? filled(language.rung, arg("last", rungs.front().range.to), arg("test", test_of(own))) : "";
  const std::string warrant = design.verdict.search.rests_on_a_list ? fmt::format("Below 2^64 it {}", kRestsOnList)
                                                                    : "psphunt has verified it for every n below 2^64.";
  return filled(language.program, arg("title", design.routine.title), arg("warrant", warrant), arg("table", table),
                arg("trial_division", trial), arg("rung", rung), arg("last_test", test_of(rungs.back().criterion)));
}

std::string design_toml(const Routine& routine) {
  const Criterion& criterion = routine.rungs.front().criterion;
  std::string text = fmt::format("title = \"{}\"\nzero_base = \"pass\"\n", routine.title);
  if (criterion.trial_limit > 2) text += fmt::format("trial_limit = {}\n", criterion.trial_limit);
  text += fmt::format("\n[[rung]]\nbelow = \"{}\"\n", strict_bound(routine.range()));
  // TOML's integers end at 2^63.
  std::vector<std::string> bases;
  for (const u64 base : criterion.bases)
    bases.push_back(base >> 63 == 0 ? std::to_string(base) : fmt::format("\"{}\"", base));
  if (!bases.empty()) text += fmt::format("bases = [{}]\n", fmt::join(bases, ", "));
  if (const auto& table = criterion.table)
    text += fmt::format("hash = \"{}\"\ntable = [\n{}]\n", table->hash(), table_entries(*table));
  return text;
}

}  // namespace

std::string design_text(const tasks::DesignedRoutine& design, DesignForm form) {
  if (form == DesignForm::toml) {
    return (design.verdict.search.rests_on_a_list ? fmt::format("# This routine {}\n", kRestsOnList) : "") +
           design_toml(design.routine);
  }
  return design_code(design, form == DesignForm::c ? kC : form == DesignForm::rust ? kRust : kPython);
}

}  // namespace psphunt
