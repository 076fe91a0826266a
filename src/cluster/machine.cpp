// Cores and memory, as the system grants them and as the ranks divide them.
#include "cluster/machine.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <map>

#include "cluster/launcher.hpp"

namespace psphunt::cluster {
namespace {

std::string host_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "unknown";
}

std::vector<unsigned> allowed_cpus(pid_t process) {
  // One cpu_set_t ends at 1024 CPUs, and Linux at 8192.
  std::array<cpu_set_t, 8> mask{};
  if (sched_getaffinity(process, sizeof mask, mask.data()) != 0) return {0};
  std::vector<unsigned> cpus;
  for (unsigned cpu = 0; cpu < 8 * sizeof mask; ++cpu) {
    if (CPU_ISSET_S(cpu, sizeof mask, mask.data())) cpus.push_back(cpu);
  }
  return cpus;
}

// The positive numbers at the start of a file. "max", -1 and a missing file all mean no limit, and give none.
std::vector<double> limits_in(const std::filesystem::path& file) {
  std::ifstream text(file);
  std::vector<double> numbers;
  for (double number = 0; text >> number && number > 0;) numbers.push_back(number);
  return numbers;
}

void tighten(GroupLimits& limits, const std::filesystem::path& group) {
  for (const char* file : {"memory.max", "memory.limit_in_bytes"}) {
    for (const double bytes : limits_in(group / file)) limits.memory = std::min(limits.memory, bytes);
  }
  std::vector<double> quota_and_period;
  for (const char* file : {"cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"}) {
    for (const double number : limits_in(group / file)) quota_and_period.push_back(number);
  }
  if (quota_and_period.size() == 2) limits.cores = std::min(limits.cores, quota_and_period[0] / quota_and_period[1]);
}

using Ranks = std::vector<std::size_t>;

std::map<std::string, Ranks> ranks_by_host(const std::vector<Machine>& machines) {
  std::map<std::string, Ranks> hosts;
  for (std::size_t rank = 0; rank < machines.size(); ++rank) hosts[machines[rank].host].push_back(rank);
  return hosts;
}

std::map<unsigned, Ranks> ranks_by_cpu(const std::vector<Machine>& machines, const Ranks& ranks) {
  std::map<unsigned, Ranks> cpus;
  for (const std::size_t rank : ranks) {
    for (const unsigned cpu : machines[rank].cpus) cpus[cpu].push_back(rank);
  }
  return cpus;
}

void refuse_if_above(double needed, double available, const std::string& host) {
  if (needed <= available) return;
  throw InputError(fmt::format("this job needs about {:.4g} GB of memory on {}, and only {:.3g} GB may be used there",
                               needed / 1e9, host, available / 1e9));
}

}  // namespace

GroupLimits control_group_limits(const std::filesystem::path& membership, const std::filesystem::path& mount) {
  GroupLimits limits;
  std::ifstream lines(membership);
  std::string id;
  std::string controllers;
  std::string path;
  while (std::getline(lines, id, ':') && std::getline(lines, controllers, ':') && std::getline(lines, path)) {
    std::filesystem::path group = mount / controllers;
    tighten(limits, group);
    for (const auto& name : std::filesystem::path(path).relative_path()) tighten(limits, group /= name);
  }
  return limits;
}

Machine this_machine() {
  const GroupLimits group = control_group_limits();
  const double physical = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  Machine machine{.host = host_name(),
                  .cpus = allowed_cpus(0),
                  .cpu_quota = group.cores,
                  .host_memory = std::min(physical, group.memory)};
  if (const auto granted = granted_cores()) machine.cpu_quota = std::min<double>(machine.cpu_quota, *granted);
  if (this_launch().launcher == Launcher::mpirun) machine.launcher_cpu_count = allowed_cpus(getppid()).size();
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY) {
    machine.process_memory = static_cast<double>(space.rlim_cur);
  }
  return machine;
}

Machine share_of_this_machine(unsigned sharers) {
  Machine machine = this_machine();
  const double cores = std::min(machine.cpu_quota, static_cast<double>(sysconf(_SC_NPROCESSORS_ONLN)));
  machine.cpu_quota = std::max(1.0, std::floor(cores / sharers));
  return machine;
}

std::vector<unsigned> threads_of_ranks(const std::vector<Machine>& machines, unsigned asked) {
  std::vector<unsigned> threads(machines.size(), asked);
  if (asked != 0) return threads;
  const auto has_fewer = [&](std::size_t a, std::size_t b) { return threads[a] < threads[b]; };
  for (const auto& [host, ranks] : ranks_by_host(machines)) {
    double total = 0;
    for (const auto& [cpu, users] : ranks_by_cpu(machines, ranks)) {
      ++threads[*std::min_element(users.begin(), users.end(), has_fewer)];
      ++total;
    }
    for (; total - 1 >= machines[ranks.front()].cpu_quota; --total) {
      --threads[*std::max_element(ranks.begin(), ranks.end(), has_fewer)];
    }
  }
  for (unsigned& count : threads) count = std::max(count, 1U);
  return threads;
}

std::optional<std::string> pinning_advice(const std::vector<Machine>& machines, unsigned asked) {
  constexpr std::string_view kRemedy = "to use more, pass --bind-to none to mpirun, or --cpus-per-task to srun";
  for (const auto& [host, ranks] : ranks_by_host(machines)) {
    for (const std::size_t rank : ranks) {
      const std::size_t cpus = machines[rank].cpus.size();
      if (asked <= cpus || cpus == machines[rank].launcher_cpu_count) continue;
      return fmt::format("the {} threads of rank {} are pinned to {} {}; {}", asked, rank, cpus,
                         cpus == 1 ? "core" : "cores", kRemedy);
    }
    const std::size_t used = ranks_by_cpu(machines, ranks).size();
    const unsigned available = machines[ranks.front()].launcher_cpu_count;
    if (asked == 0 && used < available && static_cast<double>(used) < machines[ranks.front()].cpu_quota) {
      return fmt::format("the ranks on {} are pinned to {} of its {} cores; {}", host, used, available, kRemedy);
    }
  }
  return std::nullopt;
}

void require_memory(const Work& work, const std::vector<Machine>& machines, const std::vector<unsigned>& threads) {
  for (const auto& [host, ranks] : ranks_by_host(machines)) {
    double total = 0;
    for (const std::size_t rank : ranks) {
      const double bytes = work.memory_bytes(threads[rank]);
      refuse_if_above(bytes, machines[rank].process_memory, host);
      total += bytes;
    }
    refuse_if_above(total, machines[ranks.front()].host_memory, host);
  }
}

}  // namespace psphunt::cluster
