// One row of a list: its text, its cells, its shape and its numbers.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "psphunt/types.hpp"
#include "request/lists/line_reader.hpp"

namespace psphunt::request {

// A line of a list in ASCII and without its comment, or several lines where a quoted cell holds line breaks.
struct Row {
  std::string text;  // empty if there is nothing but separators
  u64 line_number = 0;
};

// The row that begins with the line that `lines` gave last. Throws InputError for a quote that is not closed properly,
// since nothing after it can be told from the cell's text.
Row row_from(std::string_view line, LineReader& lines);

// Whether the text starts with what a spreadsheet shows in place of a value, such as #NUM! or #N/A.
bool starts_with_error_value(std::string_view text);

// The cells of a row, by the rules of CSV: a cell that begins with a quote may hold separators and line breaks.

// In order of preference. A space stands for any run of blanks.
inline constexpr std::string_view kSeparators = "\t;,| ";

struct Cell {
  std::string text;          // without quotes and surrounding blanks
  std::string_view written;  // as it stands in the row
  bool is_quoted = false;
  bool is_open = false;  // its closing quote is missing
};

// Any of the `separators` ends a cell. If a space is among them, there are no empty cells but quoted ones.
std::vector<Cell> cells_of(std::string_view row, std::string_view separators);

std::vector<std::string> cell_texts(std::string_view row, char separator);

// The first of kSeparators that stands outside quotes, else a space.
char separator_in(std::string_view row);

std::string_view without_empty_columns(std::string_view row);

// Also takes off the marks by which a spreadsheet keeps digits as text: ="341" and '341.
std::string_view unquoted(std::string_view text);

// GMP's kind holds only numbers from 2^128 up.
using ListedNumber = std::variant<u128, mpz_class>;

ListedNumber listed_number(const mpz_class& n);
mpz_class value_of(const ListedNumber& number);

// Nearly every line of a long list is a run of digits, and 38 of them stay below 2^128.
std::optional<u128> short_decimal(std::string_view text);

// Throws InputError for what is no number, and for what a spreadsheet has spoilt.
ListedNumber number_in_cell(std::string_view text);

// What a single row looks like, whatever the rest of its file is.

// Words, where a mistyped number such as 34l or O341 is not.
bool is_title(std::string_view row);

// As in 1,373,653 or 1 373 653.
bool has_grouped_digits(std::string_view text);

// The items of a row of numbers, without the brackets, declaration and suffixes that an array has in a program.
std::vector<std::string> array_items(std::string_view row);

// The numbers of a row such as "S 4033 37 109", "25: 5 5" or "341 = 11 * 31", without the flags before them.
std::vector<std::string> factor_terms(std::string_view row);

// Whether the first of several terms is the product of the others.
bool begins_with_product(const std::vector<std::string>& terms);

// In decimal. Throws InputError for a term that is no number, and for a product that is too long.
std::string product_of(const std::vector<std::string>& terms);

bool are_ascending_primes(const std::vector<std::string>& terms);

}  // namespace psphunt::request
