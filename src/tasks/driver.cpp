// The kinds of work that ranks share, and one run of any of them.
#include "tasks/driver.hpp"

#include "tasks/craft/crafter.hpp"
#include "tasks/design/tries.hpp"
#include "tasks/search/work.hpp"

namespace psphunt::tasks {

std::unique_ptr<cluster::Work> work_for(const cluster::Brief& brief) {
  return cluster::work_among<SearchWork, SuspectSamples, BaseTries, TableTries, WindowWork>(brief);
}

bool Driver::run(const cluster::Work& work, cluster::Tickets tickets, double unit_work,
                 const cluster::Observer& observer, const std::function<void()>& on_early_end) {
  cluster::require_memory(work, caller_.team.machines(), caller_.threads);
  cluster::Observer own = observer;
  own.finished = [&](std::size_t rank, cluster::Completion done) {
    tally_.done_now += unit_work;
    observer.finished(rank, std::move(done));
  };
  own.should_stop = [&] {
    view_->refresh(tally_);
    return caller_.should_stop() || observer.should_stop();
  };
  cluster::Coordinator coordinator(caller_.team, work, std::move(tickets), caller_.threads, own);
  try {
    if (coordinator.run()) return true;
  } catch (...) {
    on_early_end();
    throw;
  }
  on_early_end();
  return false;
}

}  // namespace psphunt::tasks
