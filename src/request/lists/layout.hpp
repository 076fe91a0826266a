// Where in its rows a file keeps its numbers.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "request/lists/row.hpp"

namespace psphunt::request {

// How to read several numbers that stand side by side. The first three are the words of --layout.
enum class Reading : std::uint8_t {
  product,   // they are the factors of one number
  all,       // each is a number of the list
  grouped,   // they are groups of the digits of one number
  plain,     // as grouped, but only where that is beyond doubt
  factored,  // the first is the number, and the others are its factors
};

struct Layout {
  enum class Place : std::uint8_t {
    whole_row,
    after_index,  // as in an OEIS b-file
    column,
  };

  Place place = Place::whole_row;
  Reading reading = Reading::plain;  // of the text in that place
  char separator = ' ';
  std::size_t column = 0;
  std::string header;
  std::size_t header_width = 0;
  std::vector<bool> first_row_numbers;  // which of its cells are numbers, in a table
  std::size_t titles = 0;               // the rows before the header or the first number
};

// Which of the cells are runs of digits.
std::vector<bool> numbers_among(const std::vector<std::string>& cells);

// The row, or its cell that the layout names. Throws InputError if the row does not fit the layout.
std::string text_in_place(std::string_view row, const Layout& layout);

// The texts of the row's numbers. Throws InputError if the row does not fit the layout.
std::vector<std::string> numbers_in_row(std::string_view row, const Layout& layout);

// What the user has said about a list.
struct ListOptions {
  std::optional<std::string> column;  // a header's name, or a position from 1
  std::optional<Reading> reading;
};

// Judges by the first rows that are not empty. Throws InputError if there is no such column, or if the rows can be read
// in two ways, which it names.
Layout detect_layout(const std::vector<Row>& sample, const ListOptions& options);

}  // namespace psphunt::request
