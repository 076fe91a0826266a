// What a process may use of the machine that it runs on, and how the ranks share their hosts.
#pragma once

#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "cluster/work.hpp"

namespace psphunt::cluster {

inline constexpr double kNoLimit = std::numeric_limits<double>::infinity();

struct Machine {
  std::string host;
  std::vector<unsigned> cpus;        // those that the process may run on; at least one
  unsigned launcher_cpu_count = 0;   // how many mpirun had before it pinned the process; else 0
  double cpu_quota = kNoLimit;       // in cores, for all ranks on the host
  double host_memory = kNoLimit;     // in bytes, for all ranks on the host
  double process_memory = kNoLimit;  // in bytes

  bool operator==(const Machine&) const = default;
};

Machine this_machine();
// For one of several processes on this host that cannot agree among themselves who takes which cores.
Machine share_of_this_machine(unsigned sharers);

struct GroupLimits {
  double cores = kNoLimit;
  double memory = kNoLimit;
};

// The tightest limits of the control groups (version 1 or 2) that the file `membership` lists, and of their parents.
GroupLimits control_group_limits(const std::filesystem::path& membership = "/proc/self/cgroup",
                                 const std::filesystem::path& mount = "/sys/fs/cgroup");

// How the ranks share their hosts. Each vector has an element a rank.

// `asked` threads each; or for 0, each allowed CPU goes to one of the ranks that may use it, and every rank has one.
std::vector<unsigned> threads_of_ranks(const std::vector<Machine>& machines, unsigned asked);

// A sentence for the user if a launcher's pinning crowds threads together, or leaves cores idle that were wanted.
std::optional<std::string> pinning_advice(const std::vector<Machine>& machines, unsigned asked);

// Throws InputError, with the figures, if the work's tables would not fit on some host.
void require_memory(const Work& work, const std::vector<Machine>& machines, const std::vector<unsigned>& threads);

}  // namespace psphunt::cluster
