// The rows of a hashed table, from an array or from a file with a row a line.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "arith/integer.hpp"
#include "criteria/base_table.hpp"
#include "psphunt/types.hpp"
#include "request/lists/number_list.hpp"
#include "request/routine_file.hpp"
#include "request/text.hpp"

namespace psphunt::request {

namespace {

constexpr std::string_view kOpeningBrackets = "{[(";
constexpr std::string_view kClosingBrackets = "}])";

bool has_any_of(std::string_view text, std::string_view signs) {
  return text.find_first_of(signs) != std::string_view::npos;
}

// The text before the first base, between each two, and after the last. A declaration may have digits too, so the bases
// are found from the end.
std::vector<std::string_view> gaps_around(const std::vector<std::string>& bases, std::string_view line) {
  line = line.substr(0, line.find("//"));
  std::vector<std::string_view> gaps(bases.size() + 1);
  for (std::size_t i = bases.size(); i-- > 0;) {
    const std::size_t start = std::min(line.rfind(bases[i]), line.size());
    gaps[i + 1] = line.substr(std::min(start + bases[i].size(), line.size()));
    line = line.substr(0, start);
  }
  gaps.front() = line;
  return gaps;
}

// In threes, or in twos before the last three, as in India.
bool could_be_digit_groups(const std::vector<std::string>& texts) {
  const auto is_middle_group = [](const std::string& text) { return text.size() == 2 || text.size() == 3; };
  return std::ranges::all_of(texts, is_digit_run) && texts.front().size() <= 3 && texts.back().size() == 3 &&
         std::all_of(texts.begin() + 1, texts.end(), is_middle_group);
}

bool could_group_digits(std::string_view gap) { return gap == "," || gap == " "; }

// A list is only its numbers, but in a table it matters which of them share a row, and in which order the rows come.
// This refuses a file whose punctuation says anything but "a row a line". Both functions throw InputError.
class TableShape {
 public:
  // `bases` are the texts that the reader of lists has found in the line, and `origin` is for messages.
  void check_line(std::string_view line, const std::vector<std::string>& bases, const std::string& origin) {
    const auto fault = [&](const char* predicate) { return InputError(origin, in_quotes(line) + predicate); };
    const std::vector<std::string_view> gaps = gaps_around(bases, line);
    const std::string_view before = trimmed(gaps.front());
    if (has_any_of(before, "=:<") && (rows_ > 0 || before.starts_with('[')))
      throw fault(" has a label; put the rows in their order, from row 0, without labels");
    const bool is_bracketed = has_any_of(before, kOpeningBrackets);
    has_brackets_ |= is_bracketed;

    const bool has_one_separator =
        std::all_of(gaps.begin() + 1, gaps.end() - 1, [&](auto gap) { return gap == gaps[1]; });
    for (std::size_t i = 1; i < bases.size(); ++i) {
      if (has_any_of(gaps[i], kOpeningBrackets) || has_any_of(gaps[i], kClosingBrackets) ||
          (has_brackets_ && has_any_of(gaps[i], ";")))
        throw fault(" has several rows; put each on a line of its own");
      if (!has_one_separator && could_group_digits(gaps[i]) && could_be_digit_groups({bases[i - 1], bases[i]}))
        throw fault(" may have digits in groups: write them ungrouped, and part all bases alike");
    }
    if (bases.size() > 1 && has_one_separator && could_group_digits(gaps[1])) {
      const char separator = gaps[1].front();
      if (!could_be_digit_groups(bases)) {
        parting_.insert(separator);
      } else if (!is_bracketed && !first_doubts_.contains(separator)) {
        first_doubts_.emplace(separator, fault(" may be one base with its digits in groups, or several bases; take the "
                                               "groups out, or part the bases with ;"));
      }
    }

    ++rows_;
    last_is_closed_ = has_any_of(gaps.back(), kClosingBrackets);
    closed_rows_ += last_is_closed_ ? 1 : 0;
    if (!last_is_closed_ && !first_unclosed_)
      first_unclosed_ = fault(" does not end in a bracket, as other rows do; put each row on one line");
  }

  // For what only all the lines together can show.
  void check_whole() const {
    // The bracket after the last row may be that of the whole array.
    if (first_unclosed_ && closed_rows_ > (last_is_closed_ ? 1 : 0)) throw InputError(*first_unclosed_);
    for (const auto& [separator, doubt] : first_doubts_) {
      if (!parting_.contains(separator)) throw InputError(doubt);
    }
  }

 private:
  std::size_t rows_ = 0;
  std::size_t closed_rows_ = 0;  // those with a closing bracket
  bool last_is_closed_ = false;
  std::optional<InputError> first_unclosed_;
  bool has_brackets_ = false;
  std::set<char> parting_;                   // the separators that some row shows to part bases, as 2,3 does
  std::map<char, InputError> first_doubts_;  // for each separator, a row such as 15,591
};

using TableRows = std::vector<std::vector<u64>>;

u64 base_in(const std::string& text) {
  if (text.size() > 1 && text[0] == '0' && is_digit(text[1]))
    throw InputError(in_quotes(text) + " is not a base: it may be a group of digits, or octal");
  // With a decimal comma, 3,56E+04 would pass for two bases.
  if (text.find("E+") != std::string::npos)
    throw InputError(in_quotes(text) + " looks rounded by a spreadsheet: save the column as text");
  const ListedNumber number = number_in_cell(text);
  const u128* base = std::get_if<u128>(&number);
  if (base == nullptr || *base < 2 || high_word(*base) != 0)
    throw InputError(in_quotes(text) + " is not a base, which is from 2 to 2^64 - 1");
  return low_word(*base);
}

void add_table_row(TableRows& rows, const std::vector<std::string>& texts, const std::string& origin) {
  at_origin(origin, [&] {
    if (rows.size() == kMostTableRows) throw InputError(fmt::format("a table has at most {} rows", kMostTableRows));
    if (texts.empty() || texts.size() > kMostBasesInRow)
      throw InputError(fmt::format("a row has from 1 to {} bases, and this has {}", kMostBasesInRow, texts.size()));
    std::ranges::transform(texts, std::back_inserter(rows.emplace_back()), base_in);
  });
}

TableRows read_table_file(const std::string& path, const std::string& key, const tasks::Caller& caller) {
  constexpr std::size_t kRowsBetweenLooks = 4096;
  const InputFile file = open_input(path, key);
  NumberList list(LineReader(file.get(), path), {std::nullopt, Reading::all}, caller.warn);
  TableRows rows;
  TableShape shape;
  while (const auto next = list.next_row()) {
    const auto& [row, texts] = *next;
    const std::string origin = fmt::format("{}, line {}", path, row.line_number);
    add_table_row(rows, texts, origin);
    shape.check_line(row.text, texts, origin);
    if (rows.size() % kRowsBetweenLooks == 0 && caller.should_stop())
      throw StoppedEarly(fmt::format("{} while reading {}: nothing is settled", caller.why_stopped(), path));
  }
  shape.check_whole();
  return rows;
}

TableRows read_table_array(const Setting& table) {
  TableRows rows;
  for (const Setting& item : table.items) {
    std::vector<std::string> texts;
    for (const Setting& cell : item.each()) texts.push_back(cell.text);
    add_table_row(rows, texts, item.origin);
  }
  return rows;
}

}  // namespace

TableRows read_table(const Setting& table, const std::filesystem::path& folder, const tasks::Caller& caller) {
  TableRows rows =
      table.is_array ? read_table_array(table) : read_table_file(folder / table.text, table.origin, caller);
  if (rows.empty()) table.refuse("has no rows");
  return rows;
}

}  // namespace psphunt::request
