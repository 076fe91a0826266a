#pragma once

#include <functional>
#include <memory>

#include "cluster/checked_engine.hpp"
#include "cluster/compute_pool.hpp"
#include "cluster/link.hpp"

namespace psphunt::cluster {

// Any rank but 0: it computes what it is sent. It prints nothing and never ends by itself, not even on a signal or a
// failure, because a launcher would then kill the coordinator in the middle of a save. It tells the coordinator.
class Worker {
 public:
  Worker(Link& link, EngineMaker make_engine, std::function<bool()> interrupted);

  // Returns when it is dismissed.
  void serve();

 private:
  void obey(const Message& message);
  void report();
  void end_run();
  void tell(decltype(Message::body) body);

  Link& link_;
  EngineMaker make_engine_;
  std::function<bool()> interrupted_;
  bool dismissed_ = false;

  u64 run_ = 0;
  CheckedEngine engine_;
  std::unique_ptr<ComputePool> pool_;  // null between runs
};

}  // namespace psphunt::cluster
