// Routine files: job files with [[rung]] tables. Every function throws InputError, which names the line, or
// StoppedEarly.
#pragma once

#include <filesystem>

#include "psphunt/routines.hpp"
#include "request/settings.hpp"
#include "tasks/caller.hpp"

namespace psphunt::request {

// A table's file is looked for from `folder`. The flags may cut the range short, and override the trial division and
// the zero-base rule.
Routine read_routine(const JobFile& file, const std::filesystem::path& folder, const Settings& flags,
                     const tasks::Caller& caller);

// The same for a file that can be nothing else.
Routine read_routine_file(const std::string& path, const Settings& flags, const tasks::Caller& caller);

// The rows of a rung's `table`: an array, or the name of a file with a row a line.
std::vector<std::vector<u64>> read_table(const Setting& table, const std::filesystem::path& folder,
                                         const tasks::Caller& caller);

}  // namespace psphunt::request
