#include "cli/parse/text_decoder.hpp"

#include <unicode/unistr.h>

#include <stdexcept>
#include <utility>

#include "psphunt/types.hpp"

namespace psphunt::cli {
namespace {

void require_icu_success(UErrorCode status) {
  if (U_FAILURE(status) != 0) throw std::runtime_error(std::string("cannot decode text: ") + u_errorName(status));
}

// Null for UTF-8, with a byte order mark or without.
UConverter* converter_for(std::string_view start) {
  UErrorCode status = U_ZERO_ERROR;
  const char* name = ucnv_detectUnicodeSignature(start.data(), static_cast<int>(start.size()), nullptr, &status);
  UConverter* converter = name != nullptr && name != std::string_view("UTF-8") ? ucnv_open(name, &status) : nullptr;
  require_icu_success(status);
  return converter;
}

std::string converted_block(UConverter* converter, std::string_view block, bool is_last) {
  // A character may have begun in the block before.
  std::u16string units(block.size() + 4, u'\0');
  char16_t* end = units.data();
  const char* source = block.data();
  UErrorCode status = U_ZERO_ERROR;
  ucnv_toUnicode(converter, &end, end + units.size(), &source, source + block.size(), nullptr,
                 static_cast<UBool>(is_last), &status);
  require_icu_success(status);
  std::string text;
  return icu::UnicodeString(units.data(), static_cast<int>(end - units.data())).toUTF8String(text);
}

}  // namespace

void refuse_null_characters(std::string_view text, const std::string& file_name) {
  if (text.find('\0') != std::string_view::npos)
    throw InputError(file_name +
                     " has null bytes, so it is no text in UTF-8: save it as that, or with a byte order mark");
}

std::string TextDecoder::decode(std::string_view block, bool is_last) {
  constexpr std::string_view kByteOrderMark = "\ufeff";
  const bool is_first = std::exchange(is_first_, false);
  if (is_first && !block.empty()) converter_.adoptInstead(converter_for(block));
  std::string text =
      converter_.isNull() != 0 ? std::string(block) : converted_block(converter_.getAlias(), block, is_last);
  if (is_first && text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  return text;
}

}  // namespace psphunt::cli
