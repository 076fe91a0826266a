// Where in its lines a file keeps its numbers.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace psphunt::cli {

struct Layout {
  enum class Kind : std::uint8_t {
    plain,    // one number a line
    indexed,  // an OEIS b-file: an index, then the number
    table,    // one column of several
    one_row,  // all the numbers on the only line
  };

  Kind kind = Kind::plain;
  char separator = ' ';  // a space stands for any run of blanks
  std::size_t column = 0;
  std::size_t width = 0;  // the number of columns, where a header gives it
  std::string header;
  std::size_t titles = 0;  // the lines before the header or the first number
};

// A line in ASCII, without its comment. It is empty if it holds nothing but separators.
std::string content_of(std::string_view line);

// Judges by the contents of the first lines that have any. `column` is a header's name, or a position from 1. Throws
// InputError if there is no such column.
Layout detect_layout(const std::vector<std::string>& sample, const std::optional<std::string>& column);

// The texts of the numbers in a line's content. Throws InputError if the line does not fit the layout.
std::vector<std::string_view> number_fields(std::string_view content, const Layout& layout);

}  // namespace psphunt::cli
