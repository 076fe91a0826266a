// The command line as the caller of a task: its team, its time limit and signals, its messages and its progress line.
#pragma once

#include <string>
#include <string_view>

#include "request/requests.hpp"
#include "tasks/caller.hpp"

namespace psphunt::cli {

// Tells the user something that is no result: one line on standard error, after "psphunt: ".
void notice(std::string_view text);

// The ranks that the running command may use: this process alone, until a launch puts others here.
std::optional<cluster::Team>& launched_team();

// It stops at the deadline, and on a signal while a StopSignalScope lives.
tasks::Caller caller_for_reading(const request::RunSettings& run);
// The same for work on all threads, so it says if a launcher's pinning wastes cores.
tasks::Caller caller_for(const request::RunSettings& run);

// Says why a search has ended early, and what is left of it.
void report_stop(const std::optional<std::filesystem::path>& store, const tasks::Caller& caller);

// Such as "37.5% done, 12 found, 90 s elapsed, about 2.5 min left".
std::string progress_text(const tasks::Tally& tally, double elapsed_seconds);

}  // namespace psphunt::cli
