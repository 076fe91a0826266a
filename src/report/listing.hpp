// What the lists and tables of export.hpp and count_tables.hpp share: their formats, and the question that they answer.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ostream>
#include <string>
#include <vector>

#include "tasks/query/query.hpp"

namespace psphunt {

enum class ListFormat : std::uint8_t { plain, csv, json, bfile };

struct Listing {
  std::string test;  // its name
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

// What comes before the rows, which `json_key` and `csv_header` name. It leaves JSON inside their array.
void write_opening(std::ostream& out, const Listing& listing, ListFormat format, std::string_view json_key,
                   std::string_view csv_header);

inline const char* json_row_opening(u64 rows_before) { return rows_before == 0 ? "\n    " : ",\n    "; }

// None of the items may need escaping; ours are numbers and our own words.
template <class Items>
std::string json_strings(const Items& items) {
  return items.empty() ? "[]" : fmt::format(R"(["{}"])", fmt::join(items, R"(", ")"));
}

}  // namespace psphunt
