#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engine/engine.hpp"

namespace psphunt::cluster {

// An engine on a kernel that has just been compared with GMP on this CPU.
struct CheckedEngine {
  std::unique_ptr<Engine> engine;
  std::string kernel;
};

// An empty name asks for the default kernel. Throws std::runtime_error if the kernel is missing or wrong.
CheckedEngine make_checked_engine(const Job& job, const std::string& kernel_name);

using EngineMaker = std::function<CheckedEngine(const Job&, const std::string&)>;

}  // namespace psphunt::cluster
