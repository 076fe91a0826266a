#include "cli/run_settings.hpp"

#include <fmt/format.h>

#include "cli/launch.hpp"
#include "cli/notice.hpp"
#include "cli/progress.hpp"
#include "cluster/launcher.hpp"
#include "cluster/placement.hpp"
#include "cluster/stop_signal.hpp"
#include "psphunt/tasks.hpp"

namespace psphunt::cli {
namespace {

bool stop_is_due(const RunSettings& settings) {
  return cluster::stop_signal() != 0 || (settings.deadline && std::chrono::steady_clock::now() >= *settings.deadline);
}

std::string why_stopped(const RunSettings& settings) {
  if (cluster::stop_signal() == 0) {
    return stop_is_due(settings) ? "stopped at the time limit" : "stopped by a signal to another rank";
  }
  const bool may_be_a_death = cluster::stop_signal() == SIGTERM && this_team().launched();
  return fmt::format("stopped by {}{}", cluster::stop_signal_name(),
                     may_be_a_death ? " (which a launcher also sends when a rank has died)" : "");
}

}  // namespace

tasks::Caller caller_for(const RunSettings& settings) {
  cluster::Team& team = this_team();
  if (cluster::this_launch().launcher != cluster::Launcher::none) {
    if (const auto advice = cluster::pinning_advice(team.machines(), settings.threads)) notice(*advice);
  }
  const tasks::Caller caller{.team = team,
                             .threads = cluster::threads_of_ranks(team.machines(), settings.threads),
                             .should_stop = [settings] { return stop_is_due(settings); },
                             .why_stopped = [settings] { return why_stopped(settings); },
                             .warn = notice,
                             .remark = notice,
                             .start_progress = [] { return std::make_unique<ProgressLine>(); }};
  return settings.quiet ? caller.muted() : caller;
}

void heed_stop(const RunSettings& settings, const std::string& doing) {
  if (stop_is_due(settings))
    throw StoppedEarly(fmt::format("{} while {}: nothing is settled", why_stopped(settings), doing));
}

void report_stop(const SearchRequest& request, const tasks::Caller& caller) {
  notice(caller.why_stopped() + ": " +
         (request.store ? request.store->string() + " is saved but incomplete, and the same command goes on from there"
                        : "the result is incomplete, and without --store nothing was saved"));
}

}  // namespace psphunt::cli
