// The life of a process, bare or as a rank.
#pragma once

#include <functional>

#include "cli/command.hpp"
#include "cluster/team.hpp"

namespace psphunt::cli {

// Runs the command once: here if bare, else on rank 0 while the other ranks serve it. They give ExitCode::done, so
// that the launcher passes on rank 0's code.
ExitCode launch(const std::function<ExitCode()>& command);

// The ranks that the running command may use.
cluster::Team& this_team();

}  // namespace psphunt::cli
