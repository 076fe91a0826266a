#include "cli/launch.hpp"

#include <fmt/format.h>

#include <optional>

#include "cli/notice.hpp"
#include "cluster/launcher.hpp"
#include "cluster/mpi_link.hpp"
#include "cluster/stop_signal.hpp"
#include "cluster/worker.hpp"

namespace psphunt::cli {
namespace {

constexpr std::chrono::seconds kGoodbyePatience{5};

std::optional<cluster::Team>& team_slot() {
  static std::optional<cluster::Team> team;
  return team;
}

ExitCode lead(cluster::MpiLink& link, const std::function<ExitCode()>& command) {
  cluster::Team& team = team_slot().emplace(link);
  const ExitCode code = command();
  const std::vector<std::size_t> silent = team.dismiss(kGoodbyePatience);
  if (!silent.empty()) {
    notice(fmt::format("rank {} on {} does not answer, so the launcher is asked to end it; no result is affected",
                       silent.front(), team.machines()[silent.front()].host));
    cluster::MpiLink::abort(static_cast<int>(code));
  }
  team_slot().reset();
  return code;
}

ExitCode follow(cluster::MpiLink& link) {
  const cluster::StopSignalScope signals;
  cluster::Worker(link, cluster::make_checked_engine, [] { return cluster::stop_signal() != 0; }).serve();
  return ExitCode::done;
}

}  // namespace

ExitCode launch(const std::function<ExitCode()>& command) {
  const cluster::Launcher launcher = cluster::launcher();
  if (launcher != cluster::Launcher::mpirun && launcher != cluster::Launcher::process_manager) return command();
  cluster::MpiLink link;
  const ExitCode code = link.rank() == 0 ? lead(link, command) : follow(link);
  link.close();
  return code;
}

cluster::Team& this_team() {
  std::optional<cluster::Team>& team = team_slot();
  return team ? *team : team.emplace();
}

}  // namespace psphunt::cli
