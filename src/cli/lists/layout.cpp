#include "cli/lists/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "cli/parse_number.hpp"
#include "cli/typed_text.hpp"

namespace psphunt::cli {
namespace {

using Fields = std::vector<std::string_view>;

constexpr std::string_view kSeparators = "\t;,| ";

// In order of preference: beside "a(n)" or "number", "n" is an index.
constexpr std::array<std::string_view, 7> kColumnNames = {
    "a(n)", "pseudoprime", "pseudoprimes", "number", "numbers", "value", "n"};

bool is_digit_run(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_digit); }

// Also takes off the marks by which a spreadsheet keeps digits as text: ="341" and '341.
std::string_view unquoted(std::string_view field) {
  field = trimmed(field);
  if (field.starts_with("=\"")) field.remove_prefix(1);
  if (field.size() >= 2 && field.front() == '"' && field.back() == '"') field = field.substr(1, field.size() - 2);
  if (field.starts_with('\'')) field = field.substr(1, field.size() - (field.ends_with('\'') ? 2 : 1));
  return trimmed(field);
}

Fields split_fields(std::string_view content, char separator) {
  Fields fields;
  bool quoted = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= content.size(); ++i) {
    if (i < content.size()) {
      if (content[i] == '"') quoted = !quoted;
      if (quoted || (separator == ' ' ? !is_blank(content[i]) : content[i] != separator)) continue;
    }
    if (separator != ' ' || i > start) fields.push_back(unquoted(content.substr(start, i - start)));
    start = i + 1;
  }
  return fields;
}

std::string_view without_empty_columns(std::string_view content) {
  const std::size_t first = content.find_first_not_of(kSeparators);
  if (first == std::string_view::npos) return {};
  return content.substr(first, content.find_last_not_of(kSeparators) + 1 - first);
}

// As in 1,373,653 or 1 373 653.
bool has_grouped_digits(std::string_view text) {
  const std::size_t lead = text.find_first_of(", ");
  if (lead == 0 || lead > 3 || (text.size() - lead) % 4 != 0) return false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (i >= lead && (i - lead) % 4 == 0 ? text[i] != text[lead] : !is_digit(text[i])) return false;
  }
  return true;
}

char separator_in(std::string_view content) {
  const auto* found = std::ranges::find_if(kSeparators, [&](char c) { return split_fields(content, c).size() > 1; });
  return found == kSeparators.end() ? ' ' : *found;
}

// Words, where a mistyped number such as 34l or O341 is not.
bool is_title(std::string_view content) {
  const std::string text = lower_case(unquoted(without_empty_columns(content)));
  if (text.empty() || text.starts_with("0x")) return false;
  if (std::ranges::none_of(text, is_digit)) return true;
  const auto is_letter = [](char c, char /*any*/) { return c >= 'a' && c <= 'z'; };
  if (text.size() == 7 && text.front() == 'a' && is_digit_run(text.substr(1))) return true;  // an OEIS number
  const bool has_word = std::search_n(text.begin(), text.end(), 3, 'a', is_letter) != text.end();
  return has_word && (!is_digit(text.front()) || text.find(' ') != std::string::npos);
}

std::optional<Layout> layout_by_header(const std::string& content, std::span<const std::string_view> names) {
  const std::string lower = lower_case(content);
  const char separator = separator_in(lower);
  const Fields fields = split_fields(lower, separator);
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(fields, name);
    if (found == fields.end()) continue;
    const auto kind = fields.size() == 1 ? Layout::Kind::plain : Layout::Kind::table;
    return Layout{kind, separator, static_cast<std::size_t>(found - fields.begin()), fields.size(), content, 0};
  }
  return std::nullopt;
}

// A title may hold the word "n" too, but then the rows do not have its columns.
bool is_sentence(const Layout& header, std::string_view row) {
  const std::size_t width = split_fields(row, header.separator).size();
  return header.width > 1 && (header.separator == ' ' ? width != header.width : width == 1);
}

// The index of a line such as "1 341". In "2 047" there is none: that is 2047 with its digits grouped.
std::optional<u64> index_of(std::string_view content, char separator) {
  const Fields fields = split_fields(without_empty_columns(content), separator);
  if (fields.size() != 2 || !is_digit_run(fields[0]) || !is_digit_run(fields[1])) return std::nullopt;
  if (fields[0].size() > 15 || (fields[1].size() > 1 && fields[1].front() == '0')) return std::nullopt;
  return parse_u64(fields[0], "the index");
}

