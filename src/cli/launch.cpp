// The life of a process, bare or as one of the tasks of a launcher.
#include "cli/dispatch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <optional>

#include "cli/terminal.hpp"
#include "cluster/launcher.hpp"
#include "cluster/mpi_link.hpp"
#include "cluster/worker.hpp"
#include "tasks/driver.hpp"

namespace psphunt::cli {
namespace {

constexpr std::chrono::seconds kGoodbyePatience{5};

ExitCode lead(cluster::MpiLink& link, const cluster::Invocation& invocation, const std::function<ExitCode()>& command) {
  cluster::Team& team = launched_team().emplace(link, invocation);
  ExitCode code = ExitCode::bad_input;
  if (team.odd_invocation().empty()) {
    code = command();
  } else {
    notice(team.odd_invocation() +
           "; the ranks of one job share one command, so start these apart, or as shards under srun --mpi=none");
  }
  const std::vector<std::size_t> silent = team.dismiss(kGoodbyePatience);
  if (!silent.empty()) {
    notice(fmt::format("rank {} on {} does not answer, so the launcher is asked to end it; no result is affected",
                       silent.front(), team.machines()[silent.front()].host));
    cluster::MpiLink::abort(static_cast<int>(code));
  }
  launched_team().reset();
  return code;
}

ExitCode follow(cluster::MpiLink& link, const cluster::Invocation& invocation) {
  const cluster::StopSignalScope signals;
  cluster::Worker(link, tasks::work_for, [] { return cluster::stop_signal() != 0; }).serve(invocation);
  return ExitCode::done;
}

// Empty if MPI made each of several tasks a world of its own.
std::optional<ExitCode> run_as_rank(const cluster::Launch& tasks, const std::vector<std::string>& words,
                                    const std::function<ExitCode()>& command) {
  std::error_code ignored;
  const cluster::Invocation invocation{words, std::filesystem::current_path(ignored)};
  cluster::MpiLink link;
  std::optional<ExitCode> code;
  if (link.rank_count() > 1 || (!tasks.task_count && tasks.task == 0)) {
    code = link.rank() == 0 ? lead(link, invocation, command) : follow(link, invocation);
  }
  link.close();
  return code;
}

// Each such task would do the whole of the work by itself. Only shards are meant to run so.
ExitCode run_unconnected(const cluster::Launch& tasks, const std::vector<std::string>& words,
                         const std::function<ExitCode()>& command) {
  if (std::ranges::any_of(words, [](const std::string& word) { return word.starts_with(option::kShard.flag()); })) {
    launched_team().emplace(cluster::share_of_this_machine(tasks.tasks_on_host));
    return command();
  }
  if (tasks.task == 0) {
    notice(
        "the launcher started tasks that cannot reach each other; use srun --mpi=pmix, or the mpirun of the MPI "
        "library that psphunt was built with");
  }
  return ExitCode::bad_input;
}

}  // namespace

ExitCode launch(const std::vector<std::string>& words, const std::function<ExitCode()>& command) {
  using cluster::Launcher;
  const cluster::Launch tasks = cluster::this_launch();
  if (tasks.task_count == 1U) return command();
  const bool mpi_can_join =
      tasks.launcher == Launcher::pmi ? cluster::MpiLink::speaks_pmi() : tasks.launcher != Launcher::srun_without_mpi;
  const std::optional<ExitCode> code = mpi_can_join ? run_as_rank(tasks, words, command) : std::nullopt;
  return code ? *code : run_unconnected(tasks, words, command);
}

}  // namespace psphunt::cli
