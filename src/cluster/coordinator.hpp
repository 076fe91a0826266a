#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "cluster/checked_engine.hpp"
#include "cluster/compute_pool.hpp"
#include "cluster/scheduler.hpp"
#include "cluster/team.hpp"
#include "cluster/work.hpp"

namespace psphunt::cluster {

// Called on the coordinator's thread, which hands out no work meanwhile.
struct Observer {
  // Before any of that rank's results.
  std::function<void(std::size_t rank, const std::string& kernel)> joined = [](std::size_t, const std::string&) {};
  // Once a ticket.
  std::function<void(std::size_t rank, Completion)> finished;
  // Many times a second.
  std::function<bool()> should_stop = [] { return false; };
};

// Rank 0 during one run: it hands out the work, takes the results, and computes too.
class Coordinator {
 public:
  // `engine` is rank 0's for the job, and `threads` has an element a rank.
  Coordinator(Team& team, const CheckedEngine& engine, Work work, std::vector<unsigned> threads, Observer observer);

  // Whether all was finished, and not stopped by the observer or by a signal to a worker. Throws if a rank fails. It
  // does not wait for abandoned units, so save before destroying the coordinator, which does.
  bool run();

 private:
  void coordinate();
  void end_run();
  bool read_messages();
  void take_results(std::size_t rank, std::vector<Completion> completions);
  void hand_out(std::size_t rank);
  [[nodiscard]] double now() const;

  Team& team_;
  const CheckedEngine& engine_;
  Work work_;
  std::vector<unsigned> threads_;
  Observer observer_;
  Scheduler scheduler_;
  ComputePool pool_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  bool interrupted_ = false;
};

}  // namespace psphunt::cluster
