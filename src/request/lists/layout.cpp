// The numbers of a row, once the layout is known.
#include "request/lists/layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "psphunt/types.hpp"
#include "request/lists/row.hpp"
#include "request/text.hpp"

namespace psphunt::request {
namespace {

std::string text_after_index(std::string_view row, char separator) {
  const std::vector<std::string> cells = cell_texts(without_empty_columns(row), separator);
  if (cells.size() == 2 && is_digit_run(cells[0])) return cells[1];
  throw InputError(in_quotes(row) + " is not an index and a number, as the other lines are");
}

// In a row with more or fewer cells than the first, a column may mean something else, or numbers may be passed over.
bool keeps_the_columns(std::string_view row, const std::vector<std::string>& cells, const Layout& layout) {
  const std::vector<bool>& first = layout.first_row_numbers;
  if (cells.size() == first.size() || (!layout.header.empty() && layout.separator != ' ')) return true;
  std::vector<bool> own = numbers_among(cells);
  // Between blanks an empty cell leaves no trace, and those after it move up.
  if (!layout.header.empty()) {
    const auto compared = static_cast<std::ptrdiff_t>(std::min({layout.column, own.size(), first.size()}));
    return std::equal(own.begin(), own.begin() + compared, first.begin());
  }
  // A number may be followed by any count of factors.
  const auto from_column = cells.begin() + static_cast<std::ptrdiff_t>(std::min(layout.column, cells.size()));
  if (begins_with_product(factor_terms(fmt::format("{}", fmt::join(from_column, cells.end(), " "))))) return true;
  if (begins_with_product(factor_terms(row))) {
    return std::ranges::find(own, true) - own.begin() == std::ranges::find(first, true) - first.begin();
  }
  own.resize(first.size());
  return own == first && std::ranges::count(numbers_among(cells), true) == std::ranges::count(first, true);
}

std::string text_in_column(std::string_view row, const Layout& layout) {
  std::vector<std::string> cells = cell_texts(row, layout.separator);
  if (!keeps_the_columns(row, cells, layout)) {
    throw InputError(
        fmt::format("{} does not have the first row's columns, so column {} may miss numbers: try without --column or "
                    "with --layout all, or give the table a header",
                    in_quotes(row), layout.column + 1));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  if (!layout.header.empty() && cells.size() > layout.header_width) {
    throw InputError(in_quotes(row) + " has more columns than the header");
  }
  if (layout.column >= cells.size() || cells[layout.column].empty()) {
    throw InputError(fmt::format("{} has nothing in column {}", in_quotes(row), layout.column + 1));
  }
  return cells[layout.column];
}

std::string only_number(std::string_view text, Reading reading) {
  const char separator = separator_in(text);
  const std::vector<std::string> cells = cell_texts(text, separator);
  const bool is_formula = text.find_first_of("^*+(") != std::string_view::npos && separator == ' ';
  if (cells.size() == 1 || is_formula) return std::string(unquoted(text));
  // 341,561 might as well be two numbers.
  const auto could_stand_alone = [](std::string_view cell) { return cell.size() == 3 && cell.front() != '0'; };
  if (has_grouped_digits(text)) {
    if (reading == Reading::grouped || !std::ranges::all_of(cells, could_stand_alone)) return std::string(text);
    throw InputError(in_quotes(text) + " may be one number or several: choose --layout grouped or --layout all");
  }
  throw InputError(in_quotes(text) +
                   " is not one number: --layout all checks each, --layout product multiplies them, and in a table "
                   "--column picks one");
}

// As in "2,047, 3,277", where the commas do not all part numbers.
bool has_grouped_item(std::string_view text, const std::vector<std::string>& items) {
  const auto is_zero_led_group = [](std::string_view item) { return item.size() == 3 && item.front() == '0'; };
  const auto continues = [&](std::string_view before, std::string_view item) {
    return before.size() <= 3 && before.front() != '0' && is_zero_led_group(item) && is_digit_run(item);
  };
  if (std::ranges::adjacent_find(items, continues) != items.end()) return true;
  return std::ranges::any_of(std::array{" ;|", "\t,;|"}, [&](std::string_view separators) {
    const std::vector<Cell> pieces = cells_of(text, separators);
    return pieces.size() > 1 && std::ranges::any_of(pieces, [](const Cell& piece) {
             return !piece.is_quoted && has_grouped_digits(without_empty_columns(piece.text));
           });
  });
}

std::vector<std::string> every_number(std::string_view text) {
  std::vector<std::string> items = array_items(text);
  if (!has_grouped_item(text, items)) return items;
  throw InputError(in_quotes(text) + " may have digits in groups, or a number in each group: write them ungrouped");
}

std::string number_before_factors(std::string_view text) {
  const std::vector<std::string> terms = factor_terms(text);
  if (begins_with_product(terms) || (terms.size() == 1 && is_digit_run(terms.front()))) return terms.front();
  throw InputError(in_quotes(text) + " is not a number followed by its factors, as the other lines are");
}

std::string product_of_factors(std::string_view text) {
  const std::vector<std::string> factors = factor_terms(text);
  // In a spreadsheet's row, a word such as NA is no flag: it stands where a factor is missing.
  const bool lacks_factor = separator_in(text) != ' ' && is_lower_case(lower_case(text).front());
  if (factors.empty() || lacks_factor) throw InputError(in_quotes(text) + " is not a row of factors");
  return product_of(factors);
}

// A line that is drawn above or below the rows.
bool is_rule(std::string_view text) {
  return text.size() >= 3 && text.find_first_not_of("_-=~*+| ") == std::string_view::npos;
}

}  // namespace

std::vector<bool> numbers_among(const std::vector<std::string>& cells) {
  std::vector<bool> numbers;
  numbers.reserve(cells.size());
  for (const std::string& cell : cells) numbers.push_back(is_digit_run(cell));
  return numbers;
}

std::string text_in_place(std::string_view row, const Layout& layout) {
  if (layout.place == Layout::Place::column) return text_in_column(row, layout);
  if (layout.place == Layout::Place::after_index) return text_after_index(row, layout.separator);
  return std::string(without_empty_columns(row));
}

std::vector<std::string> numbers_in_row(std::string_view row, const Layout& layout) {
  if (row == layout.header) return {};
  const Reading reading = layout.reading;
  const bool is_whole_row = layout.place == Layout::Place::whole_row;
  std::string text = text_in_place(row, layout);
  if (reading == Reading::plain || reading == Reading::grouped) {
    return {is_whole_row ? only_number(text, reading) : std::move(text)};
  }
  if (is_whole_row && is_rule(text)) return {};
  if (reading == Reading::all) return every_number(text);
  if (reading == Reading::factored) return {number_before_factors(text)};
  return {product_of_factors(text)};
}

}  // namespace psphunt::request
