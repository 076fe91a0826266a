#pragma once

#include "cli/run_search.hpp"
#include "cli/search/agenda.hpp"
#include "store/writer.hpp"

namespace psphunt::cli {

// Works through the stages on the whole team, with progress and saves. `store` may be null; only then does the
// outcome have the finds, in any order and with repeats. Whatever ends the run, the finished units are saved.
SearchOutcome run_agenda(Agenda agenda, const SearchRequest& request, StoreWriter* store);

}  // namespace psphunt::cli
