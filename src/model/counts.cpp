// The buckets of a store of counts, and their totals.
#include "model/counts.hpp"

#include <algorithm>
#include <cassert>

#include "criteria/plain_tests.hpp"

namespace psphunt {
namespace {

// Each power is a bucket by itself, so that both `--below 1e9` and `--to 1e9` fall between buckets.
std::vector<u128> bucket_starts() {
  std::vector<u128> starts = {0};
  for (const u128 radix : {2U, 10U}) {
    for (u128 power = radix; power != kMaxU128; power = saturating_product(power, radix)) {
      starts.insert(starts.end(), {power, power + 1});
    }
  }
  std::ranges::sort(starts);
  return starts;
}

}  // namespace

Range Buckets::around(u128 n) const {
  assert(range.contains(n));
  static const std::vector<u128> starts = bucket_starts();
  const auto next = std::ranges::upper_bound(starts, n);
  const Range side = n < own_from ? Range{range.from, own_from - 1} : Range{own_from, range.to};
  return {std::max(next[-1], side.from), next == starts.end() ? side.to : std::min(*next - 1, side.to)};
}

void add_find(CountTable& table, const Buckets& buckets, const Pseudoprime& find) {
  const Range bucket = buckets.around(find.n);
  const std::vector<u128>& factors = find.factors;
  const FindClass kind{.from = bucket.from,
                       .to = bucket.to,
                       .passed = find.passed,
                       .passed_lucas = find.passed_lucas,
                       .factors = static_cast<std::uint8_t>(factors.size()),
                       .carmichael = static_cast<std::uint8_t>(is_carmichael(find.n, factors)),
                       .squarefree = static_cast<std::uint8_t>(std::ranges::adjacent_find(factors) == factors.end())};
  table[kind] += {1, low_word(find.n)};
}

void add_counts(CountTable& table, CountTable more) noexcept {
  table.merge(more);
  for (const auto& [kind, total] : more) table.find(kind)->second += total;
}

FindTotal total_of(const CountTable& table) {
  FindTotal all;
  for (const auto& [kind, total] : table) all += total;
  return all;
}

FindTotal total_of(const std::vector<Pseudoprime>& finds) {
  FindTotal all;
  for (const Pseudoprime& find : finds) all += {1, low_word(find.n)};
  return all;
}

}  // namespace psphunt
