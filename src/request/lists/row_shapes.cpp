// What a single row looks like, whatever the rest of its file is; and the number in one cell.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "arith/big.hpp"
#include "request/lists/row.hpp"
#include "request/text.hpp"
#include "request/values.hpp"

namespace psphunt::request {
namespace {

// As 3.82512e+18, which stands for more digits than it shows, where 3.41e+02 does not.
bool looks_rounded(std::string_view text) {
  const std::size_t point = text.find_first_of(".,");
  const std::size_t mark = text.find("e+");
  return mark != std::string_view::npos && point < mark && short_decimal(text.substr(mark + 2)) > mark - point - 1;
}

// Takes off "int a[3] = {", "a <- c(" or "\"a\": [".
std::string_view without_declaration(std::string_view row) {
  for (const std::string_view sign : {"=", "<-", "\":"}) {
    const std::size_t at = row.find(sign);
    const std::size_t bracket = row.find_first_of("[{(", at);
    if (bracket == std::string_view::npos || std::ranges::any_of(row.substr(at, bracket - at), is_digit)) continue;
    return row.substr(bracket + 1);
  }
  return row;
}

std::string_view without_integer_suffix(std::string_view item) {
  // A lone l is left alone: 34l is a mistyped 341.
  constexpr std::array<std::string_view, 10> kSuffixes = {"ULL", "ull", "UL", "LL", "L", "U", "u", "u32", "u64", "n"};
  for (const std::string_view suffix : kSuffixes) {
    if (item.ends_with(suffix) && is_digit(item.front())) return item.substr(0, item.size() - suffix.size());
  }
  return item;
}

// Those of a formula, such as (2^127+1)/3, come in pairs.
std::string_view without_unpaired_parentheses(std::string_view item) {
  auto surplus = std::ranges::count(item, '(') - std::ranges::count(item, ')');
  for (; surplus > 0 && item.starts_with('('); --surplus) item.remove_prefix(1);
  for (; surplus < 0 && item.ends_with(')'); ++surplus) item.remove_suffix(1);
  return item;
}

std::vector<std::string> terms_between_signs(std::string_view text) {
  constexpr std::string_view kSigns = "*:=[]";
  std::string spaced;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.compare(i, 2, "**") == 0) {
      spaced += '^';
      ++i;
    } else {
      spaced += kSigns.find(text[i]) == std::string_view::npos ? text[i] : ' ';
    }
  }
  std::vector<std::string> terms;
  for (Cell& cell : cells_of(spaced, kSeparators)) {
    if (cell.text != "x") terms.push_back(std::move(cell.text));
  }
  return terms;
}

}  // namespace

ListedNumber listed_number(const mpz_class& n) { return fits_u128(n) ? ListedNumber(to_u128(n)) : ListedNumber(n); }

mpz_class value_of(const ListedNumber& number) {
  return std::holds_alternative<u128>(number) ? to_big(std::get<u128>(number)) : std::get<mpz_class>(number);
}

std::optional<u128> short_decimal(std::string_view text) {
  if (text.empty() || text.size() > 38) return std::nullopt;
  u64 head = 0;
  for (const char digit : text.substr(0, 19)) {
    if (!is_digit(digit)) return std::nullopt;
    head = 10 * head + static_cast<u64>(digit - '0');
  }
  u128 n = head;
  for (std::size_t i = 19; i < text.size(); ++i) {
    if (!is_digit(text[i])) return std::nullopt;
    n = 10 * n + static_cast<u64>(text[i] - '0');
  }
  return n;
}

ListedNumber number_in_cell(std::string_view text) {
  if (const auto n = short_decimal(text)) return *n;
  if (starts_with_error_value(text)) throw InputError(in_quotes(text) + " is a spreadsheet's error, not a number");
  if (looks_rounded(lower_case(text))) {
    throw InputError(in_quotes(text) + " looks rounded by a spreadsheet: save the column as text");
  }
  if (text.find_first_of("-/", 1) != std::string::npos && text.find_first_not_of("0123456789-/") == std::string::npos) {
    throw InputError(in_quotes(text) + " looks like a date or a range, not a number");
  }
  const mpz_class n = parse_integer(text);
  if (n < 0) throw InputError(in_quotes(text) + " is negative");
  return listed_number(n);
}

