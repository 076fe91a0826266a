// The commands. Each reads its request from the flags, calls a task, and prints the result.
#pragma once

#include "cli/terminal.hpp"
#include "cluster/launcher.hpp"
#include "request/requests.hpp"

namespace psphunt::cli {

using namespace request;

// An InputError ends in bad_input, StoppedEarly and IncompleteStore in incomplete, and any other exception in failure.
enum class ExitCode : int { done = 0, negative = 1, bad_input = 2, incomplete = 3, failure = 4 };

// Under a launcher only rank 0 runs a command; the other ranks serve whatever work it starts. A command may write its
// results to std::cout or to stdout: a failed write is a failure, and a closed pipe ends the process quietly.
using Runner = ExitCode(const Settings& flags);

Runner run_search, run_plan, run_craft;             // search.cpp
Runner run_verify, run_first, run_design;           // verify.cpp
Runner run_info, run_audit, run_merge, run_report;  // stores.cpp
Runner run_trace, run_query, run_compare, run_check;

}  // namespace psphunt::cli
