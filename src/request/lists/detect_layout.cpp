// The layout of a list, judged by its first rows. What can be read in two ways is refused.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "request/lists/layout.hpp"
#include "request/lists/row.hpp"
#include "request/text.hpp"
#include "request/values.hpp"

namespace psphunt::request {
namespace {

using Rows = std::span<const Row>;

// In order of preference: beside "a(n)" or "number", "n" is an index.
constexpr std::array<std::string_view, 7> kColumnNames = {
    "a(n)", "pseudoprime", "pseudoprimes", "number", "numbers", "value", "n"};

[[noreturn]] void refuse_as_ambiguous(const Row& row, std::string_view readings) {
  throw InputError(fmt::format("line {}: {} is ambiguous: {}", row.line_number, in_quotes(row.text), readings));
}

[[noreturn]] void refuse_title_or_row(const Row& row) {
  refuse_as_ambiguous(row, "it may be a title, or hold numbers of the list; put a # before it, or take out its words");
}

// Titles name small numbers all the time, such as bases.
bool is_sizeable_number(std::string_view text) { return text.size() >= 3 && is_digit_run(text); }

template <class IsTitle>
std::size_t titles_in(Rows sample, IsTitle is_title_row) {
  return static_cast<std::size_t>(std::ranges::find_if_not(sample, is_title_row, &Row::text) - sample.begin());
}

std::optional<Layout> layout_by_header(const std::string& row, std::span<const std::string_view> names) {
  const char separator = separator_in(row);
  const std::vector<std::string> cells = cell_texts(lower_case(row), separator);
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(cells, name);
    if (found == cells.end()) continue;
    Layout layout;
    layout.place = cells.size() == 1 ? Layout::Place::whole_row : Layout::Place::column;
    layout.separator = separator;
    layout.column = static_cast<std::size_t>(found - cells.begin());
    layout.header = row;
    layout.header_width = cells.size();
    return layout;
  }
  return std::nullopt;
}

// A title may hold the word "n" too, but then the rows do not have its columns.
bool is_sentence(const Layout& header, std::string_view row) {
  const std::size_t width = cell_texts(row, header.separator).size();
  return header.header_width > 1 && (header.separator == ' ' ? width != header.header_width : width == 1);
}

std::optional<Layout> find_header(Rows sample, const std::optional<std::string>& name) {
  const std::size_t titles = titles_in(sample, is_title);
  for (std::size_t i = std::min(titles + 1, sample.size()); i-- > 0;) {
    auto layout = name ? layout_by_header(sample[i].text, std::array{std::string_view(*name)})
                       : layout_by_header(sample[i].text, kColumnNames);
    if (!layout || (!name && titles < sample.size() && is_sentence(*layout, sample[titles].text))) continue;
    layout->titles = i;
    if (i + 1 < sample.size())
      layout->first_row_numbers = numbers_among(cell_texts(sample[i + 1].text, layout->separator));
    return layout;
  }
  return std::nullopt;
}

// Whether there is nothing but numbers, which ascend along each row and on into the next.
bool runs_along_rows(Rows rows, char separator) {
  std::size_t count = 0;
  u128 previous = 0;
  std::size_t row_count = 0;
  for (const Row& row : rows) {
    if (std::ranges::none_of(row.text, is_digit)) continue;
    ++row_count;
    for (const std::string& cell : cell_texts(without_empty_columns(row.text), separator)) {
      const std::optional<u128> n = short_decimal(cell);
      if (!n || *n <= previous) return false;
      previous = *n;
      ++count;
    }
  }
  return row_count > 1 && count > row_count;
}

Layout layout_by_position(Rows sample, u64 position) {
  if (position == 0) throw InputError("--column counts from 1");
  Layout layout;
  layout.place = Layout::Place::column;
  layout.column = position - 1;
  if (sample.empty()) return layout;
  layout.titles = titles_in(sample, is_title);
  const bool all_have_words = layout.titles == sample.size();
  if (all_have_words) --layout.titles;
  layout.separator = separator_in(sample[layout.titles].text);
  const std::size_t width = cell_texts(sample[layout.titles].text, layout.separator).size();

  // A row with a remark in it looks like a title.
  for (; layout.titles > 0; --layout.titles) {
    const Row& row = sample[layout.titles - 1];
    const std::vector<std::string> cells = cell_texts(row.text, layout.separator);
    if (layout.column >= cells.size() || !is_digit_run(cells[layout.column])) break;
    if (all_have_words || (layout.separator != ' ' && is_digit_run(cells.front()))) continue;
    if (cells.size() == width && is_sizeable_number(cells[layout.column])) refuse_title_or_row(row);
    break;
  }
  const Rows rows = sample.subspan(layout.titles);
  layout.first_row_numbers = numbers_among(cell_texts(rows.front().text, layout.separator));
  if (runs_along_rows(rows, layout.separator)) {
    refuse_as_ambiguous(rows.front(),
                        "the numbers ascend along the rows as one list does, which --layout all reads; if they are a "
                        "table, give it a header and name the --column");
  }
  return layout;
}

// For --layout all and --layout product, to which a header is one more title.
Layout layout_of_number_rows(Rows sample, Reading reading) {
  Layout layout;
  layout.titles = titles_in(sample, [](const std::string& row) {
    const std::vector<std::string> items = array_items(row);
    const bool has_label = row.find(':') != std::string::npos && is_lower_case(lower_case(trimmed(row)).front());
    const auto is_name = [](const std::string& item) { return is_lower_case(lower_case(item).front()); };
    const bool is_header = items.size() > 1 && std::ranges::all_of(items, is_name);  // as in "b1,b2"
    return (is_title(row) || has_label || is_header) &&
           !std::ranges::all_of(items, [](const std::string& item) { return is_digit(item.front()); });
  });
  if (layout.titles == sample.size()) return {};
  const char separator = separator_in(sample[layout.titles].text);
  for (const Row& title : sample.first(layout.titles)) {
    // As in "Found: 341, 561, 645", or in a row that ends in a comma because the next goes on with it.
    const std::vector<std::string> items = array_items(title.text);
    const auto numbers = std::find_if_not(items.rbegin(), items.rend(), is_sizeable_number) - items.rbegin();
    if (numbers >= 3 || (numbers > 0 && trimmed(title.text).ends_with(','))) refuse_title_or_row(title);
    // As in "{341}, /* the first */".
    if (!items.empty() && is_digit_run(items.front())) {
      const std::size_t after = title.text.find(items.front()) + items.front().size();
      if (title.text.find_first_of(",;}]\t", after) == after) refuse_title_or_row(title);
    }
    // As in "NaN,89".
    const bool ends_in_factor = separator != ' ' && is_digit_run(cell_texts(title.text, separator).back());
    if (reading == Reading::product && ends_in_factor) refuse_title_or_row(title);
  }
  return layout;
}

struct IndexedNumber {
  u128 index;
  std::string number;
};

// Of a row such as "1 341". In "2 047" there is no index: that is 2047 with its digits grouped.
std::optional<IndexedNumber> indexed_number(const Row& row, char separator) {
  const std::vector<std::string> cells = cell_texts(without_empty_columns(row.text), separator);
  if (cells.size() != 2 || cells[0].size() > 15 || !is_digit_run(cells[1])) return std::nullopt;
  const std::optional<u128> index = short_decimal(cells[0]);
  if (!index || (cells[1].size() > 1 && cells[1].front() == '0')) return std::nullopt;
  return IndexedNumber{*index, cells[1]};
}

// Whether most rows count up by one.
bool is_indexed(Rows rows, char separator) {
  const auto is_grouped = [](const Row& row) { return has_grouped_digits(without_empty_columns(row.text)); };
  if (rows.size() == 1) {
    const auto only = indexed_number(rows.front(), separator);
    return only && separator != ',' && (only->index <= 1 || !is_grouped(rows.front()));
  }
  std::size_t steps = 0;
  std::size_t rising_steps = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const auto before = indexed_number(rows[i - 1], separator);
    const auto own = indexed_number(rows[i], separator);
    if (!before || !own || own->index != before->index + 1) continue;
    ++steps;
    if (own->number > before->number) ++rising_steps;
  }
  if (2 * steps < rows.size() - 1) return false;
  // "1 341", "2 561" is how a b-file begins, but "1 729", "2 465" is more likely 1729 and 2465.
  if (std::ranges::all_of(rows, is_grouped) && rising_steps < rows.size() - 1) {
    refuse_as_ambiguous(rows.front(),
                        "it may be an index and a number (--column 2), or digits in groups (--layout grouped)");
  }
  return true;
}

