// How many units a second the real coordinator can take in and hand out: mpirun -np 2 build/bench/coordinator
// The other ranks compute nothing. Each plays a thousand threads, and reports every unit in a message of its own.
#include "cluster/coordinator.hpp"

#include <fmt/format.h>

#include <thread>

#include "cluster/mpi_link.hpp"
#include "model/stop.hpp"
#include "tasks/search/recorder.hpp"
#include "tasks/search/work.hpp"

namespace psphunt::cluster {
namespace {

constexpr u64 kUnits = 200'000;
constexpr unsigned kPlayedThreads = 1'000;
constexpr double kClaimedUnitSeconds = 3;

tasks::SearchTerms many_short_units() {
  const Job job{.criterion = {.bases = {2}},
                .range = {1, 2 * kUnits},
                .engine = EngineKind::sieve,
                .tuning = fmt::format("intervals={},parts=1", kUnits)};
  return {job};
}

void play_worker(Link& link, const tasks::SearchWork& work) {
  link.send(0, {0, Hello{this_build(), this_machine()}});
  for (;;) {
    const std::optional<Envelope> envelope = link.receive();
    if (!envelope) {
      std::this_thread::sleep_for(kPollInterval);
    } else if (const auto* assign = std::get_if<Assign>(&envelope->message.body)) {
      for (const u64 ticket : assign->tickets) {
        const tasks::ComputedUnit empty{work.engine().unit(ticket), {}};
        link.send(0, {envelope->message.run, Report{{{ticket, to_bytes(empty), kClaimedUnitSeconds}}}});
      }
    } else if (std::holds_alternative<Dismiss>(envelope->message.body)) {
      link.send(0, {0, Goodbye{}});
      return;
    }
  }
}

void measure_coordinator(Link& link, const tasks::SearchWork& work) {
  Team team(link);
  std::vector<unsigned> threads(link.rank_count(), kPlayedThreads);
  threads.front() = 1;
  tasks::Recorder recorder({"", std::vector<Segment>(1), {}}, {});
  Observer observer;
  observer.finished = [&](std::size_t /*rank*/, Completion done) {
    auto [unit, result] = work.take_unit(done);
    recorder.add_unit(0, {unit, result.evidence}, std::move(result.finds));
  };

  const auto began = std::chrono::steady_clock::now();
  const double cpu_before = thread_cpu_seconds();
  Coordinator(team, work, work.tickets(), threads, observer).run();
  const double cpu = thread_cpu_seconds() - cpu_before;
  const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - began;
  fmt::print("{:.0f} units a second; {:.1f} microseconds of the coordinator's CPU time each\n", kUnits / wall.count(),
             1e6 * cpu / kUnits);
  team.dismiss(std::chrono::minutes(1));
}

}  // namespace
}  // namespace psphunt::cluster

int main() {
  psphunt::cluster::MpiLink link;
  const psphunt::tasks::SearchWork work(psphunt::cluster::many_short_units());
  if (link.rank() == 0) {
    psphunt::cluster::measure_coordinator(link, work);
  } else {
    psphunt::cluster::play_worker(link, work);
  }
  link.close();
}
