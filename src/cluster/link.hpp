#pragma once

#include <chrono>
#include <optional>

#include "cluster/messages.hpp"

namespace psphunt::cluster {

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
