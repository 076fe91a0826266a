#pragma once

#include <filesystem>
#include <vector>

#include "cli/parse/settings.hpp"
#include "cli/run_settings.hpp"

namespace psphunt::cli {

// The rows of a rung's `table`: an array, or the name of a file with a row a line. Throws InputError or StoppedEarly.
std::vector<std::vector<u64>> read_table(const Setting& table, const std::filesystem::path& folder,
                                         const RunSettings& run);

}  // namespace psphunt::cli
