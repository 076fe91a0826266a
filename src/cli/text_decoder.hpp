#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace psphunt::cli {

// Turns a file that is in UTF-8 or UTF-16, with or without a byte order mark, into UTF-8 without one.
class TextDecoder {
 public:
  // Every block but the last has an even size, of at least 4. What cannot be decoded becomes U+FFFD.
  void decode(std::string_view block, std::string& text);

 private:
  enum class Encoding : std::uint8_t { unknown, utf8, utf16_little, utf16_big };

  std::string_view detect_encoding(std::string_view block);
  void decode_unit(char32_t unit, std::string& text);

  Encoding encoding_ = Encoding::unknown;
  char32_t lead_surrogate_ = 0;
};

inline std::string as_utf8(std::string_view file) {
  std::string text;
  TextDecoder().decode(file, text);
  return text;
}

}  // namespace psphunt::cli
