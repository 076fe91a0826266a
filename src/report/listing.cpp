// The opening that says which question a list answers, and then its rows.
#include "report/listing.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "arith/big.hpp"
#include "criteria/base_table.hpp"
#include "criteria/conditions.hpp"
#include "criteria/names.hpp"
#include "criteria/plain_tests.hpp"
#include "criteria/test_kinds.hpp"
#include "model/wording.hpp"

namespace psphunt {
namespace {

std::string lucas_members(const Criterion& criterion) {
  if (!criterion.lucas) return "";
  const LucasParameters& parameters = criterion.lucas->parameters;
  return fmt::format(R"(
  "lucas": "{}",
  "jacobi": {},
  "zero_symbol": "{}",)",
                     sequence_name_of(parameters), parameters.jacobi == 0 ? "null" : std::to_string(parameters.jacobi),
                     name_of(parameters.zero_symbol));
}

const char* json_row_opening(u64 rows_before) { return rows_before == 0 ? "\n    " : ",\n    "; }

// None of the items may need escaping; ours are numbers and our own words.
template <class Items>
std::string json_strings(const Items& items) {
  return items.empty() ? "[]" : fmt::format(R"(["{}"])", fmt::join(items, R"(", ")"));
}

// What comes before the rows, which `json_key` and `csv_header` name. It leaves JSON inside their array.
void write_opening(std::ostream& out, const Listing& listing, ListFormat format, std::string_view json_key,
                   std::string_view csv_header) {
  const std::vector<std::string>& shortfalls = listing.shortfalls;
  if (format == ListFormat::csv) out << csv_header << '\n';
  if (format == ListFormat::bfile) {
    for (const std::string& reason : shortfalls) out << "# INCOMPLETE: " << reason << '\n';
  }
  if (format != ListFormat::json) return;
  const Criterion& criterion = listing.criterion;
  const Range range = listing.range;
  out << fmt::format(R"({{
  "complete": {},
  "shortfalls": {},
  "test": "{}",{}
  "bases": {},
  "zero_base": "{}",
  "trial_limit": "{}",
  "from": "{}",
  "to": "{}",
  "filters": {},
  "{}": [)",
                     shortfalls.empty(), json_strings(shortfalls), test_name_of(criterion), lucas_members(criterion),
                     json_strings(criterion.bases), name_of(criterion.zero_base), criterion.trial_limit, range.from,
                     range.to, json_strings(listing.filters), json_key);
}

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

constexpr std::string_view kEndOfJsonTable = "\n  ]\n}\n";

// `pattern` is given each number of factors, and its count.
std::vector<std::string> cells_by_factors(const CountsByFactors& counts, std::string_view pattern) {
  std::vector<std::string> cells;
  for (const auto& [factors, count] : counts) cells.push_back(fmt::format(fmt::runtime(pattern), factors, count));
  return cells;
}

std::string line_by_factors(const CountsByFactors& counts, std::string_view pattern) {
  return fmt::format("{}", fmt::join(cells_by_factors(counts, pattern), ""));
}

std::string bound_in_text(const CountBelow& row) {
  return row.exponent == 0 ? row.bound.get_str() : fmt::format("{}^{}", row.radix, row.exponent);
}

std::string json_member_by_factors(const CountsByFactors& counts) {
  if (counts.empty()) return "";
  return fmt::format(R"(, "by_factors": {{{}}})", fmt::join(cells_by_factors(counts, R"("{0}": {1})"), ", "));
}

}  // namespace

Listing listing_of(const Criterion& criterion, Range range) {
  Listing listing{criterion, range};
  if (limits_factors(criterion)) listing.filters.push_back("searched-factors " + factor_range_of(criterion));
  return listing;
}

Listing listing_of(const Query& query) {
  const Selection& selection = query.selection();
  Listing listing = listing_of(query.criterion(), selection.range);
  listing.shortfalls = query.shortfalls();
  if (!listing.shortfalls.empty()) listing.whole_below = query.whole_below();
  std::vector<std::string>& filters = listing.filters;
  if (const auto& table = query.criterion().table)
    filters.push_back(fmt::format("searched-table {:016x}", checksum_of(*table)));
  if (!selection.exposing_bases.empty()) filters.push_back("fails " + format_bases(selection.exposing_bases));
  if (selection.most_factors != kMaxU64) {
    filters.push_back(fmt::format("factors {}..{}", selection.fewest_factors, selection.most_factors));
  }
  if (selection.divisor != 1) filters.push_back("divisible-by " + to_string(selection.divisor));
  if (selection.carmichael) filters.emplace_back("carmichael");
  if (selection.not_squarefree) filters.emplace_back("not-squarefree");
  if (selection.baillie_psw) filters.emplace_back("baillie-psw");
  if (selection.not_carmichael) filters.emplace_back("not-carmichael");
  if (selection.squarefree) filters.emplace_back("squarefree");
  if (selection.not_baillie_psw) filters.emplace_back("not-baillie-psw");
  return listing;
}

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

