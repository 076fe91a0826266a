// The hunt for a few bases that together expose some composites, for `design --more` and `query --suggest-base`.
// A base that is 0 mod n never counts as exposing n, so what is found holds under either zero-base rule.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "hunt/suspects.hpp"

namespace psphunt::hunt {

// The composites that pass some bases: all of them, or a part that is never empty.
struct Survivors {
  std::vector<u128> numbers;
  bool are_all = true;
};

// The bases to try for one place of the set.
struct Candidates {
  std::vector<u64> closing = {};   // the first that exposes all the survivors ends the hunt
  std::vector<u64> thinning = {};  // else the one that leaves the fewest of the sample is taken
  std::vector<u128> sample = {};
};

struct BaseHunt {
  Test test = Test::strong;
  // Is asked again only if the survivors were not all.
  std::function<Survivors(const std::vector<u64>& bases)> survivors_of;
  // For each place in turn, from 1. Without a candidate the hunt ends.
  std::function<Candidates(u64 place, const std::vector<u128>& survivors)> candidates_for;
};

struct HuntedBases {
  std::vector<u64> bases;       // in the order of their places
  std::vector<u128> survivors;  // none if the hunt has succeeded
};

// Chooses greedily. Nothing if it was stopped.
std::optional<HuntedBases> hunt_bases(const BaseHunt& hunt, const StopFlag& stop);

// One hunt of the strong test among random candidates, as docs/design.md describes it.
std::optional<HuntedBases> try_for_bases(u64 most_bases, const Suspects& suspects, Try& attempt);

}  // namespace psphunt::hunt
