// The ranks other than 0.
#pragma once

#include <functional>
#include <memory>

#include "cluster/messages.hpp"
#include "cluster/work.hpp"

namespace psphunt::cluster {

// Any rank but 0: it computes what it is sent. It does not end by itself on a signal or a failure, because a
// launcher would then kill the coordinator in the middle of a save. It tells the coordinator.
class Worker {
 public:
  Worker(Link& link, WorkMaker make_work, std::function<bool()> interrupted,
         std::chrono::milliseconds patience = std::chrono::minutes(1));

  // Returns when it is dismissed. Throws if the coordinator leaves it unanswered in a run for as long as `patience`:
  // not every launcher ends a job whose rank 0 has died.
  void serve(Invocation invocation = {});

 private:
  void obey(const Message& message);
  void report();
  void end_run();
  void tell(decltype(Message::body) body);

  Link& link_;
  WorkMaker make_work_;
  std::function<bool()> interrupted_;
  u64 most_quiet_polls_;
  u64 quiet_polls_ = 0;  // in a run, since the coordinator's last word; unlike a clock, it stands still in a suspension
  bool dismissed_ = false;

  u64 run_ = 0;
  std::unique_ptr<Work> work_;
  std::unique_ptr<ComputePool> pool_;  // null between runs
};

}  // namespace psphunt::cluster
