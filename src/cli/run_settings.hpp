// The command line as the caller of a task: its team, its time limit and signals, and its messages.
#pragma once

#include <chrono>
#include <optional>

#include "tasks/caller.hpp"

namespace psphunt::cli {

// How to run, which never changes a result.
struct RunSettings {
  unsigned threads = 0;  // of each rank; 0 shares a node's allowed cores out among its ranks
  std::optional<std::chrono::steady_clock::time_point> deadline;
  bool quiet = false;  // no progress, and no word on the engine
};

// It stops at the deadline, and on a signal while a StopSignalScope lives. Says so if a launcher's pinning wastes
// cores.
tasks::Caller caller_for(const RunSettings& settings);

// For long work before there is a caller. Throws StoppedEarly, which says what was being done.
void heed_stop(const RunSettings& settings, const std::string& doing);

// Says why a search has ended early, and what is left of it.
void report_stop(const SearchRequest& request, const tasks::Caller& caller);

}  // namespace psphunt::cli
