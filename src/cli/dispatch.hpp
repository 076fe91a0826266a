#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace psphunt::cli {

// Runs the command that `words` name, and turns whatever goes wrong into a message and an exit code. A command may
// write its results to std::cout or to stdout: a failed write is a failure, and a closed pipe ends the process quietly.
ExitCode dispatch(const std::vector<Command>& commands, const std::vector<std::string>& words);

}  // namespace psphunt::cli
