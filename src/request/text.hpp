// Text that a person typed, pasted or saved in any encoding, and the errors that quote it.
#pragma once

#include <unicode/ucnv.h>

#include <string>
#include <string_view>
#include <vector>

#include "psphunt/types.hpp"

namespace psphunt::request {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_lower_case(char c) { return c >= 'a' && c <= 'z'; }
constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

bool is_digit_run(std::string_view text);

// The pieces between the commas, of which there is at least one.
std::vector<std::string_view> split_at_commas(std::string_view text);
std::string_view trimmed(std::string_view text);

std::string lower_case(std::string_view text);

// Replaces the typography of web pages and word processors by ASCII: spaces, quotes, operators and superscripts.
std::string without_typography(std::string_view text);

// The text in quotes, for a message: shortened if it is long, and with no byte that a terminal would act on.
std::string in_quotes(std::string_view text);

// The error for a value that is not what it should be.
InputError is_not(std::string_view text, std::string_view wanted);

// Gives read(). If that throws an InputError without an origin, it gets this one: "--to", or "table.txt, line 4".
template <class Read>
auto at_origin(const std::string& origin, Read read) {
  try {
    return read();
  } catch (const InputError& error) {
    if (!error.origin().empty()) throw;
    throw InputError(origin, error.what());
  }
}

// Turns a file into UTF-8 without a byte order mark. It is in UTF-8 already, unless such a mark says otherwise. The
// bytes of a file in Latin-1 or the like stay as they are: its digits and separators are ASCII.
class TextDecoder {
 public:
  // Gives the text of the file's next block. What cannot be decoded becomes U+FFFD.
  std::string decode(std::string_view block, bool is_last);

 private:
  bool is_first_ = true;
  icu::LocalUConverterPointer converter_;  // none if the bytes stay as they are
};

// Throws InputError if a decoded text has one, as UTF-16 without its mark does.
void refuse_null_characters(std::string_view text, const std::string& file_name);

inline std::string as_utf8(std::string_view file) { return TextDecoder().decode(file, true); }

}  // namespace psphunt::request
