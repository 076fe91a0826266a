// The greedy choice of bases, and the random candidates of a design.
#include "hunt/base_hunt.hpp"

#include <algorithm>

#include "criteria/batch_tests.hpp"

namespace psphunt::hunt {
namespace {

// Of equals, the least.
u64 sharpest_base(Test test, const Candidates& candidates, const StopFlag& stop) {
  std::pair<std::size_t, u64> best = {candidates.sample.size(), kMaxU64};
  for (auto base = candidates.thinning.begin(); base != candidates.thinning.end() && best.first > 0 && !stop; ++base) {
    std::vector<u128> passing = candidates.sample;
    keep_passing(passing, test, {*base}, ZeroBase::pass);
    best = std::min(best, {passing.size(), *base});
  }
  return best.second;
}

// Each length is as likely as another: short bases are better on average, and long ones never run out.
std::vector<u64> random_bases(u64 count, std::mt19937_64& random) {
  std::vector<u64> bases(count);
  for (u64& base : bases) {
    const u64 word = random();
    base = std::max<u64>(word >> random() % 62, 2);
  }
  return bases;
}

}  // namespace

std::optional<HuntedBases> hunt_bases(const BaseHunt& hunt, const StopFlag& stop) {
  std::vector<u64> bases;
  Survivors left = hunt.survivors_of(bases);
  while (!left.numbers.empty()) {
    const Candidates candidates = hunt.candidates_for(bases.size() + 1, left.numbers);
    for (const u64 base : candidates.closing) {
      if (stop) return std::nullopt;
      if (!exposes_all(base, hunt.test, left.numbers)) continue;
      bases.push_back(base);
      if (left.are_all || hunt.survivors_of(bases).numbers.empty()) return HuntedBases{bases, {}};
      bases.pop_back();
    }
    if (candidates.thinning.empty()) break;

    bases.push_back(sharpest_base(hunt.test, candidates, stop));
    if (stop) return std::nullopt;
    if (left.are_all) {
      keep_passing(left.numbers, hunt.test, {bases.back()}, ZeroBase::pass);
    } else {
      left = hunt.survivors_of(bases);
    }
  }
  return HuntedBases{bases, std::move(left.numbers)};
}

std::optional<HuntedBases> try_for_bases(u64 most_bases, const Suspects& suspects, Try& attempt) {
  // A closing candidate mostly fails on its first batch of powers.
  constexpr u64 kShortestBatch = 32;
  const u64 powers_a_place = u64{1} << std::min<u64>(22 + attempt.number / 2, 26);
  const auto candidates_for = [&](u64 place, const std::vector<u128>& survivors) -> Candidates {
    if (place > most_bases) return {};
    if (place < most_bases) {
      return {{}, random_bases(1 + powers_a_place / (survivors.size() + kShortestBatch), attempt.random), survivors};
    }
    // Failing a closing base, any other shows how near the try has come.
    std::vector<u64> closing = random_bases(powers_a_place / kShortestBatch, attempt.random);
    closing.insert(closing.begin(), 2);
    const u64 any = closing.back();
    return {std::move(closing), {any}, survivors};
  };
  const auto all_suspects = [&](const std::vector<u64>& /*none*/) { return Survivors{suspects.numbers}; };
  return hunt_bases({Test::strong, all_suspects, candidates_for}, attempt.stop);
}

}  // namespace psphunt::hunt
