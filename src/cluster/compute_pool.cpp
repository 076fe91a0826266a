#include "cluster/compute_pool.hpp"

#include <utility>

#include "engine/stop.hpp"

namespace psphunt::cluster {

ComputePool::ComputePool(const Engine& engine, unsigned threads) : engine_(engine), thread_limit_(threads) {}

ComputePool::~ComputePool() {
  stop();
  for (std::thread& thread : threads_) thread.join();
}

void ComputePool::submit(const std::vector<Task>& tasks) {
  for (const Task& task : tasks) {
    {
      const std::lock_guard lock(mutex_);
      tasks_.push_back(task);
    }
    task_added_.notify_one();
    if (threads_.size() < thread_limit_) threads_.emplace_back([this] { compute(); });
  }
}

std::vector<Completion> ComputePool::collect(std::chrono::milliseconds longest_wait) {
  std::unique_lock lock(mutex_);
  if (longest_wait.count() > 0) {
    task_ended_.wait_for(lock, longest_wait, [&] { return !completions_.empty() || failure_; });
  }
  if (failure_ && completions_.empty()) std::rethrow_exception(failure_);
  return std::exchange(completions_, {});
}

void ComputePool::stop() {
  const std::lock_guard lock(mutex_);
  stop_ = true;
  task_added_.notify_all();
}

std::optional<Task> ComputePool::next_task() {
  std::unique_lock lock(mutex_);
  task_added_.wait(lock, [&] { return stop_ || !tasks_.empty(); });
  if (stop_) return std::nullopt;
  const Task task = tasks_.front();
  tasks_.pop_front();
  return task;
}

void ComputePool::compute() {
  try {
    while (const std::optional<Task> task = next_task()) {
      const double began = thread_cpu_seconds();
      std::optional<UnitResult> result = engine_.run(task->unit, stop_);
      if (!result) return;
      Completion completion{*task, std::move(*result), thread_cpu_seconds() - began};
      {
        const std::lock_guard lock(mutex_);
        completions_.push_back(std::move(completion));
      }
      task_ended_.notify_one();
    }
  } catch (...) {
    stop();
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = std::current_exception();
    task_ended_.notify_one();
  }
}

}  // namespace psphunt::cluster
