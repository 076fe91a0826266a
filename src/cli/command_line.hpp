#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace psphunt::cli {

struct CommandLine {
  const Command* command = nullptr;  // none for --help and --version
  Arguments arguments;
  std::string answer;  // what --help or --version prints
};

// `words` are those after the program's name. Throws InputError.
CommandLine read_command_line(const std::vector<Command>& commands, const std::vector<std::string>& words);

}  // namespace psphunt::cli
