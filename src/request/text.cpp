// Typography, and decoding by ICU.
#include "request/text.hpp"

#include <fmt/format.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include "psphunt/types.hpp"

namespace psphunt::request {
namespace {

using Respelling = std::pair<std::string_view, std::string_view>;

constexpr std::array<Respelling, 16> kTypography = {{{"\u00a0", " "},
                                                     {"\u2009", " "},
                                                     {"\u202f", " "},
                                                     {"\u3000", " "},
                                                     {"\u200b", ""},
                                                     {"\ufeff", ""},
                                                     {"\u00d7", "*"},
                                                     {"\u00b7", "*"},
                                                     {"\u22c5", "*"},
                                                     {"\u2212", "-"},
                                                     {"\u2013", "-"},
                                                     {"\u2018", "'"},
                                                     {"\u2019", "'"},
                                                     {"\u201c", "\""},
                                                     {"\u201d", "\""},
                                                     {"\u2026", ".."}}};

constexpr std::array<std::string_view, 10> kSuperscripts = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};

// U+FF01 to U+FF5E repeat ASCII from '!' to '~'. Gives 0 if the text starts with none of them.
char full_width_character(std::string_view text) {
  const std::string_view start = text.substr(0, 3);
  if (start.size() < 3 || start < "\uff01" || start > "\uff5e") return '\0';
  return static_cast<char>(' ' + (start[1] & 1) * 64 + (start[2] & 63));
}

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

bool is_digit_run(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_digit); }

std::vector<std::string_view> split_at_commas(std::string_view text) {
  std::vector<std::string_view> pieces;
  for (std::size_t start = 0; start <= text.size(); start += pieces.back().size() + 1) {
    pieces.push_back(text.substr(start, text.find(',', start) - start));
  }
  return pieces;
}

InputError is_not(std::string_view text, std::string_view wanted) {
  return InputError(fmt::format("{} is not {}", in_quotes(text), wanted));
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string without_typography(std::string_view text) {
  if (std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; })) return std::string(text);
  std::string plain;
  bool raised = false;
  while (!text.empty()) {
    const auto leads = [&](std::string_view sign) { return text.starts_with(sign); };
    const auto* superscript = std::ranges::find_if(kSuperscripts, leads);
    const auto* sign = std::ranges::find_if(kTypography, leads, &Respelling::first);
    if (superscript != kSuperscripts.end()) {
      if (!raised) plain += '^';
      plain += static_cast<char>('0' + (superscript - kSuperscripts.begin()));
      text.remove_prefix(superscript->size());
    } else if (sign != kTypography.end()) {
      plain += sign->second;
      text.remove_prefix(sign->first.size());
    } else if (const char wide = full_width_character(text); wide != '\0') {
      plain += wide;
      text.remove_prefix(3);
    } else {
      plain += text.front();
      text.remove_prefix(1);
    }
    raised = superscript != kSuperscripts.end();
  }
  return plain;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kShown = 60;
  std::string shown = "'";
  for (const char c : text.substr(0, kShown)) {
    shown += c >= ' ' && c <= '~' ? std::string(1, c) : fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
  }
  return shown + (text.size() > kShown ? "...'" : "'");
}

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

}  // namespace psphunt::request
