#include "cli/notice.hpp"

#include <fmt/format.h>

#include <cctype>
#include <cstdio>
#include <string>

namespace psphunt::cli {

void notice(std::string_view text) {
  std::string line = "psphunt: ";
  // A message may quote the user's text, which must not steer the terminal or split the line.
  for (const char byte : text) {
    const auto code = static_cast<unsigned char>(byte);
    line += std::iscntrl(code) != 0 ? fmt::format("\\x{:02x}", code) : std::string(1, byte);
  }
  line += '\n';
  static_cast<void>(std::fputs(line.c_str(), stderr));
}

}  // namespace psphunt::cli
