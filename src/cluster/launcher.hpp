// What started this process, as its environment tells. Without a launcher MPI must not be started: it is slow, opens
// ports, and fails on a machine with no network.
#pragma once

#include <cstdint>

namespace psphunt::cluster {

enum class Launcher : std::uint8_t {
  none,
  mpirun,
  process_manager,  // such as srun --mpi=pmix
  srun_without_mpi  // several tasks that cannot reach each other
};

Launcher launcher();

bool is_first_srun_task();

// Whether mpirun put all the ranks on this host.
bool all_ranks_are_local();

}  // namespace psphunt::cluster
