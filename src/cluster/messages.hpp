// All that passes between the coordinator and a worker. The worker opens with Hello. Then come any number of runs:
// Start, answered by Joined; Assign and Report in turn; Stop. A worker ends a run early by Interrupted or Failed.
// Last comes Dismiss, answered by Goodbye.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "cluster/machine.hpp"
#include "cluster/work.hpp"

namespace psphunt::cluster {

// What a rank was told to do.
struct Invocation {
  std::vector<std::string> words;  // after the program's name
  std::string folder;
};

struct Hello {
  std::string build;  // the version and the commit
  Machine machine;
  Invocation invocation{};
};
struct Start {
  Brief brief;
  unsigned threads = 1;
};
struct Joined {
  std::string kernel;
};
struct Assign {
  std::vector<u64> tickets;
};
struct Report {
  std::vector<Completion> completions;
};
struct Interrupted {};
struct Failed {
  std::string cause;
};
struct Stop {};
struct Dismiss {};
struct Goodbye {};

struct Message {
  u64 run = 0;  // a slow worker may still report on an earlier one
  std::variant<Hello, Start, Joined, Assign, Report, Interrupted, Failed, Stop, Dismiss, Goodbye> body;
};

std::string encode(const Message& message);
Message decode(const std::string& bytes);

// A blocked MPI call burns a core, so a rank looks for messages and sleeps. Spare tickets hide the delay.
inline constexpr std::chrono::milliseconds kPollInterval{2};

struct Envelope {
  std::size_t sender = 0;
  Message message;
};

// One rank's connection to the others, for one thread. No call waits for another rank, since that may have stalled.
// The messages of one sender arrive in order.
class Link {
 public:
  virtual ~Link() = default;

  [[nodiscard]] virtual std::size_t rank_count() const = 0;
  virtual void send(std::size_t rank, const Message& message) = 0;
  virtual std::optional<Envelope> receive() = 0;
};

}  // namespace psphunt::cluster
