// The environment of mpirun, srun and their like, and the signals by which they end a job.
#include "cluster/launcher.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <charconv>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>

namespace psphunt::cluster {
namespace {

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool is_set(const char* name) { return !variable(name).empty(); }

std::optional<unsigned> number_in(const char* name) {
  const std::string_view text = variable(name);
  unsigned number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc()) return std::nullopt;
  return number;
}

// Empty if the process has ended, or is hidden from this user.
std::string process_file(unsigned process, std::string_view name) {
  std::ostringstream text;
  text << std::ifstream(fmt::format("/proc/{}/{}", process, name)).rdbuf();
  return text.str();
}

// A step's variables also reach the commands typed in the shell of `srun --pty` or salloc, and batch jobs submitted
// from within a step. Both look like task 0, but no other task was started with them.
bool only_inherits_a_step() {
  if (number_in("SLURM_PROCID").value_or(0) != 0) return false;
  const unsigned task = number_in("SLURM_TASK_PID").value_or(0);
  // After the program's name in brackets come the state, parent, group, session and terminal of the process.
  const std::string status = process_file(task, "stat");
  std::istringstream fields(status.substr(status.rfind(')') + 1));
  std::string skipped;
  unsigned parent = 0;
  unsigned terminal = 0;
  fields >> skipped >> parent >> skipped >> skipped >> terminal;

  const bool is_batch_job = process_file(task, "cmdline").find("/slurm_script") != std::string::npos ||
                            process_file(parent, "cmdline").find(".batch]") != std::string::npos;
  const bool is_in_a_shell =
      is_set("SLURM_PTY_PORT") && task != static_cast<unsigned>(getpid()) && (terminal != 0 || status.empty());
  return is_batch_job || is_in_a_shell;
}

// The PMIx variables may be left over from the step in whose shell srun was typed.
bool step_has_pmix() {
  const std::string_view space = variable("PMIX_NAMESPACE");
  const std::string own_space = fmt::format("slurm.pmix.{}.{}", variable("SLURM_JOB_ID"), variable("SLURM_STEP_ID"));
  return is_set("PMIX_RANK") && (!space.starts_with("slurm.pmix.") || space == own_space);
}

Launch slurm_step() {
  if (only_inherits_a_step()) return {};
  Launcher launcher = is_set("PMI_RANK") ? Launcher::pmi : Launcher::srun_without_mpi;
  if (step_has_pmix()) launcher = Launcher::process_manager;
  const auto commas = static_cast<unsigned>(std::ranges::count(variable("SLURM_GTIDS"), ','));
  return {launcher, number_in("SLURM_PROCID").value_or(0), number_in("SLURM_STEP_NUM_TASKS"), commas + 1};
}

Launch pmi_launch(Launcher launcher) {
  return {launcher, number_in("PMI_RANK").value_or(0), number_in("PMI_SIZE"), number_in("MPI_LOCALNRANKS").value_or(1)};
}

// Slurm and PBS end a job by SIGTERM. LSF and Grid Engine also use SIGINT, SIGUSR1, SIGUSR2 and SIGXCPU, and Flux
// uses SIGALRM. SIGHUP comes when an interactive job loses its terminal.
constexpr std::array<std::pair<int, std::string_view>, 7> kStopSignals = {{{SIGINT, "SIGINT"},
                                                                           {SIGTERM, "SIGTERM"},
                                                                           {SIGUSR1, "SIGUSR1"},
                                                                           {SIGUSR2, "SIGUSR2"},
                                                                           {SIGXCPU, "SIGXCPU"},
                                                                           {SIGALRM, "SIGALRM"},
                                                                           {SIGHUP, "SIGHUP"}}};

std::atomic<int> caught_signal{0};
static_assert(std::atomic<int>::is_always_lock_free);

void note_signal(int number) { caught_signal = number; }

struct sigaction replace_handler(int number, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  struct sigaction former {};
  sigaction(number, &action, &former);
  return former;
}

bool runs_under_nohup() {
  struct sigaction action {};
  return sigaction(SIGHUP, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

}  // namespace

Launch this_launch() {
  // These three start their helpers through srun, whose variables then describe the helpers and not the tasks.
  if (const auto count = number_in("OMPI_COMM_WORLD_SIZE")) {
    return {Launcher::mpirun, number_in("OMPI_COMM_WORLD_RANK").value_or(0), count,
            number_in("OMPI_COMM_WORLD_LOCAL_SIZE").value_or(1)};
  }
  if (is_set("PMI_RANK") && is_set("MPI_LOCALNRANKS")) return pmi_launch(Launcher::pmi);
  if (is_set("PMI_RANK") && is_set("FLUX_JOB_ID")) return pmi_launch(Launcher::process_manager);

  if (is_set("SLURM_STEP_NUM_TASKS")) return slurm_step();
  if (const auto rank = number_in("PMIX_RANK")) return {Launcher::process_manager, *rank, std::nullopt};
  return is_set("PMI_RANK") ? pmi_launch(Launcher::pmi) : Launch{};
}

std::optional<unsigned> granted_cores() { return number_in("SLURM_CPUS_ON_NODE"); }

int stop_signal() { return caught_signal; }

std::string_view stop_signal_name() {
  const int caught = stop_signal();
  for (const auto& [number, name] : kStopSignals) {
    if (number == caught) return name;
  }
  return "";
}

void catch_sigusr1() { replace_handler(SIGUSR1, note_signal); }

StopSignalScope::StopSignalScope() : former_pipe_(replace_handler(SIGPIPE, SIG_IGN)) {
  for (const auto& [number, name] : kStopSignals) {
    if (number == SIGHUP && runs_under_nohup()) continue;
    former_actions_.emplace_back(number, replace_handler(number, note_signal));
  }
}

StopSignalScope::~StopSignalScope() {
  sigaction(SIGPIPE, &former_pipe_, nullptr);
  // Launchers repeat their signal, and the repeat must not cut short an exit that is under way.
  if (stop_signal() != 0) return;
  for (const auto& [number, action] : former_actions_) sigaction(number, &action, nullptr);
}

}  // namespace psphunt::cluster