void write_crafted(std::ostream& out, const CraftRequest& request, const CraftResult& result, ListFormat format) {
  if (format == ListFormat::csv) out << "n,factors\n";
  if (format == ListFormat::json) {
    std::vector<std::string> bases;
    for (const u64 base : request.criterion.bases) bases.push_back(std::to_string(base));
    out << fmt::format("{{\n  \"test\": \"{}\",\n  \"bases\": {},{}\n  \"quarter\": {},\n  \"pseudoprimes\": [",
                       test_name_of(request.criterion), json_strings(bases), lucas_members(request.criterion),
                       request.quarter);
  }
  u64 count = 0;
  for (const auto& [n, factors] : result.numbers) {
    if (format == ListFormat::json) {
      out << fmt::format(R"({}{{"n": "{}", "factors": {}}})", json_row_opening(count++), n, json_strings(factors));
    } else {
      out << (format == ListFormat::csv ? fmt::format("{},{}\n", n, fmt::join(factors, "*")) : n + '\n');
    }
  }
  if (format == ListFormat::json) out << fmt::format("\n  ],\n  \"count\": {}\n}}\n", count);
}

Cells count_cells(const std::vector<CountBelow>& rows) {
  Cells cells;
  const auto add_line = [&](std::string bound, std::string all, std::vector<std::string> line) {
    line.insert(line.begin(), {std::move(bound), std::move(all)});
    cells.push_back(std::move(line));
  };
  add_line("below", "all", cells_by_factors(rows.back().by_factors, "{0}"));
  for (const CountBelow& row : rows)
    add_line(bound_in_text(row), std::to_string(row.count), cells_by_factors(row.by_factors, "{1}"));
  return cells;
}

void write_counts_below(std::ostream& out, const Listing& listing, const std::vector<CountBelow>& rows,
                        ListFormat format) {
  const CountsByFactors columns = rows.empty() ? CountsByFactors() : rows.back().by_factors;
  if (format == ListFormat::plain && !columns.empty()) {
    out << text_table(count_cells(rows));
    return;
  }
  write_opening(out, listing, format, "counts", "below,count" + line_by_factors(columns, ",factors_{0}"));
  u64 rows_before = 0;
  for (const CountBelow& row : rows) {
    switch (format) {
      case ListFormat::plain:
        out << fmt::format("{} {}\n", bound_in_text(row), row.count);
        break;
      case ListFormat::bfile:
        if (row.exponent != 0 && listing.is_whole_up_to(to_u128(row.bound - 1)))
          out << fmt::format("{} {}\n", row.exponent, row.count);
        break;
      case ListFormat::csv:
        out << fmt::format("{},{}{}\n", row.bound.get_str(), row.count, line_by_factors(row.by_factors, ",{1}"));
        break;
      case ListFormat::json:
        out << fmt::format(R"({}{{"below": "{}", "count": {}{}}})", json_row_opening(rows_before++),
                           row.bound.get_str(), row.count, json_member_by_factors(row.by_factors));
        break;
    }
  }
  if (format == ListFormat::json) out << kEndOfJsonTable;
}

void write_counts_by_factors(std::ostream& out, const Listing& listing, const CountsByFactors& counts,
                             ListFormat format) {
  write_opening(out, listing, format, "counts", "factors,count");
  if (format == ListFormat::bfile && !listing.shortfalls.empty()) return;
  u64 rows_before = 0;
  for (const auto& [factors, count] : counts) {
    if (format == ListFormat::json) {
      out << fmt::format(R"({}{{"factors": {}, "count": {}}})", json_row_opening(rows_before++), factors, count);
    } else {
      out << fmt::format("{}{}{}\n", factors, format == ListFormat::csv ? ',' : ' ', count);
    }
  }
  if (format == ListFormat::json) out << kEndOfJsonTable;
}

}  // namespace psphunt
