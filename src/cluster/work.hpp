// Work of any kind as the cluster sees it, and the threads that do it on one rank. wire.hpp gives it types.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "arith/integer.hpp"
#include "model/stop.hpp"

namespace psphunt::cluster {

// All that another rank needs to take part in some work.
struct Brief {
  std::string kind;
  std::string bytes;
};

// Its units are named by tickets, the numbers from 0 up. A unit follows from the brief and its ticket alone. All
// members may be called from any thread.
class Work {
 public:
  virtual ~Work() = default;

  [[nodiscard]] virtual Brief brief() const = 0;
  // The arithmetic that this rank does it with.
  [[nodiscard]] virtual std::string kernel() const = 0;
  // For one process.
  [[nodiscard]] virtual double memory_bytes(unsigned threads) const = 0;
  // The unit's outcome, in bytes; nothing if `stop` was raised.
  [[nodiscard]] virtual std::optional<std::string> run(u64 ticket, const StopFlag& stop) const = 0;
};

using WorkMaker = std::function<std::unique_ptr<Work>(const Brief&)>;

// The units to hand out.
struct Tickets {
  u64 count = kMaxU64;                    // by default the work goes on until it is stopped
  std::vector<u64> finished_before = {};  // ascending
};

struct Completion {
  u64 ticket = 0;
  std::string outcome;
  double core_seconds = 0;
};

// The compute threads of one rank. They share one work, and so its tables.
class ComputePool {
 public:
  ComputePool(const Work& work, unsigned threads);
  // Abandons the units in hand.
  ~ComputePool();
  ComputePool(const ComputePool&) = delete;
  ComputePool& operator=(const ComputePool&) = delete;

  void submit(const std::vector<u64>& tickets);

  // What has been finished; if nothing has, it waits a while. Throws what the work threw.
  std::vector<Completion> collect(std::chrono::milliseconds longest_wait);

  // Tells the threads to end, without waiting for them.
  void stop();

 private:
  void compute();
  std::optional<u64> next_ticket();

  const Work& work_;
  unsigned thread_limit_;
  StopFlag stop_{false};
  std::vector<std::thread> threads_;

  std::mutex mutex_;
  std::condition_variable ticket_added_;
  std::condition_variable unit_ended_;
  std::deque<u64> tickets_;
  std::vector<Completion> completions_;
  std::exception_ptr failure_;
};

}  // namespace psphunt::cluster
