#include "tasks/plan/plan.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>

#include "cluster/checked_engine.hpp"
#include "cluster/placement.hpp"
#include "cluster/shard.hpp"
#include "store/writer.hpp"
#include "tasks/plan/slurm_request.hpp"
#include "tasks/request.hpp"

namespace psphunt::tasks {
namespace {

Estimate estimate_here(const Engine& engine, const Caller& caller) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::seconds kPatience(45);
  try {
    cluster::require_memory(engine, {caller.team.machines().front()}, {1});
  } catch (const InputError& error) {
    caller.warn(std::string("nothing was timed: ") + error.what());
    return {engine.total_seconds(), 0, 0, 0};
  }
  const auto patience_ends = Clock::now() + kPatience;
  const Estimate estimate =
      estimate_time(engine, [&] { return caller.should_stop() || Clock::now() >= patience_ends; });
  if (caller.should_stop()) caller.warn(caller.why_stopped() + ": the estimate rests on the samples timed so far");
  return estimate;
}

}  // namespace

Plan plan(const SearchRequest& request, const Caller& caller) {
  const SearchRequest sound = checked(request);
  factor_bases_of(sound.criterion, caller);
  const Job job = job_for(sound, sound.range);
  const auto [engine, kernel] = cluster::make_checked_engine(job, "");
  const u64 units = cluster::ShardUnits{sound.shard}.size(engine->unit_count());
  const unsigned threads = std::accumulate(caller.threads.begin(), caller.threads.end(), 0U);
  Estimate estimate = estimate_here(*engine, caller);
  const double share = static_cast<double>(units) / static_cast<double>(engine->unit_count());
  estimate.core_seconds *= share;
  const double memory_bytes = engine->memory_bytes(std::ranges::max(caller.threads));
  const Footprint store = footprint_of(job, sound.keep, units, share * estimate.finds, estimate.factors_per_find);
  const auto busy_threads = static_cast<double>(std::clamp<u64>(units, 1, threads));
  return {.engine = job.engine,
          .kernel = kernel,
          .units = units,
          .threads = threads,
          .core_seconds = estimate.startup_seconds + estimate.core_seconds,
          .wall_seconds = estimate.startup_seconds + estimate.core_seconds / busy_threads,
          .memory_bytes = memory_bytes,
          .samples = estimate.samples,
          .sampled_seconds = estimate.sampled_seconds,
          .slurm = suggest_resources(estimate, *engine),
          .finds = std::round(share * estimate.finds),
          .store_bytes = store.file_bytes,
          .rank_0_memory_bytes = memory_bytes + store.writer_bytes};
}

}  // namespace psphunt::tasks
