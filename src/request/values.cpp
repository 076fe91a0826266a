// The values that are made of numbers and words: lists of bases, times, tests and their like.
#include "request/values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>

#include "arith/big.hpp"
#include "criteria/conditions.hpp"
#include "criteria/names.hpp"
#include "request/text.hpp"

namespace psphunt::request {
namespace {

// Commas and semicolons separate, and so do blanks that follow a digit and come before a digit or a word.
std::vector<std::string_view> base_items(std::string_view text) {
  std::vector<std::string_view> items;
  std::size_t start = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    bool separates = text[i] == ',' || text[i] == ';';
    if (is_blank(text[i]) && i > 0 && is_digit(text[i - 1])) {
      const std::string_view rest = trimmed(text.substr(i));
      separates = !rest.empty() && (is_digit(rest.front()) || rest.front() == 'p');
    }
    if (!separates) continue;
    items.push_back(trimmed(text.substr(start, i - start)));
    start = i + 1;
  }
  items.push_back(trimmed(text.substr(start)));
  return items;
}

class BaseSet {
 public:
  void add_item(std::string_view item) {
    constexpr std::string_view kPrimes = "primes:";
    const std::size_t dots = item.find("..");
    if (item.empty()) throw InputError("a base is missing: write a list such as 2,7,61 or primes:9 or 2..20");
    if (item.starts_with(kPrimes)) {
      const u64 count = parse_u64(item.substr(kPrimes.size()));
      if (count == 0) throw InputError("primes:0 names no base");
      check_count(count);
      for (const u64 prime : first_primes(count)) add(prime);
    } else if (dots != std::string_view::npos) {
      const u64 first = base(item.substr(0, dots));
      const u64 last = base(item.substr(dots + 2));
      if (first > last) throw InputError(fmt::format("the range {} runs backwards", in_quotes(item)));
      check_count(last - first + 1);
      for (u64 i = 0; i <= last - first; ++i) add(first + i);
    } else {
      add(base(item));
    }
    check_count(bases_.size());
  }

  [[nodiscard]] const std::vector<u64>& in_order() const { return bases_; }

 private:
  void add(u64 base) {
    if (seen_.insert(base).second) bases_.push_back(base);
  }

  static void check_count(u64 count) {
    if (count > kMaxBases) throw InputError(fmt::format("too many bases: the limit is {}", kMaxBases));
  }

  [[nodiscard]] static u64 base(std::string_view text) {
    // Whoever writes 20-2 or 2-20 here means a range, not a difference.
    if (text.find('-', 1) != std::string_view::npos && text.find_first_not_of("0123456789- ") == std::string::npos) {
      throw InputError(fmt::format("{} is ambiguous: a range is written as in 2..20", in_quotes(text)));
    }
    const u64 value = parse_u64(text);
    if (value < 2) throw InputError(fmt::format("a base must be at least 2, and {} is not", in_quotes(text)));
    return value;
  }

  std::set<u64> seen_;
  std::vector<u64> bases_;
};

std::optional<double> seconds_in_unit(std::string_view unit) {
  constexpr std::array<std::pair<std::string_view, double>, 5> kUnits = {
      {{"seconds", 1}, {"minutes", 60}, {"hours", 3600}, {"hrs", 3600}, {"days", 86400}}};
  if (unit == "ms") return 0.001;
  if (unit == "secs" || unit == "mins") unit.remove_suffix(1);
  for (const auto& [name, seconds] : kUnits) {
    if (!unit.empty() && name.starts_with(unit)) return seconds;
  }
  return std::nullopt;
}

// Removes the leading characters that are among `letters`, and the blanks after them.
std::string_view take_span(std::string_view& text, std::string_view letters) {
  const std::string_view span = text.substr(0, text.find_first_not_of(letters));
  text = trimmed(text.substr(span.size()));
  return span;
}

std::optional<double> seconds_with_units(std::string_view text) {
  double total = 0;
  do {
    const std::string_view amount = take_span(text, "0123456789._");
    const auto unit = seconds_in_unit(take_span(text, "abcdefghijklmnopqrstuvwxyz"));
    if (amount.empty() || !unit) return std::nullopt;
    total += parse_real(amount) * *unit;
  } while (!text.empty());
  return total;
}

// Two fields are refused: they are minutes and seconds to Slurm, and hours and minutes to most people.
std::optional<double> seconds_on_clock(std::string_view text) {
  double total = 0;
  for (int field = 0; field < 3; ++field) {
    if (field > 0 && take_span(text, ":") != ":") return std::nullopt;
    const std::string_view digits = take_span(text, "0123456789");
    if (digits.empty()) return std::nullopt;
    total = total * 60 + parse_real(digits);
  }
  return text.empty() ? std::optional(total) : std::nullopt;
}

NamedTest parse_single_test(std::string_view text) {
  const std::string name = lower_case(trimmed(text));
  if (name == "baillie-psw") return {name, {Test::strong, LucasTest::strong}, {2}};
  if (name == "fibonacci") return {name, {Test::none, LucasTest::lucas}, {}, true};
  if (const std::optional<WholeTest> whole = whole_test_named(name); whole && whole->test != Test::even)
    return {name_of(*whole), *whole};
  throw is_not(text,
               "one of fermat, euler, euler-jacobi, strong, carmichael, lucas, strong-lucas, extra-strong-lucas, "
               "almost-extra-strong-lucas, frobenius, fibonacci, baillie-psw");
}

}  // namespace

