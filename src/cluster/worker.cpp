// A worker's answers to the coordinator's messages.
#include "cluster/worker.hpp"

#include <thread>
#include <utility>

#include "cluster/coordinator.hpp"

namespace psphunt::cluster {

Worker::Worker(Link& link, WorkMaker make_work, std::function<bool()> interrupted, std::chrono::milliseconds patience)
    : link_(link),
      make_work_(std::move(make_work)),
      interrupted_(std::move(interrupted)),
      most_quiet_polls_(patience / kPollInterval) {}

void Worker::serve(Invocation invocation) {
  tell(Hello{this_build(), this_machine(), std::move(invocation)});
  while (!dismissed_) {
    const std::optional<Envelope> envelope = link_.receive();
    if (envelope) quiet_polls_ = 0;
    if (quiet_polls_ > most_quiet_polls_) throw std::runtime_error("rank 0 does not answer, so this rank gives up");
    try {
      if (envelope) {
        obey(envelope->message);
      } else if (pool_) {
        report();
      } else {
        std::this_thread::sleep_for(kPollInterval);
      }
    } catch (const std::bad_alloc&) {
      end_run();
      tell(Failed{"out of memory"});
    } catch (const std::exception& error) {
      end_run();
      tell(Failed{error.what()});
    }
  }
  tell(Goodbye{});
}

void Worker::obey(const Message& message) {
  if (const auto* assign = std::get_if<Assign>(&message.body)) {
    if (pool_) pool_->submit(assign->tickets);
    return;
  }
  end_run();
  dismissed_ = std::holds_alternative<Dismiss>(message.body);
  if (const auto* start = std::get_if<Start>(&message.body)) {
    run_ = message.run;
    work_ = make_work_(start->brief);
    pool_ = std::make_unique<ComputePool>(*work_, start->threads);
    tell(Joined{work_->kernel()});
  }
}

void Worker::report() {
  std::vector<Completion> completions = pool_->collect(kPollInterval);
  // The coordinator answers an empty report, which shows that it lives.
  const bool asks = ++quiet_polls_ == most_quiet_polls_ / 8;
  if (asks || !completions.empty()) tell(Report{std::move(completions)});
  if (interrupted_()) {
    tell(Interrupted{});
    end_run();
  }
}

void Worker::end_run() {
  pool_.reset();
  work_.reset();
}

void Worker::tell(decltype(Message::body) body) { link_.send(0, {run_, std::move(body)}); }

}  // namespace psphunt::cluster
