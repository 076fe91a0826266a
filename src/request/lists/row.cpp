// From lines to a row without its comment, and from a row to its cells.
#include "request/lists/row.hpp"

#include <fmt/format.h>
#include <boost/token_functions.hpp>

#include <algorithm>
#include <array>

#include "request/text.hpp"

namespace psphunt::request {

std::vector<Cell> cells_of(std::string_view row, std::string_view separators) {
  // No row holds a carriage return. So one that is added ends the last cell, unless a quote is still open.
  const std::string ended = std::string(row) + '\r';
  const bool by_blanks = separators.find(' ') != std::string_view::npos;
  const std::string ends = std::string(separators) + (by_blanks ? "\r\t\f\v" : "\r");
  // Boost takes every quote for syntax. In CSV only a cell that begins with one has quotes, and 5" is plain text.
  boost::escaped_list_separator<char> read_quoted("", ends, "\"");
  boost::escaped_list_separator<char> read_bare("", ends, "");

  std::vector<Cell> cells;
  for (auto next = ended.begin(); next != ended.end();) {
    const auto start = static_cast<std::size_t>(next - ended.begin());
    const auto is_padding = [&](char c) { return is_blank(c) && ends.find(c) == std::string::npos; };
    const std::string_view unpadded(std::find_if_not(next, ended.end(), is_padding), ended.end());
    Cell cell;
    cell.is_quoted = unpadded.starts_with('"') || unpadded.starts_with("=\"");
    std::string token;
    (cell.is_quoted ? read_quoted : read_bare)(next, ended.end(), token);
    cell.is_open = token.ends_with('\r');
    cell.written = row.substr(start, static_cast<std::size_t>(next - ended.begin()) - start - 1);
    // The token lacks the quotes within the cell as well, and would make a number of "20""47".
    cell.text = unquoted(cell.written);
    if (!by_blanks || !cell.written.empty()) cells.push_back(std::move(cell));
  }
  return cells;
}

std::vector<std::string> cell_texts(std::string_view row, char separator) {
  std::vector<std::string> texts;
  for (Cell& cell : cells_of(row, {&separator, 1})) texts.push_back(std::move(cell.text));
  return texts;
}

char separator_in(std::string_view row) {
  std::string outside_quotes(row);
  if (row.find('"') != std::string_view::npos) {
    for (const Cell& cell : cells_of(row, kSeparators)) {
      std::fill_n(outside_quotes.begin() + (cell.written.data() - row.data()), cell.written.size(), '"');
    }
  }
  const auto* found = std::ranges::find_first_of(kSeparators, outside_quotes);
  return found == kSeparators.end() ? ' ' : *found;
}

std::string_view without_empty_columns(std::string_view row) {
  const std::size_t first = row.find_first_not_of(kSeparators);
  if (first == std::string_view::npos) return {};
  return row.substr(first, row.find_last_not_of(kSeparators) + 1 - first);
}

std::string_view unquoted(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with("=\"")) text.remove_prefix(1);
  if (text.size() >= 2 && text.front() == '"' && text.back() == '"') text = text.substr(1, text.size() - 2);
  if (text.starts_with('\'')) text = text.substr(1, text.size() - (text.ends_with('\'') ? 2 : 1));
  return trimmed(text);
}

namespace {

// "#,n" heads a table whose first column is called "#", and "####,a" has a number that was too wide to show.
bool starts_with_hash_cell(std::string_view row) {
  const std::size_t end = row.find_first_not_of('#');
  return end > 0 && end < row.size() && (row[end] == ',' || row[end] == ';') &&
         !without_empty_columns(row.substr(end)).empty();
}

std::string_view without_comment(std::string_view row) {
  if (row.find('#') == std::string_view::npos || starts_with_hash_cell(row)) return row;
  for (const Cell& cell : cells_of(row, kSeparators)) {
    if (starts_with_error_value(cell.written)) continue;
    const std::size_t hash = cell.written.find('#', cell.is_quoted ? cell.written.rfind('"') : 0);
    if (hash != std::string_view::npos && !cell.is_open) {
      return row.substr(0, static_cast<std::size_t>(cell.written.data() - row.data()) + hash);
    }
  }
  return row;
}

std::string with_rest_of_quoted_cells(std::string_view line, LineReader& lines) {
  std::string row(line);
  if (row.find('"') == std::string::npos) return row;
  // In a CSV file a # may well be a cell's text, and a quoted cell may follow it.
  const bool by_blanks = separator_in(without_comment(line)) == ' ';
  const std::string_view separators = by_blanks ? kSeparators : "\t;,|";
  const auto ends_open = [&](std::string_view text) {
    const std::vector<Cell> cells = cells_of(text, separators);
    return !cells.empty() && cells.back().is_open;
  };
  if (!ends_open(by_blanks ? without_comment(line) : line)) return row;

  const InputError unclosed(lines.place_of(lines.line_number()),
                            fmt::format("the quote in {} is not closed at the end of a cell", in_quotes(line)));
  for (bool is_open = true; is_open;) {
    const auto next = lines.next();
    if (!next || row.size() > LineReader::kMaxLineBytes) throw InputError(unclosed);
    row.append("\n").append(*next);
    const std::string reopened = '"' + std::string(*next);
    const Cell rest = cells_of(reopened, separators).front();
    if (!rest.is_open && !trimmed(rest.written).ends_with('"')) throw InputError(unclosed);
    is_open = ends_open(reopened);
  }
  return row;
}

}  // namespace

Row row_from(std::string_view line, LineReader& lines) {
  const u64 line_number = lines.line_number();
  std::string text(without_comment(without_typography(with_rest_of_quoted_cells(line, lines))));
  // Old DOS tools end a file with Ctrl-Z.
  if (text.ends_with('\x1a')) text.pop_back();
  // A list pasted from Markdown brings its fences along.
  if (text.starts_with("```") || text.find_first_not_of("\t;,| \"\n\f\v") == std::string::npos) text.clear();
  return {std::move(text), line_number};
}

bool starts_with_error_value(std::string_view text) {
  // These lack the ! or ? that ends the others. Most say "not available", in one language or another.
  constexpr std::array<std::string_view, 7> kUnmarked = {"#N/A", "#N/B",          "#N/D", "#NV",
                                                         "#I/T", "#GETTING_DATA", "#Н/Д"};
  const std::string_view word = text.substr(0, text.find_first_of(kSeparators));
  if (word.size() < 3 || word.front() != '#' || std::ranges::any_of(word, is_lower_case)) return false;
  return word.ends_with('!') || word.ends_with('?') || std::ranges::find(kUnmarked, word) != kUnmarked.end();
}

}  // namespace psphunt::request
