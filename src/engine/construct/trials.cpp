// Runs a batch of trials through the kernel, and packs the trials that pass.
#include "engine/construct/trials.hpp"

namespace psphunt::construct {

std::span<const u64> TrialRunner::powers(u64 base, Trials& trials) const {
  check_stop();
  return trials.take_powers(kernel_, base);
}

void TrialRunner::keep_passing(u64 base, PowerBatch<u128>& trials) {
  check_stop();
  trials.keep_passing(kernel_, base, [&](std::size_t i, u128 residue) {
    if (observer_ != nullptr) observer_->took_power(base, trials.exponents[i], trials.moduli[i], residue);
    residue_sum_ += low_word(residue ^ trials.moduli[i]);
    return residue == 1;
  });
}

void TrialRunner::keep_closing(LucasSequence sequence, Trials& trials) {
  check_stop();
  traces_.resize(trials.size);
  // Any trace will do for a modulus that shares a factor with Q, since no such number passes in the end.
  list_traces(sequence, {trials.moduli.data(), trials.size}, traces_.data());
  trials.take_chains(kernel_, traces_.data());
  keep_with_residue(2, false, trials, trials);
}

void TrialRunner::keep_closing(LucasSequence sequence, PowerBatch<u128>& trials) {
  check_stop();
  const std::size_t count = std::exchange(trials.size, 0);
  for (std::size_t i = 0; i < count; ++i) {
    residue_sum_ += low_word(trials.moduli[i]);
    if (chain_closes(sequence, trials.exponents[i], trials.moduli[i]))
      trials.add(trials.exponents[i], trials.moduli[i]);
  }
}

void TrialRunner::keep_passing(u64 base, Trials& from, Trials& to, bool minus_one_passes) {
  const auto results = powers(base, from);
  for (std::size_t i = 0; observer_ != nullptr && i < results.size(); ++i) {
    observer_->took_power(base, from.exponents[i], from.moduli[i], results[i]);
  }
  keep_with_residue(1, minus_one_passes, from, to);
}

// As PowerBatch::keep_passing(), but in vectors: nearly all of a search's powers and chains come this way.
void TrialRunner::keep_with_residue(u64 wanted, bool minus_one_passes, Trials& from, Trials& to) {
  const std::span<const u64> results(from.residues.data(), from.size);
  if (passing_.size() < results.size() + kPackingSlack) passing_.resize(from.moduli.size() + kPackingSlack);
  u32* passing = passing_.data();
  const auto [count, checksum] = lists_.pick_passing(results, from.moduli.data(), wanted, minus_one_passes, passing);
  residue_sum_ += checksum;

  from.size = 0;
  to.make_room(count);
  const std::size_t start = to.size;
  for (std::size_t i = 0; i < count; ++i) {
    to.exponents[start + i] = from.exponents[passing[i]];
    to.moduli[start + i] = from.moduli[passing[i]];
  }
  to.size += count;
}

}  // namespace psphunt::construct
