// How work heeds a stop: it throws, or it leaves a library call that cannot be interrupted behind on a side thread.
#pragma once

#include <atomic>
#include <exception>
#include <functional>

namespace psphunt {

using StopFlag = std::atomic<bool>;

// Unwinds a unit from wherever it is.
struct Stopped : std::exception {};

inline void throw_if_stopped(const StopFlag& stop) {
  if (stop.load(std::memory_order_relaxed)) throw Stopped();
}

// Does the work on a thread of its own, and passes on what it throws. Gives false at a stop: the thread is then left to
// end by itself, so the work must own all that it uses.
bool run_on_side_thread(std::function<void()> work, const StopFlag& stop);

// The CPU time of the calling thread, and of the side threads that it has waited for.
double thread_cpu_seconds();

}  // namespace psphunt
