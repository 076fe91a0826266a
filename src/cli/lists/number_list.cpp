#include "cli/lists/number_list.hpp"

#include <fmt/format.h>

#include "arith/big.hpp"
#include "cli/parse_number.hpp"
#include "cli/typed_text.hpp"

namespace psphunt::cli {
namespace {

// Nearly every line of a long list is a run of digits, and 38 of them stay below 2^128.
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

std::optional<u128> number_in_clean_line(std::string_view line, const Layout& layout) {
  if (layout.kind == Layout::Kind::plain) return short_decimal(line);
  const std::size_t gap = line.find(layout.separator);
  if (layout.kind != Layout::Kind::indexed || gap == std::string_view::npos) return std::nullopt;
  return short_decimal(line.substr(0, gap)) ? short_decimal(line.substr(gap + 1)) : std::nullopt;
}

// As 3.82512e+18, which stands for more digits than it shows, where 3.41e+02 does not.
bool looks_rounded(std::string_view field) {
  const std::size_t point = field.find_first_of(".,");
  const std::size_t mark = field.find("e+");
  return mark != std::string_view::npos && point < mark && short_decimal(field.substr(mark + 2)) > mark - point - 1;
}

ListedNumber number_in_field(std::string_view field) {
  if (const auto n = short_decimal(field)) return *n;
  if (looks_rounded(lower_case(field))) {
    throw InputError(in_quotes(field) + " looks rounded by a spreadsheet: save the column as text");
  }
  if (field.find_first_of("-/", 1) != std::string::npos &&
      field.find_first_not_of("0123456789-/") == std::string::npos) {
    throw InputError(in_quotes(field) + " looks like a date or a range, not a number");
  }
  const mpz_class n = parse_integer(field);
  if (n < 0) throw InputError(in_quotes(field) + " is negative");
  return listed_number(n);
}

}  // namespace

ListedNumber listed_number(const mpz_class& n) { return fits_u128(n) ? ListedNumber(to_u128(n)) : ListedNumber(n); }

mpz_class value_of(const ListedNumber& number) {
  return std::holds_alternative<u128>(number) ? to_big(std::get<u128>(number)) : std::get<mpz_class>(number);
}

NumberList::NumberList(LineReader lines, const std::optional<std::string>& column, Report report)
    : lines_(std::move(lines)), report_(std::move(report)) {
  constexpr std::size_t kSampleLines = 40;
  std::vector<std::string> sample;
  for (auto line = lines_.next(); line; line = lines_.next()) {
    std::string content = content_of(*line);
    if (content.empty()) continue;
    sampled_.emplace_back(content, lines_.line_number());
    sample.push_back(std::move(content));
    if (sample.size() == kSampleLines) break;
  }
  layout_ = detect_layout(sample, column);
  for (std::size_t i = 0; i < layout_.titles; ++i, sampled_.pop_front()) {
    report_(fmt::format("{}, line {}: {} is skipped as a title", lines_.name(), sampled_.front().second,
                        in_quotes(sampled_.front().first)));
  }
}

std::optional<ListedNumber> NumberList::next() {
  for (; ready_.empty() && !sampled_.empty(); sampled_.pop_front()) {
    read_content(sampled_.front().first, sampled_.front().second);
  }
  while (ready_.empty()) {
    const auto line = lines_.next();
    if (!line) return std::nullopt;
    if (const auto n = number_in_clean_line(*line, layout_)) return *n;
    if (const std::string content = content_of(*line); !content.empty()) read_content(content, lines_.line_number());
  }
  ListedNumber number = std::move(ready_.front());
  ready_.pop_front();
  return number;
}

void NumberList::read_content(std::string_view content, u64 line_number) {
  constexpr u64 kMaxBadLines = 100;
  try {
    for (const std::string_view field : number_fields(content, layout_)) ready_.push_back(number_in_field(field));
  } catch (const InputError& error) {
    report_(fmt::format("{}, line {}: {}", lines_.name(), line_number, error.what()));
    if (++bad_lines_ == kMaxBadLines) {
      throw InputError(fmt::format("{} has {} bad lines, and the rest of it was not read", lines_.name(), bad_lines_));
    }
  }
}

}  // namespace psphunt::cli
