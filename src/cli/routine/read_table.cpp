#include "cli/routine/read_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "arith/integer.hpp"
#include "cli/lists/number_list.hpp"
#include "cli/lists/row_shapes.hpp"
#include "cli/notice.hpp"
#include "cli/parse/typed_text.hpp"
#include "criteria/table/base_table.hpp"

namespace psphunt::cli {
namespace {

using TableRows = std::vector<std::vector<u64>>;

u64 base_in(const std::string& text) {
  if (text.size() > 1 && text[0] == '0' && is_digit(text[1]))
    throw InputError(in_quotes(text) + " is not a base: it may be a group of digits, or octal");
  const ListedNumber number = number_in_cell(text);
  const u128* base = std::get_if<u128>(&number);
  if (base == nullptr || *base < 2 || high_word(*base) != 0)
    throw InputError(in_quotes(text) + " is not a base, which is from 2 to 2^64 - 1");
  return low_word(*base);
}

void add_table_row(TableRows& rows, const std::vector<std::string>& texts, const std::string& origin) {
  try {
    if (rows.size() == kMostTableRows) throw InputError(fmt::format("a table has at most {} rows", kMostTableRows));
    if (texts.empty() || texts.size() > kMostBasesInRow)
      throw InputError(fmt::format("a row has from 1 to {} bases, and this has {}", kMostBasesInRow, texts.size()));
    std::ranges::transform(texts, std::back_inserter(rows.emplace_back()), base_in);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", origin, error.what()));
  }
}

// As in "{2, 3}, {5, 7}", whose bases a list would run together.
bool holds_several_rows(std::string line) {
  line.erase(std::min(line.find("//"), line.size()));
  std::erase_if(line, is_blank);
  return std::ranges::any_of(std::array{"},{", "],[", "),("},
                             [&](const char* seam) { return line.find(seam) != std::string::npos; });
}

// A row such as 15,591 is two bases only if another row shows that its separator parts bases, as 2,3 does.
class GroupingDoubts {
 public:
  void note(const Row& row, const std::vector<std::string>& texts, const std::string& origin) {
    if (texts.size() < 2) return;
    for (const char separator : {',', ' '}) {
      const std::string joined = fmt::format("{}", fmt::join(texts, std::string(1, separator)));
      if (row.text.find(joined) == std::string::npos) continue;
      const bool is_in_brackets = row.text.find_first_of("{[(") < row.text.find(joined);
      if (!has_grouped_digits(joined)) {
        parting_.insert(separator);
      } else if (!is_in_brackets && !first_doubts_.contains(separator)) {
        first_doubts_[separator] = fmt::format("{}: {}", origin, in_quotes(row.text));
      }
    }
  }

  void refuse_open_ones() const {
    for (const auto& [separator, row] : first_doubts_) {
      if (parting_.contains(separator)) continue;
      throw InputError(row +
                       " may be one base with its digits in groups, or several bases; take the groups out, or part the "
                       "bases with ;");
    }
  }

 private:
  std::set<char> parting_;
  std::map<char, std::string> first_doubts_;
};

TableRows read_table_file(const std::string& path, const std::string& what, const RunSettings& run) {
  constexpr std::size_t kRowsBetweenLooks = 4096;
  const InputFile file = open_input(path, what);
  NumberList list(LineReader(file.get(), path), {std::nullopt, Reading::all}, notice);
  TableRows rows;
  GroupingDoubts doubts;
  while (const auto next = list.next_row()) {
    const auto& [row, texts] = *next;
    const std::string origin = fmt::format("{}, line {}", path, row.line_number);
    if (holds_several_rows(row.text))
      throw InputError(
          fmt::format("{}: {} has several rows; put each on a line of its own", origin, in_quotes(row.text)));
    add_table_row(rows, texts, origin);
    doubts.note(row, texts, origin);
    if (rows.size() % kRowsBetweenLooks == 0) heed_stop(run, "reading " + path);
  }
  doubts.refuse_open_ones();
  return rows;
}

TableRows read_table_array(const Setting& table) {
  TableRows rows;
  for (const Setting& item : table.items) {
    std::vector<std::string> texts;
    for (const Setting& cell : item.is_array ? item.items : std::vector{item}) texts.push_back(cell.text);
    add_table_row(rows, texts, item.origin);
  }
  return rows;
}

}  // namespace

TableRows read_table(const Setting& table, const std::filesystem::path& folder, const RunSettings& run) {
  TableRows rows = table.is_array ? read_table_array(table) : read_table_file(folder / table.text, table.origin, run);
  if (rows.empty()) throw InputError(table.origin + " has no rows");
  return rows;
}

}  // namespace psphunt::cli
