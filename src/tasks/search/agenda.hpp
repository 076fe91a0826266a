// What is left to do of a request, given what its store holds. Both functions throw InputError if the store belongs to
// another search.
#pragma once

#include <vector>

#include "cluster/checked_engine.hpp"
#include "cluster/work.hpp"
#include "model/ledger.hpp"

namespace psphunt::tasks {

enum class EngineChoice : std::uint8_t { as_asked, cheaper, resumed, resumed_against_request };

// A segment to work on.
struct Stage {
  std::size_t segment = 0;
  cluster::CheckedEngine engine;
  cluster::Work work;
  EngineChoice choice = EngineChoice::as_asked;
};

struct Agenda {
  Ledger ledger;  // with a new segment for each part of the range that had none
  std::vector<Stage> stages;
  std::vector<Range> dropped;  // the unfinished segments that the ledger has lost, and whose finds must go too
};

bool leaves_nothing_to_do(const Ledger& saved, const SearchRequest& request);

// `saved` may be null. A segment that was begun keeps its engine and its tuning.
Agenda make_agenda(const Ledger* saved, const SearchRequest& request);

}  // namespace psphunt::tasks
