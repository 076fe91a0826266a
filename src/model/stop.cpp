// Side threads, and the CPU time that they add to the thread which waits for them.
#include "model/stop.hpp"

#include <ctime>
#include <future>
#include <thread>

namespace psphunt {
namespace {

thread_local double side_thread_seconds = 0;

}  // namespace

bool run_on_side_thread(std::function<void()> work, const StopFlag& stop) {
  constexpr std::chrono::milliseconds kPollInterval(20);
  std::packaged_task<double()> task([work = std::move(work)] {
    work();
    return thread_cpu_seconds();
  });
  std::future<double> seconds = task.get_future();
  std::thread(std::move(task)).detach();
  while (seconds.wait_for(kPollInterval) != std::future_status::ready) {
    if (stop) return false;
  }
  side_thread_seconds += seconds.get();
  return true;
}

double thread_cpu_seconds() {
  timespec used{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  return side_thread_seconds + static_cast<double>(used.tv_sec) + 1e-9 * static_cast<double>(used.tv_nsec);
}

}  // namespace psphunt
