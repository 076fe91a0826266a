#include "cluster/simulation.hpp"

#include <algorithm>
#include <queue>
#include <vector>

#include "cluster/scheduler.hpp"

namespace psphunt::testing {
namespace {

template <class Item>
using EarliestFirst = std::priority_queue<Item, std::vector<Item>, std::greater<>>;

struct SimulatedReport {
  double arrives = 0;
  std::size_t rank = 0;
  u64 ticket = 0;
  double seconds = 0;

  bool operator>(const SimulatedReport& other) const { return arrives > other.arrives; }
};

}  // namespace

double simulated_efficiency(const SimulatedRun& run) {
  cluster::Scheduler scheduler(run.unit_count, {}, std::vector<unsigned>(run.ranks, run.threads));
  EarliestFirst<double> idle_at_first;
  for (unsigned thread = 0; thread < run.threads; ++thread) idle_at_first.push(run.start_up_seconds);
  std::vector<EarliestFirst<double>> idle_from(run.ranks, idle_at_first);
  EarliestFirst<SimulatedReport> reports;
  double now = 0;

  // A rank takes its tickets in order, each on the thread that is free first.
  const auto serve = [&](std::size_t rank) {
    now += run.service_seconds;
    for (const u64 ticket : scheduler.assign(rank, now)) {
      const double seconds = run.unit_seconds(ticket);
      const double ends = std::max(idle_from[rank].top(), now + run.latency_seconds) + seconds;
      idle_from[rank].pop();
      idle_from[rank].push(ends);
      reports.push({ends + run.latency_seconds, rank, ticket, seconds});
    }
  };

  for (std::size_t rank = 0; rank < run.ranks; ++rank) serve(rank);
  double useful_seconds = 0;
  while (!scheduler.done()) {
    const SimulatedReport report = reports.top();
    reports.pop();
    now = std::max(now, report.arrives);
    if (scheduler.finish(report.rank, report.ticket, report.seconds)) useful_seconds += report.seconds;
    serve(report.rank);
  }
  return useful_seconds / (now * static_cast<double>(run.ranks * run.threads));
}

}  // namespace psphunt::testing
