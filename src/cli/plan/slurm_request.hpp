#pragma once

#include <string>

#include "cli/plan/estimate.hpp"

namespace psphunt::cli {

// Resources for one rank a node, with a thread on each of its CPUs.
struct SlurmRequest {
  u64 nodes = 1;
  unsigned cpus_per_task = 1;
  u64 memory_megabytes = 0;  // of a node
  u64 minutes = 0;
  double runs = 1;  // above 1 if the job must requeue itself

  // As options of sbatch.
  [[nodiscard]] std::string flags() const;
};

// Aims at some hours on the clock, on nodes of a common size.
SlurmRequest suggest_resources(const Estimate& estimate, const Engine& engine);

}  // namespace psphunt::cli
