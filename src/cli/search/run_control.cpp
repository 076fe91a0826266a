#include "cli/search/run_control.hpp"

#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "cli/launch.hpp"
#include "cli/notice.hpp"
#include "cluster/placement.hpp"
#include "cluster/stop_signal.hpp"
#include "report/quantities.hpp"

namespace psphunt::cli {

std::vector<unsigned> threads_for(const RunSettings& settings) {
  const cluster::Team& team = this_team();
  static bool advised = false;
  if (team.launched() && !std::exchange(advised, true)) {
    if (const auto advice = cluster::pinning_advice(team.machines(), settings.threads)) notice(*advice);
  }
  return cluster::threads_of_ranks(team.machines(), settings.threads);
}

void warn_if_long(double core_seconds, const std::vector<unsigned>& threads) {
  constexpr double kDay = 24 * 3600;
  const double total_threads = std::accumulate(threads.begin(), threads.end(), 0.0);
  if (core_seconds / total_threads < kDay) return;
  notice(fmt::format("warning: this will take roughly {} on {} {}; 'psphunt plan' gives a measured estimate",
                     format_duration(core_seconds / total_threads), total_threads,
                     total_threads == 1 ? "thread" : "threads"));
}

bool stop_is_due(const RunSettings& settings) {
  return cluster::stop_signal() != 0 || (settings.deadline && std::chrono::steady_clock::now() >= *settings.deadline);
}

std::string why_stopped(const RunSettings& settings) {
  const std::string also = this_team().launched() ? " (which a launcher also sends when a rank has died)" : "";
  switch (cluster::stop_signal()) {
    case SIGUSR1:
      return "stopped by SIGUSR1";
    case SIGINT:
      return "stopped by SIGINT";
    case SIGTERM:
      return "stopped by SIGTERM" + also;
    default:
      return stop_is_due(settings) ? "stopped at the time limit" : "stopped by a signal to another rank";
  }
}

}  // namespace psphunt::cli
