#include "psphunt/search.hpp"

#include <set>

#include "cluster/coordinator.hpp"
#include "cluster/placement.hpp"
#include "library/requests.hpp"

namespace psphunt {

bool search(const Criterion& criterion, Range range, const std::function<bool(const Pseudoprime&)>& found,
            unsigned threads) {
  Job job{library::checked(criterion), library::checked(range), EngineKind::sieve, PrimeRule::proof, ""};
  job.engine = cheaper_engine(job);
  const cluster::CheckedEngine engine = cluster::make_checked_engine(job, "");
  cluster::Team team;
  const std::vector<unsigned> threads_by_rank = cluster::threads_of_ranks(team.machines(), threads);
  cluster::require_memory(*engine.engine, team.machines(), threads_by_rank);

  bool wanted = true;
  std::set<u128> shared_finds;  // the parts of one interval may report the same number
  cluster::Observer observer;
  observer.finished = [&](std::size_t /*rank*/, const cluster::Completion& done) {
    for (const Pseudoprime& record : done.result.finds) {
      if (wanted && (done.task.unit.parts == 1 || shared_finds.insert(record.n).second)) wanted = found(record);
    }
  };
  observer.should_stop = [&] { return !wanted; };
  cluster::Coordinator coordinator(team, engine, cluster::shard_work(job, *engine.engine), threads_by_rank, observer);
  return coordinator.run() && wanted;
}

}  // namespace psphunt
