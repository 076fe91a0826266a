// Letting other Python threads run, also while Python exits.
#pragma once

#include <chrono>
#include <thread>

#include "values.hpp"

namespace psphunt::python {

// While it lives, other Python threads run. A daemon thread that asks for the GIL back after Python's end aborts the
// process, so at exit such threads are ended first. The GIL guards the static members.
class WithoutGil {
 public:
  WithoutGil() {
    leave_if_python_exits();
    ++working_;
    released_.emplace();
  }
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil() {
    released_.reset();
    --working_;
  }

  // Raises SystemExit, which ends a thread without a word.
  static void leave_if_python_exits() {
    if (!exiting_thread_ || exiting_thread_ == std::this_thread::get_id()) return;
    PyErr_SetNone(PyExc_SystemExit);
    throw py::error_already_set();
  }

  // Gives way for a moment. Raises KeyboardInterrupt after Ctrl-C.
  static void pause() {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    const WithoutGil released;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }

  // For atexit.
  static void await_other_threads() {
    exiting_thread_ = std::this_thread::get_id();
    while (working_ > 0) pause();
  }

 private:
  static inline int working_ = 0;
  static inline std::optional<std::thread::id> exiting_thread_;

  std::optional<py::gil_scoped_release> released_;
};

}  // namespace psphunt::python
