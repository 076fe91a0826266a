// What a search will cost: its time on this CPU, its memory and store, and what to ask of Slurm.
#pragma once

#include <functional>

#include "engine/engine.hpp"
#include "tasks/caller.hpp"

namespace psphunt::tasks {

struct Estimate {
  double core_seconds = 0;     // without the start-up
  double startup_seconds = 0;  // that each process spends on its tables
  u64 samples = 0;             // if none finished, core_seconds is the model's
  double sampled_seconds = 0;
  double finds = 0;
  double factors_per_find = 0;
};

// Spends about a fifth of the job's time, and 30 s at most, on one thread, or less if `should_stop` says so.
Estimate estimate_time(const Engine& engine, const std::function<bool()>& should_stop);

// Aims at some hours on the clock, on nodes of a common size.
SlurmRequest suggest_resources(const Estimate& estimate, const Engine& engine);

// A stop only cuts the samples short.
Plan plan(const SearchRequest& request, const Caller& caller);

}  // namespace psphunt::tasks
