// The verifier: whether a routine is right for every n of its range. A plain claim is a routine of one rung.
#pragma once

#include "psphunt/tasks.hpp"
#include "tasks/known/known.hpp"
#include "tasks/verify/routine.hpp"

namespace psphunt::tasks {

// The request in its one form, with its bases factored. Throws InputError if it cannot settle a claim.
SearchRequest checked_claim(const SearchRequest& request, const Caller& caller);

// Its one rung includes the even numbers, and leaves out what fixed Lucas parameters cannot test.
Routine as_routine(const SearchRequest& claim);

// Throws StoppedEarly.
ZeroBaseCases zero_base_cases(const Criterion& criterion, Range range, const Caller& caller);

Verdict verify(const SearchRequest& request, const Caller& caller, Knowledge knowledge = {});
Verdict verify_routine(const RoutineRequest& request, const Caller& caller, Knowledge knowledge = {});

// Makes `whole` the verdict on both claims together, without rungs.
void join_verdicts(Verdict& whole, const Verdict& more);

}  // namespace psphunt::tasks
