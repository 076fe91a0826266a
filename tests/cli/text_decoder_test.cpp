#include "cli/text_decoder.hpp"

#include <gtest/gtest.h>

namespace psphunt::cli {
namespace {

std::string utf16_bytes(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8}) bytes += static_cast<char>(unit >> shift);
  }
  return bytes;
}

TEST(TextDecoder, GivesTheSameTextInEachEncoding) {
  const std::string text = "aψ₉𝔸\n";
  EXPECT_EQ(as_utf8("\ufeff" + text), text);
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(as_utf8(utf16_bytes(u"aψ₉𝔸\n", big_endian)), text);
    EXPECT_EQ(as_utf8(utf16_bytes(u"\ufeffaψ₉𝔸\n", big_endian)), text);
  }
}

TEST(TextDecoder, MarksWhatItCannotDecode) {
  EXPECT_EQ(as_utf8(utf16_bytes(u"34", false) + "1"), "34\ufffd");
  EXPECT_EQ(as_utf8(utf16_bytes(u"3\xd800"
                                u"4\xdc00",
                                false)),
            "3\ufffd4\ufffd");
}

}  // namespace
}  // namespace psphunt::cli