bool is_title(std::string_view row) {
  const std::string_view written = unquoted(without_empty_columns(row));
  const std::string text = lower_case(written);
  if (text.empty() || text.starts_with("0x") || starts_with_error_value(written)) return false;
  if (std::ranges::none_of(text, is_digit)) return true;
  if (text.size() == 7 && text.front() == 'a' && is_digit_run(text.substr(1))) return true;  // an OEIS number
  const auto is_letter = [](char c, char /*any*/) { return is_lower_case(c); };
  const bool has_word = std::search_n(text.begin(), text.end(), 3, 'a', is_letter) != text.end();
  return has_word && (!is_digit(text.front()) || text.find(' ') != std::string::npos) &&
         !begins_with_product(factor_terms(row));
}

bool has_grouped_digits(std::string_view text) {
  const std::size_t lead = text.find_first_of(", ");
  if (lead == 0 || lead > 3 || (text.size() - lead) % 4 != 0) return false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (i >= lead && (i - lead) % 4 == 0 ? text[i] != text[lead] : !is_digit(text[i])) return false;
  }
  return true;
}

std::vector<std::string> array_items(std::string_view row) {
  std::string inside(without_declaration(row.substr(0, row.find("//"))));
  std::ranges::replace_if(
      inside, [](char c) { return c == '[' || c == ']' || c == '{' || c == '}'; }, ' ');
  std::vector<std::string> items;
  for (const Cell& cell : cells_of(inside, kSeparators)) {
    const std::string_view item = without_integer_suffix(without_unpaired_parentheses(cell.text));
    if (!item.empty()) items.emplace_back(item);
  }
  return items;
}

std::vector<std::string> factor_terms(std::string_view row) {
  const char separator = separator_in(row);
  std::vector<std::string> terms;
  for (const std::string& cell : cell_texts(row, separator)) {
    if (has_grouped_digits(cell)) {
      terms.push_back(cell);
    } else {
      std::ranges::move(terms_between_signs(cell), std::back_inserter(terms));
    }
  }
  const auto is_flag = [](const std::string& term) { return std::ranges::all_of(lower_case(term), is_lower_case); };
  terms.erase(terms.begin(), std::ranges::find_if_not(terms, is_flag));
  return terms;
}

bool begins_with_product(const std::vector<std::string>& terms) {
  if (terms.size() < 2 || !is_digit_run(terms.front())) return false;
  try {
    return product_of({terms.begin() + 1, terms.end()}) == terms.front();
  } catch (const InputError&) {
    return false;
  }
}

std::string product_of(const std::vector<std::string>& terms) {
  mpz_class product = 1;
  for (const std::string& term : terms) {
    product *= value_of(number_in_cell(term));
    // GMP's count of digits may be one too high. The exact limit is applied when the product is read.
    if (mpz_sizeinbase(product.get_mpz_t(), 10) > kMaxDigits + 1) {
      throw InputError(fmt::format("the product is too large: the limit is {} digits", kMaxDigits));
    }
  }
  return product.get_str();
}

bool are_ascending_primes(const std::vector<std::string>& terms) {
  // Looking at more would take time on a very long row, and tell no more.
  constexpr std::size_t kMostTerms = 100;
  mpz_class previous = 0;
  for (std::size_t i = 0; i < std::min(terms.size(), kMostTerms); ++i) {
    if (!short_decimal(terms[i]) || terms[i].front() == '0') return false;
    const mpz_class n(terms[i]);
    if (n < previous || mpz_probab_prime_p(n.get_mpz_t(), 1) == 0) return false;
    previous = n;
  }
  return !terms.empty();
}

}  // namespace psphunt::request
