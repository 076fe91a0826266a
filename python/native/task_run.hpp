// Running a task from Python: its stop, its progress and its warnings.
#pragma once

#include <chrono>
#include <exception>

#include "request/requests.hpp"
#include "store_turn.hpp"
#include "tasks/caller.hpp"

namespace psphunt::python {

// Python as the caller of one task. The task runs without the GIL, and takes it now and then to look for Ctrl-C and to
// call the user's functions. Whatever is raised there stops the task in order, so that a store is saved, and is then
// raised again.
class TaskRun {
 public:
  // `progress` and `stop` may be None.
  TaskRun(const request::RunSettings& settings, py::object progress, py::object stop)
      : settings_(settings), progress_(std::move(progress)), stop_(std::move(stop)) {}

  // Gives task(caller).
  template <class Task>
  auto operator()(bool uses_a_store, const Task& task) {
    const RunOptions options{.threads = settings_.threads,
                             .should_stop = [this] { return should_stop(); },
                             .progress =
                                 [this](double share_done, u64 finds) {
                                   unshown_ = {share_done, finds};
                                 },
                             .warning = [this](std::string_view text) { warn(text); }};
    std::optional<std::invoke_result_t<Task, const tasks::Caller&>> result;
    try {
      std::optional<StoreTurn> turn;
      if (uses_a_store) turn.emplace();
      const WithoutGil released;
      tasks::LoneCaller lone(options);
      if (!uses_a_store) lone.caller.if_stores_are_free = if_stores_are_free;
      result = task(lone.caller);
    } catch (const StoppedEarly&) {
      if (!raised_) throw;
    }
    if (raised_) std::rethrow_exception(raised_);
    show_progress();
    return std::move(*result);
  }

 private:
  using Clock = std::chrono::steady_clock;

  static void if_stores_are_free(const std::function<void()>& use) {
    const py::gil_scoped_acquire held;
    if (StoreTurn::is_free()) in_store_turn(use);
  }

  bool should_stop() {
    // To get the GIL from a busy thread takes 5 ms, for which the task's threads get no new work.
    constexpr std::chrono::milliseconds kBetweenVisits(100);
    if (settings_.is_overdue()) stopped_ = true;
    if (stopped_ || Clock::now() < next_visit_) return stopped_;
    visit_python([this] {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      WithoutGil::leave_if_python_exits();
      show_progress();
      if (!stop_.is_none() && py::bool_(stop_())) stopped_ = true;
    });
    next_visit_ = Clock::now() + kBetweenVisits;
    return stopped_;
  }

  void show_progress() {
    const auto figures = std::exchange(unshown_, std::nullopt);
    if (figures && !progress_.is_none()) progress_(figures->first, figures->second);
  }

  void warn(std::string_view text) {
    // The frame above the package's own function is the user's.
    constexpr int kStackLevel = 2;
    visit_python([&] {
      py::module_::import("warnings").attr("warn")(to_python(text), py::handle(PyExc_RuntimeWarning), kStackLevel);
    });
  }

  void visit_python(const std::function<void()>& visit) {
    if (raised_) return;
    const py::gil_scoped_acquire held;
    try {
      visit();
    } catch (const py::error_already_set&) {
      raised_ = std::current_exception();
      stopped_ = true;
    }
  }

  request::RunSettings settings_;
  py::object progress_;
  py::object stop_;
  std::optional<std::pair<double, u64>> unshown_;  // the share that is done, and the finds
  Clock::time_point next_visit_;
  bool stopped_ = false;
  std::exception_ptr raised_;
};

}  // namespace psphunt::python
