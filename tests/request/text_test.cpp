#include "request/text.hpp"

#include <gtest/gtest.h>

namespace psphunt::request {
namespace {

std::string utf16_bytes(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8}) bytes += static_cast<char>(unit >> shift);
  }
  return bytes;
}

TEST(TextDecoder, GivesTheSameTextInEachEncoding) {
  const std::string text = "# list ψ₉𝔸\n";
  EXPECT_EQ(as_utf8("\ufeff" + text), text);
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(as_utf8(utf16_bytes(u"\ufeff# list ψ₉𝔸\n", big_endian)), text);
  }
}

TEST(TextDecoder, JoinsACharacterThatTwoBlocksShare) {
  const std::string bytes = utf16_bytes(u"\ufeff341𝔸", false);
  TextDecoder decoder;
  const std::string start = decoder.decode(bytes.substr(0, 10), false);
  EXPECT_EQ(start + decoder.decode(bytes.substr(10), true), "341𝔸");
}

TEST(TextDecoder, LeavesOtherBytesAsTheyAre) {
  for (const char* bytes : {"", "7", "12", "\xe9\n2047\n", "n\xfamero;2047\n", "2047 # \x82\xa0\n"}) {
    EXPECT_EQ(as_utf8(bytes), bytes);
  }
}

TEST(TextDecoder, GuessesNothingWithoutAMark) {
  const std::string bytes = utf16_bytes(u"341\n561\n645\n1105\n", false);
  EXPECT_EQ(as_utf8(bytes), bytes);
}

TEST(TextDecoder, MarksWhatItCannotDecode) {
  EXPECT_EQ(as_utf8(utf16_bytes(u"\ufeff34", false) + "1"), "34\ufffd");
  EXPECT_EQ(as_utf8(utf16_bytes(u"\ufeff3\xd800-\xdc00", false)), "3\ufffd-\ufffd");
}

}  // namespace
}  // namespace psphunt::request
