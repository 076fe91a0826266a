// A search, in memory or into a store; and what every task does with a search request before any work.
#pragma once

#include "model/job.hpp"
#include "model/ledger.hpp"
#include "tasks/caller.hpp"

namespace psphunt::tasks {

// The request in its one form. Throws InputError if it is impossible.
SearchRequest checked(SearchRequest request);

// The job for a part of the request's range, with the engine chosen, and cut finely enough for the shards.
Job job_for(const SearchRequest& request, Range range);

// Comes before the first engine is made, since that cannot be stopped. Throws StoppedEarly.
void factor_bases_of(const Criterion& criterion, const Caller& caller);

using OnFind = std::function<void(const Pseudoprime&)>;

struct SearchOutcome {
  SearchResult result;
  Ledger ledger;         // with a store, all of its ledger
  u64 stored_count = 0;  // of all the finds in the store
};

// With a store it resumes, extends and saves; whatever ends the run, the finished units are saved. Without one, the
// finds go to `on_find` as they come, or if that is empty into the outcome.
SearchOutcome search(const SearchRequest& request, const Caller& caller, const OnFind& on_find = {});

}  // namespace psphunt::tasks
