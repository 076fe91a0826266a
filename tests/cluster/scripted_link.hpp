#pragma once

#include <deque>
#include <utility>
#include <vector>

#include "cluster/messages.hpp"

namespace psphunt::testing {

// To one other rank, which says these things and then falls silent.
class ScriptedLink : public cluster::Link {
 public:
  ScriptedLink(std::size_t peer, std::deque<cluster::Message> script) : peer_(peer), script_(std::move(script)) {}

  [[nodiscard]] std::size_t rank_count() const override { return 2; }
  void send(std::size_t /*rank*/, const cluster::Message& message) override { sent_.push_back(message); }
  std::optional<cluster::Envelope> receive() override {
    if (script_.empty()) return std::nullopt;
    cluster::Envelope envelope{peer_, script_.front()};
    script_.pop_front();
    return envelope;
  }

  template <class Body>
  [[nodiscard]] std::vector<Body> sent() const {
    std::vector<Body> bodies;
    for (const cluster::Message& message : sent_) {
      if (const auto* body = std::get_if<Body>(&message.body)) bodies.push_back(*body);
    }
    return bodies;
  }

 private:
  std::size_t peer_;
  std::deque<cluster::Message> script_;
  std::vector<cluster::Message> sent_;
};

}  // namespace psphunt::testing
