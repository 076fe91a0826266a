#pragma once

#include <functional>

#include "arith/integer.hpp"

namespace psphunt::testing {

struct SimulatedRun {
  u64 unit_count = 0;
  std::function<double(u64)> unit_seconds;
  std::size_t ranks = 1;
  unsigned threads = 1;         // of each rank
  double start_up_seconds = 0;  // the launch and a rank's tables, during which none of its threads computes
  double latency_seconds = 0;   // of a message, one way
  double service_seconds = 0;   // of the coordinator for one report; it serves them one at a time
};

// Drives the real scheduler through the run, and gives the share of all core time that went into units.
double simulated_efficiency(const SimulatedRun& run);

}  // namespace psphunt::testing