bool is_one_row_of_numbers(Rows rows, char separator) {
  const std::string_view row = without_empty_columns(rows.front().text);
  const std::vector<std::string> cells = cell_texts(row, separator);
  return rows.size() == 1 && cells.size() > 2 && std::ranges::all_of(cells, is_digit_run) && !has_grouped_digits(row);
}

Layout layout_without_header(Rows sample, const ListOptions& options) {
  Layout layout;
  layout.titles = titles_in(sample, is_title);
  // With no number after them, they are no titles.
  if (layout.titles == sample.size()) return {};
  if (options.reading) return layout;
  const Rows rows = sample.subspan(layout.titles);
  layout.separator = separator_in(without_empty_columns(rows.front().text));
  const auto has_factors = [](const Row& row) { return begins_with_product(factor_terms(row.text)); };
  if (is_indexed(rows, layout.separator)) {
    layout.place = Layout::Place::after_index;
  } else if (2 * std::ranges::count_if(rows, has_factors) > std::ssize(rows)) {
    if (is_one_row_of_numbers(rows, layout.separator)) {
      refuse_as_ambiguous(rows.front(), "it may be a number and its factors (--column 1), or a list (--layout all)");
    }
    layout.reading = Reading::factored;
  } else if (is_one_row_of_numbers(rows, layout.separator)) {
    layout.reading = Reading::all;
  }
  return layout;
}