// Whether most rows count up by one.
bool is_indexed(std::span<const std::string> rows, char separator) {
  const auto first = index_of(rows.front(), separator);
  if (rows.size() == 1) return first && separator != ',' && (*first <= 1 || !has_grouped_digits(rows.front()));
  std::size_t steps = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const auto before = index_of(rows[i - 1], separator);
    if (before && index_of(rows[i], separator) == *before + 1) ++steps;
  }
  return 2 * steps >= rows.size() - 1;
}

bool is_one_row(std::span<const std::string> rows, char separator) {
  const std::string_view row = without_empty_columns(rows.front());
  const Fields fields = split_fields(row, separator);
  return rows.size() == 1 && fields.size() > 2 && std::ranges::all_of(fields, is_digit_run) && !has_grouped_digits(row);
}

std::string_view only_field(std::string_view content) {
  const std::string_view row = without_empty_columns(content);
  const Fields fields = split_fields(row, separator_in(row));
  const bool is_formula = row.find_first_of("^*+(") != std::string_view::npos && separator_in(row) == ' ';
  if (fields.size() == 1 || is_formula) return unquoted(row);
  // 341,561 might as well be two numbers.
  const auto could_stand_alone = [](std::string_view field) { return field.size() == 3 && field.front() != '0'; };
  if (has_grouped_digits(row) && !std::ranges::all_of(fields, could_stand_alone)) return row;
  throw InputError(in_quotes(row) + " is not plainly one number: put one on each line, or choose a --column");
}

}  // namespace

std::string content_of(std::string_view line) {
  std::string content = without_typography(line);
  // A table may call its first column "#".
  const bool is_header = content.size() > 2 && content[0] == '#' && (content[1] == ',' || content[1] == ';');
  if (!is_header) content.erase(std::min(content.find('#'), content.size()));
  // A list pasted from Markdown brings its fences along.
  if (content.starts_with("```")) return "";
  // Old DOS tools end a file with Ctrl-Z.
  if (content.ends_with('\x1a')) content.pop_back();
  return content.find_first_not_of("\t;,| \"\f\v") == std::string::npos ? "" : content;
}

Layout detect_layout(const std::vector<std::string>& sample, const std::optional<std::string>& column) {
  const std::string name = lower_case(trimmed(column.value_or("")));
  const bool by_position = is_digit_run(name);
  const auto first_row = std::ranges::find_if_not(sample, is_title);
  const auto titles = static_cast<std::size_t>(first_row - sample.begin());
  const std::span<const std::string> rows(first_row, sample.end());

  for (std::size_t i = std::min(titles + 1, sample.size()); i-- > 0 && !by_position;) {
    auto layout = column ? layout_by_header(sample[i], std::array{std::string_view(name)})
                         : layout_by_header(sample[i], kColumnNames);
    if (!layout || (!column && !rows.empty() && is_sentence(*layout, rows.front()))) continue;
    layout->titles = i;
    return *layout;
  }
  if (column && !by_position) throw InputError("--column: no header names a column " + in_quotes(*column));
  // With no number after them, they are no titles.
  if (rows.empty()) return {};
  const char separator = separator_in(by_position ? rows.front() : without_empty_columns(rows.front()));
  if (by_position) {
    const u64 position = parse_u64(name, "--column");
    if (position == 0) throw InputError("--column counts from 1");
    return {Layout::Kind::table, separator, position - 1, 0, "", titles};
  }
  if (is_indexed(rows, separator)) return {Layout::Kind::indexed, separator, 1, 2, "", titles};
  return {is_one_row(rows, separator) ? Layout::Kind::one_row : Layout::Kind::plain, separator, 0, 0, "", titles};
}

std::vector<std::string_view> number_fields(std::string_view content, const Layout& layout) {
  if (content == layout.header) return {};
  if (layout.kind == Layout::Kind::plain) return {only_field(content)};
  const bool is_table = layout.kind == Layout::Kind::table;
  Fields fields = split_fields(is_table ? content : without_empty_columns(content), layout.separator);
  if (layout.kind == Layout::Kind::one_row) return fields;
  if (!is_table && (fields.size() != 2 || !is_digit_run(fields[0]))) {
    throw InputError(in_quotes(content) + " is not an index and a number, as the other lines are");
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  if (layout.width > 0 && fields.size() > layout.width) {
    throw InputError(in_quotes(content) + " has more columns than the header");
  }
  if (layout.column >= fields.size()) {
    throw InputError(fmt::format("{} has nothing in column {}", in_quotes(content), layout.column + 1));
  }
  return {fields[layout.column]};
}

}  // namespace psphunt::cli
