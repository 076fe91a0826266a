// Test vectors: a regression suite for a routine, of the numbers on which a slip in its code would show.
#pragma once

#include "tasks/verify/verify.hpp"

namespace psphunt {

struct TestVector {
  u128 n = 0;
  bool is_prime = false;  // the truth, by a proof, whatever the routine says
  std::string why;
};

namespace tasks {

// Ascending, each n once, and with the verdict's counterexamples. It warns of each kind that it could not find. Throws
// StoppedEarly.
std::vector<TestVector> test_vectors(const Routine& routine, const std::vector<Counterexample>& counterexamples,
                                     const Caller& caller, const Knowledge& knowledge = {});

}  // namespace tasks
}  // namespace psphunt
