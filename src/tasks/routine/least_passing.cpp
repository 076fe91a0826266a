#include "tasks/routine/least_passing.hpp"

#include <algorithm>
#include <numeric>

#include "criteria/batch_tests.hpp"
#include "primality/factor.hpp"
#include "tasks/request.hpp"

namespace psphunt::tasks {
namespace {

void heed_stop(const Caller& caller) {
  if (caller.should_stop()) throw StoppedEarly(caller.why_stopped() + " while looking for composites that pass");
}

void sweep_odd_composites(Range range, const Caller& caller, const WantsMore& take) {
  // Above 2^64 each prime takes a proof.
  const u64 most_tried = high_word(range.from) == 0 ? 1 << 20 : 1 << 10;
  u128 n = std::max<u128>(range.from, 9) | 1U;
  for (u64 tried = 0; tried < most_tried && range.contains(n); ++tried, n += 2) {
    if (tried % 1024 == 0) heed_stop(caller);
    if (!is_proved_prime(n) && !take(n)) return;
  }
}

}  // namespace

void sweep_upwards(const std::optional<Criterion>& criterion, Range range, const std::vector<Known>& known,
                   const Caller& caller, const WantsMore& take) {
  if (!criterion) return sweep_odd_composites(range, caller, take);
  constexpr double kMostSecondsAStage = 2;
  for (u128 width = 1 << 16;; width = saturating_product(width, 16)) {
    const Range stage{range.from, range.from + std::min(width, range.to - range.from)};
    const Survey survey(checked(SearchRequest{*criterion, stage}), known);
    if (survey.core_seconds() > kMostSecondsAStage) return;
    std::vector<u128> numbers;
    const bool finished = survey.run(caller.muted(), [&](u128 n) { numbers.push_back(n); }).finished;
    heed_stop(caller);
    if (!finished) throw StoppedEarly(caller.why_stopped());
    std::ranges::sort(numbers);
    if (!std::ranges::all_of(numbers, take) || stage.to == range.to) return;
    range.from = stage.to + 1;
  }
}

void try_likely_products(const Criterion& criterion, Range range, const Caller& caller, const WantsMore& take,
                         const std::vector<u64>& ratios) {
  constexpr u64 kStepsABatch = 1 << 13;
  constexpr u64 kBatches = 256;
  constexpr u64 kSmallPrimes = 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23;
  const auto is_rough = [](u128 factor) { return std::gcd(low_word(factor % kSmallPrimes), kSmallPrimes) == 1; };
  for (u64 batch = 0; batch < kBatches; ++batch) {
    heed_stop(caller);
    std::vector<u128> products;
    for (const u64 k : ratios) {
      const u128 first = u128{square_root(range.from / k) / 2} * 2 + 2 * batch * kStepsABatch;
      for (u128 x = std::max<u128>(first, 2); x < first + 2 * kStepsABatch; x += 2) {
        const u128 larger = k == 1 ? x + 3 : k * x + 1;
        const u128 n = saturating_product(x + 1, larger);
        if (n != kMaxU128 && range.contains(n) && is_rough(x + 1) && is_rough(larger)) products.push_back(n);
      }
    }
    keep_passing(products, criterion);
    if (!std::ranges::all_of(products, take)) return;
  }
}

}  // namespace psphunt::tasks
