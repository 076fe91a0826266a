// What can be said in seconds of a rung whose search is long: one counterexample needs no complete search.
#pragma once

#include "tasks/craft/crafter.hpp"
#include "tasks/known/survey.hpp"
#include "tasks/verify/routine.hpp"

namespace psphunt::tasks {

// In core-seconds.
inline constexpr double kUsualEffort = 2;

struct Refutation {
  std::optional<Product> found = std::nullopt;  // a composite that the routine calls prime
  bool is_crafted = false;
  std::optional<Swept> cleared = std::nullopt;  // the start of the range, which has none
};

// Searches the start of the range, and crafts across the rest, for about so many core-seconds each. It may be stopped.
Refutation refute(const Routine& routine, const Rung& rung, BigRange range, double effort, const Caller& caller);

// The crafting alone.
std::optional<Product> craft_against(const Routine& routine, const Rung& rung, const BigRange& range, double effort,
                                     const Caller& caller);

}  // namespace psphunt::tasks
