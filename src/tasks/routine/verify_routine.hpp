#pragma once

#include "tasks/known/known.hpp"
#include "tasks/routine/routine.hpp"

namespace psphunt {

struct RoutineRequest {
  Routine routine;
  // A rung whose search would take longer on the caller's team is left unsettled.
  double reach_seconds = 3600;
  // Each search is saved in this folder, and the same request goes on from there.
  std::optional<std::filesystem::path> store_folder = std::nullopt;
  std::optional<EngineKind> engine = std::nullopt;  // for the rungs with a table; by default the cheapest
};

struct RungVerdict {
  enum class Obstacle : std::uint8_t { none, stopped, out_of_reach, hash_may_leave_table };

  Obstacle obstacle = Obstacle::none;      // why not all of the rung was checked
  u64 count = 0;                           // of the counterexamples found
  SearchResult search;                     // what it rests on and who did it, without the finds
  std::optional<double> core_seconds = 0;  // of its search, by the cost model; nothing if a stop came first

  [[nodiscard]] std::optional<bool> holds() const {
    return count > 0 || obstacle == Obstacle::none ? std::optional(count == 0) : std::nullopt;
  }
};

struct RoutineVerdict {
  std::optional<bool> holds;  // nothing if a rung is unsettled or a range uncovered, and no rung fails
  u64 count = 0;              // of the counterexamples found
  std::vector<Counterexample> counterexamples;  // the least kLeastFinds of them, ascending
  std::vector<RungVerdict> rungs;
};

bool rests_on_a_list(const RoutineVerdict& verdict);

struct JudgedRoutine {
  std::string file;  // empty if there is none
  Routine routine;
  RoutineVerdict verdict;
};

// A plain claim, as a routine of one rung.
JudgedRoutine as_routine(const SearchRequest& claim, const Verdict& verdict);

// Whether all of them hold. It has no rungs.
RoutineVerdict joint_verdict(const std::vector<JudgedRoutine>& routines);

namespace tasks {

// Whether the routine is right for every odd n of its range. Before any search, it throws InputError if a hash leaves
// its table.
RoutineVerdict verify_routine(const RoutineRequest& request, const Caller& caller, const Knowledge& knowledge = {});

}  // namespace tasks
}  // namespace psphunt
