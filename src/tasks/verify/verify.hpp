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

// Test vectors: a regression suite for a routine, of the numbers on which a slip in its code would show.

struct TestVector {
  u128 n = 0;
  bool is_prime = false;  // the truth, by a proof, whatever the routine says
  std::string why;
};

// Ascending, each n once, and with the verdict's counterexamples. It warns of each kind that it could not find. Throws
// StoppedEarly.
std::vector<TestVector> test_vectors(const Routine& routine, const std::vector<Counterexample>& counterexamples,
                                     const Caller& caller, const Knowledge& knowledge = {});

}  // namespace psphunt::tasks
