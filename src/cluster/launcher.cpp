#include "cluster/launcher.hpp"

#include <cstdlib>
#include <string_view>

namespace psphunt::cluster {
namespace {

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

Launcher launcher() {
  if (!variable("OMPI_COMM_WORLD_SIZE").empty()) return Launcher::mpirun;
  // `srun --pty bash` is one user at a shell, whose commands inherit its variables.
  if (!variable("SLURM_PTY_PORT").empty()) return Launcher::none;
  if (!variable("PMIX_RANK").empty() || !variable("PMI_RANK").empty()) return Launcher::process_manager;
  const std::string_view tasks = variable("SLURM_STEP_NUM_TASKS");
  return tasks.empty() || tasks == "1" ? Launcher::none : Launcher::srun_without_mpi;
}

bool is_first_srun_task() { return variable("SLURM_PROCID") == "0"; }

bool all_ranks_are_local() {
  return launcher() == Launcher::mpirun && variable("OMPI_COMM_WORLD_LOCAL_SIZE") == variable("OMPI_COMM_WORLD_SIZE");
}

}  // namespace psphunt::cluster
