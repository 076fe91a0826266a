#include "report/export.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "criteria/plain_tests.hpp"
#include "criteria/test_kinds.hpp"

namespace psphunt {
namespace {

void format_record(std::string& text, const Pseudoprime& record, ListStyle style, u64 rows_before) {
  const auto end = std::back_inserter(text);
  switch (style.format) {
    case ListFormat::plain:
      fmt::format_to(end, "{}\n", record.n);
      break;
    case ListFormat::bfile:
      fmt::format_to(end, "{} {}\n", u128{style.first_index} + rows_before, record.n);
      break;
    case ListFormat::csv:
      fmt::format_to(end, "{},{},{}\n", record.n, factors_text(record, "*"), fmt::join(tests_passed_by(record), " "));
      break;
    case ListFormat::json:
      fmt::format_to(end, R"({}{{"n": "{}", "factors": {}, "tests": {}}})", json_row_opening(rows_before), record.n,
                     json_strings(record.factors), json_strings(tests_passed_by(record)));
      break;
  }
}

}  // namespace

std::string factors_text(const Pseudoprime& record, std::string_view times) {
  return fmt::format("{}", fmt::join(record.factors, times));
}

std::vector<std::string_view> tests_passed_by(const Pseudoprime& record) {
  std::vector<std::string_view> names;
  for (const Test test : kTestsWithBases) {
    if (record.passes(test)) names.push_back(name_of(test));
  }
  for (const LucasTest test : kLucasTests) {
    if (record.passes(test)) names.push_back(name_of(test));
  }
  if (is_carmichael(record.n, record.factors)) names.push_back(name_of(Test::carmichael));
  return names;
}

void write_records(std::ostream& out, const Listing& listing, const RecordStream& next, ListStyle style, u64 limit) {
  write_opening(out, listing, style.format, "pseudoprimes", "n,factors,tests");
  std::string row;
  u64 count = 0;
  const Pseudoprime* record = next();
  for (; record != nullptr && count < limit && out; record = next()) {
    row.clear();
    if (style.format == ListFormat::bfile && !listing.is_whole_up_to(record->n)) {
      row = fmt::format("# of unknown index: {}\n", record->n);
    } else {
      format_record(row, *record, style, count);
    }
    ++count;
    out << row;
  }
  if (style.format == ListFormat::json) {
    out << fmt::format("\n  ],\n  \"count\": {},\n  \"cut_by_limit\": {}\n}}\n", count, record != nullptr);
  }
}

}  // namespace psphunt
