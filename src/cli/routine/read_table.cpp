#include "cli/routine/read_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "arith/integer.hpp"
#include "cli/lists/number_list.hpp"
#include "cli/notice.hpp"
#include "cli/parse/typed_text.hpp"
#include "cli/routine/table_shape.hpp"
#include "criteria/base_table.hpp"

namespace psphunt::cli {
namespace {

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
  naming(origin, [&] {
    if (rows.size() == kMostTableRows) throw InputError(fmt::format("a table has at most {} rows", kMostTableRows));
    if (texts.empty() || texts.size() > kMostBasesInRow)
      throw InputError(fmt::format("a row has from 1 to {} bases, and this has {}", kMostBasesInRow, texts.size()));
    std::ranges::transform(texts, std::back_inserter(rows.emplace_back()), base_in);
  });
}

TableRows read_table_file(const std::string& path, const std::string& what, const RunSettings& run) {
  constexpr std::size_t kRowsBetweenLooks = 4096;
  const InputFile file = open_input(path, what);
  NumberList list(LineReader(file.get(), path), {std::nullopt, Reading::all}, notice);
  TableRows rows;
  TableShape shape;
  while (const auto next = list.next_row()) {
    const auto& [row, texts] = *next;
    const std::string origin = fmt::format("{}, line {}", path, row.line_number);
    add_table_row(rows, texts, origin);
    shape.check_line(row.text, texts, origin);
    if (rows.size() % kRowsBetweenLooks == 0) heed_stop(run, "reading " + path);
  }
  shape.check_whole();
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
