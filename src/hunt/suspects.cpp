// Listing the suspects, and weighing them by a sample of bases.
#include "hunt/suspects.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "criteria/batch_tests.hpp"

namespace psphunt::hunt {

std::optional<Suspects> weighed(const std::vector<u64>& numbers, const StopFlag& stop) {
  constexpr u64 kPowers = u64{1} << 28;
  constexpr std::size_t kBatch = 4096;
  std::vector<u64> bases(std::clamp<u64>(kPowers / (numbers.size() + 1), 16, 512));
  std::ranges::generate(bases, [random = std::mt19937_64()]() mutable { return random_small_base(random); });

  std::vector<u32> liars(numbers.size());
  for (std::size_t first = 0; first < numbers.size(); first += kBatch) {
    if (stop) return std::nullopt;
    for (const u64 base : bases) {
      std::vector<u128> passing(numbers.data() + first, numbers.data() + std::min(first + kBatch, numbers.size()));
      keep_passing(passing, Test::strong, {base}, ZeroBase::pass);
      for (std::size_t i = first; const u128 n : passing) {
        while (numbers[i] != n) ++i;
        ++liars[i];
      }
    }
  }

  std::vector<std::size_t> order(numbers.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return liars[i]; });
  Suspects suspects;
  for (const std::size_t i : order) {
    const double chance = 1 - liars[i] / (static_cast<double>(bases.size()) + 1);
    suspects.numbers.push_back(numbers[i]);
    suspects.weights.push_back(static_cast<u32>(std::lround(-std::log(chance) * kWeightUnit)));
  }
  return suspects;
}

std::optional<std::vector<u64>> pseudoprimes_to(u64 base, const Job& job, const StopFlag& stop) {
  Job search = job;
  search.criterion.bases = {base};
  const std::optional<UnitResult> result = run_in_turn(*make_engine(search), stop);
  if (!result) return std::nullopt;
  std::vector<u64> numbers;
  for (const Pseudoprime& find : result->finds) numbers.push_back(low_word(find.n));
  return numbers;
}

}  // namespace psphunt::hunt
