// All that a task needs from whoever runs it. A task reads no global, prints nothing and catches no signal.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "cluster/coordinator.hpp"
#include "primality/base_divisors.hpp"
#include "psphunt/tasks.hpp"

namespace psphunt::tasks {

// How far a run has come, in any one measure of work.
struct Tally {
  double total = 0;
  double done_before = 0;  // by earlier runs
  double done_now = 0;
  u64 finds = 0;

  // Exactly 1 at the end: the slack absorbs the rounding of a long sum.
  [[nodiscard]] double share_done() const {
    const double left = total - done_before - done_now;
    return left <= 1e-9 * total ? 1 : 1 - left / total;
  }
};

// Shows one run's progress; this one shows nothing.
class ProgressView {
 public:
  virtual ~ProgressView() = default;
  // Many times a second.
  virtual void refresh(const Tally& /*tally*/) {}
  virtual void finish(const Tally& /*tally*/) {}
};

struct Caller {
  // The same, but it hears only warnings.
  [[nodiscard]] Caller muted() const { return {team, threads, should_stop, why_stopped, if_stores_are_free, warn}; }
  // Of all the ranks.
  [[nodiscard]] unsigned thread_count() const;

  cluster::Team& team;
  std::vector<unsigned> threads;  // by rank
  ShouldStop should_stop = [] { return false; };
  std::function<std::string()> why_stopped = [] { return "stopped"; };
  // For a task that names no store, but opens the installed ones for a moment. HDF5 serves one thread at a time,
  // so this does nothing while another has it.
  std::function<void(const std::function<void()>&)> if_stores_are_free = [](const std::function<void()>& use) {
    use();
  };
  std::function<void(std::string_view)> warn = [](std::string_view /*text*/) {};
  // For what is pleasant to know.
  std::function<void(std::string_view)> remark = [](std::string_view /*text*/) {};
  std::function<std::unique_ptr<ProgressView>()> start_progress = [] { return std::make_unique<ProgressView>(); };
};

// This process alone, as the caller of a task. The options must outlive it.
struct LoneCaller {
  explicit LoneCaller(const RunOptions& options);

  cluster::Team team;
  Caller caller;
};

// For the work on the bases before and after a search, which mostly takes a moment. It heeds a stop only after half a
// second, so that a stopped run still does that work.
ShouldStop stop_after_grace(const Caller& caller);

// How long some work will take on all the caller's threads, such as "roughly 3.2 h on 8 threads".
std::string time_in_words(double core_seconds, const Caller& caller);
// That is long enough to warn of.
bool takes_over_a_day(double core_seconds, const Caller& caller);

}  // namespace psphunt::tasks