// The factors 17 257 look just like the number 17257, and a single row of factors like a list.
void refuse_if_factors(Rows rows, const Layout& layout) {
  if (layout.reading == Reading::factored || (layout.reading == Reading::all && layout.separator != ' ')) return;
  const Row* several = nullptr;
  for (const Row& row : rows) {
    if (row.text == layout.header) continue;
    std::string text(without_empty_columns(row.text));
    if (layout.place == Layout::Place::column) {
      const std::vector<std::string> cells = cell_texts(row.text, layout.separator);
      text = layout.column < cells.size() ? cells[layout.column] : "";
      // Within a cell, it is a spreadsheet that puts commas between digits.
      if (text.find(',') != std::string::npos) return;
    }
    const std::vector<std::string> terms = cell_texts(text, separator_in(text));
    if (!are_ascending_primes(terms)) return;
    if (terms.size() > 1 && several == nullptr) several = &row;
  }
  if (several == nullptr) return;
  refuse_as_ambiguous(*several,
                      fmt::format("every row is ascending primes, which may be the factors of one number "
                                  "(--layout product), its digits in groups (--layout grouped){}",
                                  layout.place == Layout::Place::after_index ? ", or an index and a number (--column 2)"
                                                                             : ", or numbers to check (--layout all)"));
}

Layout place_of_numbers(Rows sample, const ListOptions& options) {
  if (options.column) {
    const std::string name = lower_case(trimmed(*options.column));
    if (is_digit_run(name)) return layout_by_position(sample, at_origin("--column", [&] { return parse_u64(name); }));
    if (auto layout = find_header(sample, name)) return *layout;
    throw InputError("--column", "no header names a column " + in_quotes(*options.column));
  }
  if (options.reading == Reading::all || options.reading == Reading::product)
    return layout_of_number_rows(sample, *options.reading);
  if (auto layout = find_header(sample, std::nullopt)) return *layout;
  return layout_without_header(sample, options);
}

}  // namespace

Layout detect_layout(const std::vector<Row>& sample, const ListOptions& options) {
  Layout layout = place_of_numbers(sample, options);
  if (options.reading) {
    layout.reading = *options.reading;
  } else {
    refuse_if_factors(Rows(sample).subspan(layout.titles), layout);
  }
  return layout;
}

}  // namespace psphunt::request
