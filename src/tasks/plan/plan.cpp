// From the timed estimate of a job to the plan of a request.
#include "tasks/plan/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "cluster/machine.hpp"
#include "store/writer.hpp"
#include "tasks/search/search.hpp"
#include "tasks/search/work.hpp"

namespace psphunt::tasks {
namespace {

Estimate estimate_here(const SearchWork& work, const Caller& caller) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::seconds kPatience(45);
  try {
    cluster::require_memory(work, {caller.team.machines().front()}, {1});
  } catch (const InputError& error) {
    caller.warn(std::string("nothing was timed: ") + error.what());
    return {work.engine().total_seconds(), 0, 0, 0};
  }
  const auto patience_ends = Clock::now() + kPatience;
  const Estimate estimate =
      estimate_time(work.engine(), [&] { return caller.should_stop() || Clock::now() >= patience_ends; });
  if (caller.should_stop()) caller.warn(caller.why_stopped() + ": the estimate rests on the samples timed so far");
  return estimate;
}

}  // namespace

SlurmRequest suggest_resources(const Estimate& estimate, const Engine& engine) {
  constexpr double kCpusPerNode = 32;
  constexpr double kMostNodes = 256;
  constexpr double kMostMinutes = 24 * 60;
  constexpr double kMargin = 1.5;
  constexpr double kMegabytesBesideTables = 500;

  SlurmRequest request;
  // One node is filled for a ten-minute job, but a further one is added only for four hours of work.
  const double cpus = std::clamp(std::ceil(estimate.core_seconds / 600), 1.0, kCpusPerNode);
  const double nodes = std::clamp(std::ceil(estimate.core_seconds / (kCpusPerNode * 4 * 3600)), 1.0, kMostNodes);
  const double minutes = kMargin * (estimate.startup_seconds + estimate.core_seconds / (nodes * cpus)) / 60 + 10;
  request.nodes = static_cast<u64>(nodes);
  request.cpus_per_task = static_cast<unsigned>(cpus);
  const double megabytes = kMargin * engine.memory_bytes(request.cpus_per_task) / 1e6 + kMegabytesBesideTables;
  request.memory_megabytes = 100 * static_cast<u64>(std::ceil(std::min(megabytes, 1e15) / 100));
  request.minutes = static_cast<u64>(std::ceil(std::min(minutes, kMostMinutes)));
  request.runs = std::ceil(minutes / kMostMinutes);
  return request;
}

Plan plan(const SearchRequest& request, const Caller& caller) {
  const SearchRequest sound = checked(request);
  factor_bases_of(sound.criterion, caller);
  const Job job = job_for(sound, sound.range);
  const SearchWork work({job, sound.shard});
  const Engine& engine = work.engine();
  const u64 units = work.tickets().count;
  const unsigned threads = caller.thread_count();

  Estimate estimate = estimate_here(work, caller);
  const double share = static_cast<double>(units) / static_cast<double>(engine.unit_count());
  estimate.core_seconds *= share;
  const double memory_bytes = engine.memory_bytes(std::ranges::max(caller.threads));
  const Footprint store = footprint_of(job, sound.keep, units, share * estimate.finds, estimate.factors_per_find);
  const auto busy_threads = static_cast<double>(std::clamp<u64>(units, 1, threads));
  return {.engine = job.engine,
          .kernel = work.kernel(),
          .units = units,
          .threads = threads,
          .core_seconds = estimate.startup_seconds + estimate.core_seconds,
          .wall_seconds = estimate.startup_seconds + estimate.core_seconds / busy_threads,
          .memory_bytes = memory_bytes,
          .samples = estimate.samples,
          .sampled_seconds = estimate.sampled_seconds,
          .slurm = suggest_resources(estimate, engine),
          .finds = std::round(share * estimate.finds),
          .store_bytes = store.file_bytes,
          .rank_0_memory_bytes = memory_bytes + store.writer_bytes};
}

}  // namespace psphunt::tasks

std::string psphunt::SlurmRequest::flags() const {
  return fmt::format("--nodes={} --ntasks-per-node=1 --cpus-per-task={} --mem={}M --time={}:{:02}:00", nodes,
                     cpus_per_task, memory_megabytes, minutes / 60, minutes % 60);
}
