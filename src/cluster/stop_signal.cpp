#include "cluster/stop_signal.hpp"

#include <atomic>

namespace psphunt::cluster {
namespace {

std::atomic<int> caught_signal{0};
static_assert(std::atomic<int>::is_always_lock_free);

void note_signal(int number) { caught_signal = number; }

struct sigaction replace_handler(int number, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  struct sigaction former {};
  sigaction(number, &action, &former);
  return former;
}

}  // namespace

int stop_signal() { return caught_signal; }

void catch_sigusr1() { replace_handler(SIGUSR1, note_signal); }

StopSignalScope::StopSignalScope()
    : former_interrupt_(replace_handler(SIGINT, note_signal)),
      former_terminate_(replace_handler(SIGTERM, note_signal)),
      former_pipe_(replace_handler(SIGPIPE, SIG_IGN)) {}

StopSignalScope::~StopSignalScope() {
  sigaction(SIGPIPE, &former_pipe_, nullptr);
  // Launchers repeat their signal, and the repeat must not cut short an exit that is under way.
  if (stop_signal() != 0) return;
  sigaction(SIGINT, &former_interrupt_, nullptr);
  sigaction(SIGTERM, &former_terminate_, nullptr);
}

}  // namespace psphunt::cluster
