// Pseudoprimes as a list, or their counts as a table: plain, CSV, JSON or a b-file.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "psphunt/tasks.hpp"
#include "report/text.hpp"
#include "tasks/query/query.hpp"
#include "tasks/query/summaries.hpp"

namespace psphunt {

enum class ListFormat : std::uint8_t { plain, csv, json, bfile };

struct Listing {
  Criterion criterion;
  Range range;
  std::vector<std::string> filters = {};     // further conditions, in the words of their options
  std::vector<std::string> shortfalls = {};  // why numbers may be missing
  u128 whole_below = 0;                      // if they may, none below this is

  // A b-file goes to the OEIS, whose programs skip its comments. So it states only what holds in spite of the
  // shortfalls.
  [[nodiscard]] bool is_whole_up_to(u128 n) const { return shortfalls.empty() || n < whole_below; }
};

// All the pseudoprimes of a range.
Listing listing_of(const Criterion& criterion, Range range);
Listing listing_of(const Query& query);

// Pseudoprimes as a list in text.

struct ListStyle {
  ListFormat format = ListFormat::plain;
  u64 first_index = 1;  // of a b-file
};

// The first `limit` records. It streams, and stops early if `out` fails.
void write_records(std::ostream& out, const Listing& listing, const RecordStream& next, ListStyle style,
                   u64 limit = kMaxU64);

void write_crafted(std::ostream& out, const CraftRequest& request, const CraftResult& result, ListFormat format);

// Such as "3*11*17".
std::string factors_text(const Pseudoprime& record, std::string_view times);

// The names of the tests that it passes, weakest first, then the Lucas tests, and "carmichael" if it is such a number.
std::vector<std::string_view> tests_passed_by(const Pseudoprime& record);

// Counts of pseudoprimes as tables in text.

// A header, and for each bound its count in all and by the number of factors. Requires a row.
Cells count_cells(const std::vector<CountBelow>& rows);

// A row for each bound, with a further column for each number of factors that the rows have, except in a b-file.
void write_counts_below(std::ostream& out, const Listing& listing, const std::vector<CountBelow>& rows,
                        ListFormat format);

// A row for each number of factors.
void write_counts_by_factors(std::ostream& out, const Listing& listing, const CountsByFactors& counts,
                             ListFormat format);

}  // namespace psphunt
