// An agenda: what is left to do of a request, given what its store holds.
#pragma once

#include <vector>

#include "cluster/work.hpp"
#include "model/ledger.hpp"
#include "store/writer.hpp"
#include "tasks/search/search.hpp"
#include "tasks/search/work.hpp"

namespace psphunt::tasks {

enum class EngineChoice : std::uint8_t { as_asked, cheaper, resumed, resumed_against_request };

// A segment to work on.
struct Stage {
  std::size_t segment = 0;
  std::unique_ptr<SearchWork> work;
  cluster::Tickets tickets;
  EngineChoice choice = EngineChoice::as_asked;
};

struct Agenda {
  Ledger ledger;  // with a new segment for each part of the range that had none
  std::vector<Stage> stages;
  std::vector<Range> dropped;  // the unfinished segments that the ledger has lost, and whose finds must go too
};

// These two throw InputError if the store belongs to another search.
bool leaves_nothing_to_do(const Ledger& saved, const SearchRequest& request);

// `saved` may be null. A segment that was begun keeps its engine and its tuning.
Agenda make_agenda(const Ledger* saved, const SearchRequest& request);

struct AgendaOutcome {
  bool finished = false;
  Ledger ledger;
};

// Works through the stages on the whole team, and saves to the store, which may be null.
AgendaOutcome run_agenda(Agenda agenda, const Caller& caller, StoreWriter* store, const OnFind& on_find);

}  // namespace psphunt::tasks
