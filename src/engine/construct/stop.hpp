#pragma once

#include <exception>

#include "engine/engine.hpp"

namespace psphunt::construct {

// Unwinds a unit from wherever it is.
struct Stopped : std::exception {};

inline void throw_if_stopped(const StopFlag& stop) {
  if (stop.load(std::memory_order_relaxed)) throw Stopped();
}

}  // namespace psphunt::construct
