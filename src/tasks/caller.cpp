// The caller that the library and Python make of RunOptions, and what any caller's threads and stop mean for a task.
#include "tasks/caller.hpp"

#include <fmt/format.h>

#include <chrono>
#include <numeric>

#include "model/wording.hpp"

namespace psphunt::tasks {
namespace {

class ProgressCallback final : public ProgressView {
 public:
  explicit ProgressCallback(const RunOptions& options) : options_(options) {}

  void refresh(const Tally& tally) override { options_.progress(tally.share_done(), tally.finds); }
  void finish(const Tally& tally) override { refresh(tally); }

 private:
  const RunOptions& options_;
};

}  // namespace

unsigned Caller::thread_count() const { return std::accumulate(threads.begin(), threads.end(), 0U); }

LoneCaller::LoneCaller(const RunOptions& options)
    : caller{team, cluster::threads_of_ranks(team.machines(), options.threads)} {
  if (options.should_stop) caller.should_stop = std::cref(options.should_stop);
  if (options.warning) caller.warn = std::cref(options.warning);
  if (options.progress) caller.start_progress = [&options] { return std::make_unique<ProgressCallback>(options); };
}

ShouldStop stop_after_grace(const Caller& caller) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kGrace(500);
  return [&caller, grace_ends = Clock::now() + kGrace] { return Clock::now() > grace_ends && caller.should_stop(); };
}

std::string time_in_words(double core_seconds, const Caller& caller) {
  const unsigned threads = caller.thread_count();
  return fmt::format("roughly {} on {}", format_duration(core_seconds / threads), count_of(threads, "thread"));
}

bool takes_over_a_day(double core_seconds, const Caller& caller) {
  constexpr double kDay = 24 * 3600;
  return core_seconds >= kDay * caller.thread_count();
}

}  // namespace psphunt::tasks
