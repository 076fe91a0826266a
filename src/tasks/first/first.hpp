// The least number of a kind. The search widens in stages, so the range may end anywhere.
#pragma once

#include <optional>
#include <vector>

#include "psphunt/tasks.hpp"
#include "tasks/known/known.hpp"

namespace psphunt::tasks {

// The least n that an is_prime routine gets wrong. By the zero-base rule, that may be a prime or a divisor of a base.
FirstFailure first_failure(const SearchRequest& request, const Caller& caller, const Knowledge& knowledge = {});

// The least pseudoprime by the mathematics, which is neither. It ignores the criterion's zero-base rule, and the result
// has no zero-base cases.
FirstFailure first_pseudoprime(const SearchRequest& request, const Caller& caller, const Knowledge& knowledge = {});

struct FirstOfBase {
  u64 base = 0;
  std::optional<Counterexample> found;  // nothing if the range has no pseudoprime to this base
};

struct FirstOfEachBase {
  bool finished = false;
  std::vector<FirstOfBase> answers;  // by ascending base; if it was stopped, only those that were settled
  bool rests_on_baillie_psw = false;
  bool rests_on_a_list = false;
};

// As first_pseudoprime(), for each base of the criterion alone. Throws InputError for a test without bases, and for a
// store, which can hold only one question.
FirstOfEachBase first_of_each_base(const SearchRequest& request, const Caller& caller, const Knowledge& knowledge);

}  // namespace psphunt::tasks
