#pragma once

#include <unicode/ucnv.h>

#include <string>
#include <string_view>

namespace psphunt::cli {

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

}  // namespace psphunt::cli
