// The compute threads of one rank.
#include "cluster/work.hpp"

#include <utility>

namespace psphunt::cluster {

ComputePool::ComputePool(const Work& work, unsigned threads) : work_(work), thread_limit_(threads) {}

ComputePool::~ComputePool() {
  stop();
  for (std::thread& thread : threads_) thread.join();
}

void ComputePool::submit(const std::vector<u64>& tickets) {
  for (const u64 ticket : tickets) {
    {
      const std::lock_guard lock(mutex_);
      tickets_.push_back(ticket);
    }
    ticket_added_.notify_one();
    if (threads_.size() < thread_limit_) threads_.emplace_back([this] { compute(); });
  }
}

std::vector<Completion> ComputePool::collect(std::chrono::milliseconds longest_wait) {
  std::unique_lock lock(mutex_);
  if (longest_wait.count() > 0) {
    unit_ended_.wait_for(lock, longest_wait, [&] { return !completions_.empty() || failure_; });
  }
  if (failure_ && completions_.empty()) std::rethrow_exception(failure_);
  return std::exchange(completions_, {});
}

void ComputePool::stop() {
  const std::lock_guard lock(mutex_);
  stop_ = true;
  ticket_added_.notify_all();
}

std::optional<u64> ComputePool::next_ticket() {
  std::unique_lock lock(mutex_);
  ticket_added_.wait(lock, [&] { return stop_ || !tickets_.empty(); });
  if (stop_) return std::nullopt;
  const u64 ticket = tickets_.front();
  tickets_.pop_front();
  return ticket;
}

void ComputePool::compute() {
  try {
    while (const std::optional<u64> ticket = next_ticket()) {
      const double began = thread_cpu_seconds();
      std::optional<std::string> outcome = work_.run(*ticket, stop_);
      if (!outcome) return;
      Completion completion{*ticket, std::move(*outcome), thread_cpu_seconds() - began};
      {
        const std::lock_guard lock(mutex_);
        completions_.push_back(std::move(completion));
      }
      unit_ended_.notify_one();
    }
  } catch (...) {
    stop();
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = std::current_exception();
    unit_ended_.notify_one();
  }
}

}  // namespace psphunt::cluster
