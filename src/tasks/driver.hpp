// How a task gets work done by the caller's team.
#pragma once

#include "cluster/coordinator.hpp"
#include "tasks/caller.hpp"

namespace psphunt::tasks {

// What another rank makes of the brief of any task's work.
std::unique_ptr<cluster::Work> work_for(const cluster::Brief& brief);

// Puts work on the caller's team, shows its progress, and ends it at the caller's stop.
class Driver {
 public:
  Driver(const Caller& caller, const Tally& start) : caller_(caller), tally_(start), view_(caller.start_progress()) {}

  // Each unit adds `unit_work` to the tally. Gives whether all was finished. On a stop or a failure it calls
  // `on_early_end` before it waits for the compute threads, as a launcher may allow only a second for a save.
  bool run(
      const cluster::Work& work, cluster::Tickets tickets, double unit_work, const cluster::Observer& observer,
      const std::function<void()>& on_early_end = [] {});

  // Where it takes luck to find, the finds are the only honest measure of the work.
  void count_finds(u64 count, double as_work = 0) {
    tally_.finds += count;
    tally_.done_now += as_work;
  }
  // Leaves the last figures in view.
  void finish() { view_->finish(tally_); }

 private:
  const Caller& caller_;
  Tally tally_;
  std::unique_ptr<ProgressView> view_;
};

}  // namespace psphunt::tasks
