#include "engine/construct/trials.hpp"

namespace psphunt::construct {

std::span<const u64> TrialRunner::powers(u64 base, const Trials& trials) {
  if (results_.size() < trials.size) {
    results_.resize(2 * trials.size);
    passing_.resize(results_.size());
  }
  const std::span<u64> results(results_.data(), trials.size);
  kernel_.powers(base, {trials.exponents.data(), trials.size}, {trials.moduli.data(), trials.size}, results);
  return results;
}

void TrialRunner::keep_passing(u64 base, Trials& from, Trials& to, bool minus_one_passes) {
  const auto results = powers(base, from);
  const u64* moduli = from.moduli.data();
  u32* passing = passing_.data();
  const u64 gap = minus_one_passes ? 1 : 0;
  std::size_t count = 0;
  u64 sum = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < results.size(); ++i) {
    const u64 result = results[i];
    passing[count] = static_cast<u32>(i);
    count += static_cast<std::size_t>(result == 1) + static_cast<std::size_t>(result + gap == moduli[i]);
    sum += result;
  }
  residue_sum_ += sum;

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
