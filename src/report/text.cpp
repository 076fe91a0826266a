// Escaping by ICU, and padding.
#include "report/text.hpp"

#include <fmt/format.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include <algorithm>

namespace psphunt {

std::string printable(std::string_view text) {
  std::string shown;
  for (std::size_t end = 0; end < text.size();) {
    const std::size_t start = end;
    UChar32 code = 0;
    U8_NEXT(text, end, text.size(), code);
    const bool is_plain = code >= 0 && u_isISOControl(code) == 0;
    for (const char byte : text.substr(start, end - start)) {
      shown += is_plain ? std::string(1, byte) : fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
    }
  }
  return shown;
}

std::string text_table(const Cells& cells, std::size_t group_size) {
  std::vector<std::size_t> widths(cells[0].size());
  for (const auto& line : cells) {
    for (std::size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], line[i].size());
  }
  std::string text;
  for (const auto& line : cells) {
    text += fmt::format("{:>{}}", line[0], widths[0]);
    for (std::size_t i = 1; i < line.size(); ++i) {
      const std::size_t gap = (i - 1) % group_size == 0 ? 4 : 2;
      text += fmt::format("{:>{}}", line[i], widths[i] + gap);
    }
    text += '\n';
  }
  return text;
}

}  // namespace psphunt
