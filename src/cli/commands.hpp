// The commands, each defined in commands/NAME.cpp.
#pragma once

#include <vector>

#include "cli/command.hpp"

namespace psphunt::cli {

// Searching.
Command search_command();

// Reading stores.

// Single numbers.

// In the order of --help.
inline std::vector<Command> all_commands() {
  return {
      // Searching.
      search_command(),

      // Reading stores.

      // Single numbers.
  };
}

}  // namespace psphunt::cli
