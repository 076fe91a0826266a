// From the words of a command line to an exit code.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/commands.hpp"

namespace psphunt::cli {

// Runs the command that `words` name, and turns whatever goes wrong into a message and an exit code. `words` are those
// after the program's name.
ExitCode dispatch(const std::vector<std::string>& words);

struct CommandLine {
  Places command = 0;  // none for --help and --version
  Settings flags = {};
  std::string answer = {};  // what --help or --version prints
};

// Throws InputError.
CommandLine read_command_line(const std::vector<std::string>& words);

// Runs the command that `words` spell once: here if this is the only task, else on rank 0 while the other ranks serve
// it. They give ExitCode::done, so that the launcher passes on rank 0's code. Tasks that cannot form one job are
// refused, unless each has a shard to do by itself.
ExitCode launch(const std::vector<std::string>& words, const std::function<ExitCode()>& command);

}  // namespace psphunt::cli
