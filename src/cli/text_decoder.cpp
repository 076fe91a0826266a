#include "cli/text_decoder.hpp"

#include <array>
#include <utility>

namespace psphunt::cli {
namespace {

constexpr char32_t kReplacementCharacter = 0xfffd;

void append_utf8(char32_t code, std::string& text) {
  constexpr std::array<char32_t, 4> kLeadBits = {0, 0xc0, 0xe0, 0xf0};
  unsigned trailing = 0;
  for (const char32_t limit : {0x80U, 0x800U, 0x10000U}) trailing += code >= limit ? 1 : 0;
  text += static_cast<char>(kLeadBits.at(trailing) | code >> (6 * trailing));
  while (trailing-- > 0) text += static_cast<char>(0x80 | (code >> (6 * trailing) & 0x3f));
}

}  // namespace

void TextDecoder::decode(std::string_view block, std::string& text) {
  if (encoding_ == Encoding::unknown) block = detect_encoding(block);
  if (encoding_ == Encoding::utf8) {
    text += block;
    return;
  }
  const std::size_t high = encoding_ == Encoding::utf16_big ? 0 : 1;
  for (; block.size() >= 2; block.remove_prefix(2)) {
    decode_unit(256U * static_cast<unsigned char>(block[high]) + static_cast<unsigned char>(block[1 - high]), text);
  }
  if (!block.empty()) append_utf8(kReplacementCharacter, text);
}

std::string_view TextDecoder::detect_encoding(std::string_view block) {
  // Without a mark, UTF-16 shows by the zero half of its first character.
  const bool has_zero_half = block.size() >= 2 && (block[0] == '\0') != (block[1] == '\0');
  encoding_ = Encoding::utf8;
  if (block.starts_with("\xff\xfe") || (has_zero_half && block[1] == '\0')) encoding_ = Encoding::utf16_little;
  if (block.starts_with("\xfe\xff") || (has_zero_half && block[0] == '\0')) encoding_ = Encoding::utf16_big;
  for (const std::string_view mark : {"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"}) {
    if (block.starts_with(mark)) return block.substr(mark.size());
  }
  return block;
}

void TextDecoder::decode_unit(char32_t unit, std::string& text) {
  const char32_t lead = std::exchange(lead_surrogate_, 0);
  const bool is_trail = (unit & 0xfc00) == 0xdc00;
  if ((lead != 0) != is_trail) append_utf8(kReplacementCharacter, text);
  if ((unit & 0xfc00) == 0xd800) {
    lead_surrogate_ = unit;
  } else if (!is_trail) {
    append_utf8(unit, text);
  } else if (lead != 0) {
    append_utf8(0x10000 + ((lead & 0x3ff) << 10) + (unit & 0x3ff), text);
  }
}

}  // namespace psphunt::cli
