// Signals that ask a search to save and stop. Once one has come, the request stands for the life of the process.
#pragma once

#include <csignal>

namespace psphunt::cluster {

// The signal that has come, or 0.
int stop_signal();

// Makes SIGUSR1 such a request from now on. A batch system may send it at any time, even during start-up.
void catch_sigusr1();

// While one of these lives, SIGINT and SIGTERM are such requests too, and a closed log pipe does not end the run.
class StopSignalScope {
 public:
  StopSignalScope();
  ~StopSignalScope();
  StopSignalScope(const StopSignalScope&) = delete;
  StopSignalScope& operator=(const StopSignalScope&) = delete;

 private:
  struct sigaction former_interrupt_;
  struct sigaction former_terminate_;
  struct sigaction former_pipe_;
};

}  // namespace psphunt::cluster
