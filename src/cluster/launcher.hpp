// The process as its launcher sees it: how it was started, and the signals that ask it to stop.
#pragma once

#include <csignal>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace psphunt::cluster {

// What started this process, as its environment tells. A single task must not start MPI: that is slow, opens ports,
// fails on a machine with no network, and works only once in a Slurm step.
enum class Launcher : std::uint8_t {
  none,
  mpirun,           // Open MPI's
  process_manager,  // srun --mpi=pmix, and others that Open MPI can talk to
  pmi,              // srun --mpi=pmi2 or MPICH's mpiexec, which only some MPI libraries can talk to
  srun_without_mpi
};

struct Launch {
  Launcher launcher = Launcher::none;
  unsigned task = 0;
  std::optional<unsigned> task_count = 1;  // empty if only MPI can tell
  unsigned tasks_on_host = 1;
};

Launch this_launch();

// The cores that Slurm has granted on this host, to all the tasks together. It need not have bound them to those.
std::optional<unsigned> granted_cores();

// Signals that ask a search to save and stop. Once one has come, the request stands for the life of the process.

// The signal that has come, or 0.
int stop_signal();
// Such as "SIGTERM"; empty if none has come.
std::string_view stop_signal_name();

// Makes SIGUSR1 such a request from now on. A batch system may send it at any time, even during start-up.
void catch_sigusr1();

// While one of these lives, every signal by which a user or a scheduler ends a job is such a request, and a closed log
// pipe does not end the run. They may be nested.
class StopSignalScope {
 public:
  StopSignalScope();
  ~StopSignalScope();
  StopSignalScope(const StopSignalScope&) = delete;
  StopSignalScope& operator=(const StopSignalScope&) = delete;

 private:
  std::vector<std::pair<int, struct sigaction>> former_actions_;
  struct sigaction former_pipe_;
};

}  // namespace psphunt::cluster
