#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "cluster/messages.hpp"
#include "engine/engine.hpp"

namespace psphunt::cluster {

// The compute threads of one rank. They share one engine, and so its tables.
class ComputePool {
 public:
  ComputePool(const Engine& engine, unsigned threads);
  // Abandons the units in hand.
  ~ComputePool();
  ComputePool(const ComputePool&) = delete;
  ComputePool& operator=(const ComputePool&) = delete;

  void submit(const std::vector<Task>& tasks);

  // What has been finished; if nothing has, it waits a while. Throws what the engine threw.
  std::vector<Completion> collect(std::chrono::milliseconds longest_wait);

  // Tells the threads to end, without waiting for them.
  void stop();

 private:
  void compute();
  std::optional<Task> next_task();

  const Engine& engine_;
  unsigned thread_limit_;
  StopFlag stop_{false};
  std::vector<std::thread> threads_;

  std::mutex mutex_;
  std::condition_variable task_added_;
  std::condition_variable task_ended_;
  std::deque<Task> tasks_;
  std::vector<Completion> completions_;
  std::exception_ptr failure_;
};

}  // namespace psphunt::cluster
