// Helpers for text that a person typed or pasted.
#pragma once

#include <string>
#include <string_view>

#include "psphunt/types.hpp"

namespace psphunt::cli {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_lower_case(char c) { return c >= 'a' && c <= 'z'; }
constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

bool is_digit_run(std::string_view text);

std::string_view trimmed(std::string_view text);

std::string lower_case(std::string_view text);

// Replaces the typography of web pages and word processors by ASCII: spaces, quotes, operators and superscripts.
std::string without_typography(std::string_view text);

// The text in quotes, for a message: shortened if it is long, and with no byte that a terminal would act on.
std::string in_quotes(std::string_view text);

// Gives parse(), and puts `what`, such as "--to" or "table.txt, line 4", before the message of its InputError.
template <class Parse>
auto naming(std::string_view what, Parse parse) {
  try {
    return parse();
  } catch (const InputError& error) {
    throw InputError(std::string(what) + ": " + error.what());
  }
}

}  // namespace psphunt::cli
