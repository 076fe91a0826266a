#pragma once

#include <vector>

#include "engine/construct/candidate_tester.hpp"
#include "engine/construct/context.hpp"

namespace psphunt::construct {

// Walks the roots of a block's plain pivots by the root table, with no division and no set-up for each.
class RootWalker {
 public:
  RootWalker(Context& context, CandidateTester& tester, const StopFlag& stop)
      : context_(context), tester_(tester), stop_(stop), sieve_(bit_sieve_for(context.kernel)) {}

  // No pivot of the block has a candidate j of `terms` or more.
  void walk(Goal goal, const PrimeBlock& block, u32 terms);

 private:
  void walk_word(Goal goal, const PrimeBlock& block, u32 word, u64 wanted);
  void walk_stripes(Goal goal, const PrimeBlock& block, u32 terms);
  void test_term(Goal goal, u64 pivot, u32 j);

  Context& context_;
  CandidateTester& tester_;
  const StopFlag& stop_;
  BitSieve sieve_;
  std::vector<u32> places_;
  std::vector<u64> allowed_;
  std::vector<u32> survivors_;
};

}  // namespace psphunt::construct