std::vector<u64> parse_bases_as_typed(std::string_view text) {
  const std::string plain = lower_case(without_typography(text));
  std::string_view list = trimmed(plain);
  if ((list.starts_with('{') && list.ends_with('}')) || (list.starts_with('[') && list.ends_with(']'))) {
    list = list.substr(1, list.size() - 2);
  }
  BaseSet bases;
  std::set<std::string_view> items;  // a long range is expanded once, however often it is repeated
  for (const std::string_view item : base_items(list)) {
    if (items.insert(item).second) bases.add_item(item);
  }
  return bases.in_order();
}

std::vector<u64> parse_bases(std::string_view text) {
  std::vector<u64> bases = parse_bases_as_typed(text);
  std::ranges::sort(bases);
  return bases;
}

std::chrono::duration<double> parse_duration(std::string_view text) {
  const std::string plain = lower_case(trimmed(without_typography(text)));
  const auto seconds = plain.find(':') == std::string::npos ? seconds_with_units(plain) : seconds_on_clock(plain);
  if (!seconds) throw is_not(text, "a duration: give a unit, as in 30s, 90m or 12h");
  if (*seconds <= 0 || *seconds > 100 * 365.25 * 86400) {
    throw InputError(in_quotes(text) + " must be above zero and at most 100 years");
  }
  return std::chrono::duration<double>(*seconds);
}

std::vector<u64> parse_bases_or_primes(std::string_view text) {
  return lower_case(trimmed(text)) == "primes" ? first_primes(kMaxBases) : parse_bases(text);
}

u128 parse_last_below(std::string_view text) {
  const mpz_class last = parse_natural(text) - 1;
  if (last < 1 || !fits_u128(last)) throw is_not(text, "from 2 to 2^128");
  return to_u128(last);
}

std::pair<u64, u64> parse_factor_counts(std::string_view text) {
  const std::size_t dots = text.find("..");
  const std::string_view last = dots == std::string_view::npos ? text : text.substr(dots + 2);
  const u64 fewest = parse_u64(text.substr(0, dots));
  const u64 most = trimmed(last).empty() ? kMostPrimeFactors : parse_u64(last);
  if (fewest > most) throw InputError(in_quotes(text) + " is empty");
  return {fewest, most};
}

double parse_percentage(std::string_view text) {
  const std::string_view share = trimmed(text);
  if (share == "0") return 0;
  const double percent = share.ends_with('%') ? parse_real(share.substr(0, share.size() - 1)) : -1;
  if (percent < 0 || percent > 100) throw is_not(text, "a percentage from 0% to 100%");
  return percent / 100;
}

Shard parse_shard(std::string_view text) {
  constexpr std::string_view kForm = "I/N with 1 <= I <= N, such as 3/16";
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos || slash != text.rfind('/')) throw is_not(text, kForm);
  const Shard shard{parse_u64(text.substr(0, slash)), parse_u64(text.substr(slash + 1))};
  if (shard.index < 1 || shard.index > shard.count) throw is_not(text, kForm);
  return shard;
}

std::size_t word_index(std::string_view text, const std::vector<std::string_view>& words) {
  const auto found = std::find(words.begin(), words.end(), lower_case(trimmed(text)));
  if (found == words.end()) throw is_not(text, fmt::format("one of {}", fmt::join(words, ", ")));
  return static_cast<std::size_t>(found - words.begin());
}

bool parse_switch(std::string_view text) { return word_index(text, {"false", "true"}) == 1; }

std::string parse_text(std::string_view text) { return std::string(text); }

std::string parse_path(std::string_view text) {
  if (text.empty()) throw is_not(text, "the name of a file or folder");
  return std::string(text);
}

NamedTest parse_test(std::string_view text) {
  const std::size_t plus = text.find('+');
  NamedTest first = parse_single_test(text.substr(0, plus));
  if (plus == std::string_view::npos) return first;
  NamedTest second = parse_test(text.substr(plus + 1));
  if (first.whole.lucas) std::swap(first, second);
  if (!has_bases(first.whole.test) || first.whole.lucas || second.whole.test != Test::none) {
    throw InputError(in_quotes(text) + " does not join one test with bases to one Lucas test, as fermat+lucas does");
  }
  return {first.name + "+" + second.name, {first.whole.test, second.whole.lucas}, {}, second.is_fibonacci};
}

std::vector<NamedTest> parse_tests(std::string_view text) {
  std::vector<NamedTest> tests;
  for (const std::string_view name : split_at_commas(text)) tests.push_back(parse_test(name));
  return tests;
}

LucasParameters parse_sequence(std::string_view text) {
  if (const std::optional<LucasRule> rule = lucas_rule_named(trimmed(text))) return {*rule};
  const std::vector<std::string_view> pair = split_at_commas(text);
  if (pair.size() != 2) throw is_not(text, "selfridge, baillie, odd-p, or P,Q such as 1,-1");
  return {LucasRule::fixed, parse_i64(pair[0]), parse_i64(pair[1])};
}

int parse_symbol(std::string_view text) {
  const i64 symbol = parse_i64(text);
  if (symbol != 1 && symbol != -1) throw is_not(text, "1 or -1");
  return static_cast<int>(symbol);
}

}  // namespace psphunt::request
