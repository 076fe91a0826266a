#pragma once

#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string_view>

#include "psphunt/types.hpp"

namespace psphunt::fuzzing {

inline std::string_view text_of(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

inline void require(bool condition) {
  if (!condition) std::abort();
}

// A message is one line, whatever the input.
inline void require_printable(std::string_view message) {
  for (const char c : message) require(c >= ' ' && c <= '~');
}

// Nothing, if the input was refused. Any other exception is a fault.
template <class Parse>
auto unless_refused(Parse parse) -> std::optional<decltype(parse())> {
  try {
    return parse();
  } catch (const InputError& error) {
    require_printable(error.what());
    return std::nullopt;
  }
}

}  // namespace psphunt::fuzzing
