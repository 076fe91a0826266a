// One try for a table: a multiplier, and for one group of the rows a seed and their bases.
#include "hunt/table_hunt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "criteria/batch_tests.hpp"

namespace psphunt::hunt {

std::vector<std::pair<std::string, std::string>> DesignedHash::assignments() const {
  const std::string product = fmt::format("((n & 0xffffffff) * {:#x}) & 0xffffffff", multiplier);
  if (seeds == 0) return {{"h", product}, {"row", fmt::format("(h * {}) >> 32", rows)}};
  return {
      {"h", fmt::format("({}) * {}", product, groups())},
      {"seeds", fmt::format("{:#x}", seeds)},
      {"seed", "(seeds >> (8 * (h >> 32))) & 255"},
      {"row", fmt::format("(h >> 32) * {0} + ((((h * (2 * seed + 1)) & 0xffffffff) * {0}) >> 32)", rows_a_group())}};
}

std::string DesignedHash::text() const {
  std::string text;
  for (const auto& [name, value] : assignments()) text += name == "row" ? value : fmt::format("{} = {}; ", name, value);
  return text;
}

namespace {

// Minus the logarithm of the chance that rows of these weights all find a base, in whole units.
u64 risk_of(const std::vector<u32>& loads) {
  // Of 2^16 bases, x suit a row on average, and so some base does with the chance 1 − e^−x.
  static const std::vector<u32> risks = [] {
    constexpr u32 kMostLoad = 40 * kWeightUnit;
    constexpr double kRiskUnit = 1 << 20;
    std::vector<u32> by_load;
    for (u32 load = 0; load <= kMostLoad; ++load) {
      const double suiting = kTableBasesBelow * std::exp(-static_cast<double>(load) / kWeightUnit);
      by_load.push_back(static_cast<u32>(-std::log(-std::expm1(-suiting)) * kRiskUnit));
    }
    return by_load;
  }();
  u64 risk = 0;
  for (const u32 load : loads) risk += risks[std::min<std::size_t>(load, risks.size() - 1)];
  return risk;
}

// The best of some random ones, as if every seed were 0.
u32 best_multiplier(const Suspects& suspects, u64 rows, Try& attempt) {
  constexpr u64 kSteps = 1 << 24;
  std::pair<u64, u32> best = {kMaxU64, 1};
  for (u64 done = 0; done < kSteps; done += suspects.numbers.size() + rows + 1024) {
    const u32 multiplier = static_cast<u32>(attempt.random()) | 1U;
    std::vector<u32> loads(rows);
    for (std::size_t i = 0; i < suspects.numbers.size(); ++i)
      loads[DesignedHash::spread(suspects.numbers[i], multiplier, rows) >> 32] += suspects.weights[i];
    best = std::min(best, {risk_of(loads), multiplier});
  }
  return best.second;
}

class GroupOfRows {
 public:
  GroupOfRows(const Job& job, const Suspects& suspects, const DesignedHash& hash, u64 group, const StopFlag& stop)
      : job_(job),
        multiplier_(hash.multiplier),
        groups_(hash.groups()),
        rows_(hash.rows_a_group()),
        group_(group),
        stop_(stop) {
    for (std::size_t i = 0; i < suspects.numbers.size(); ++i) {
      const u64 spread = DesignedHash::spread(suspects.numbers[i], multiplier_, groups_);
      if (spread >> 32 == group)
        members_.push_back({low_word(suspects.numbers[i]), static_cast<u32>(spread), suspects.weights[i]});
    }
  }

  // The likeliest quarter of the seeds but 0, the best first.
  [[nodiscard]] std::vector<u64> promising_seeds() const {
    std::vector<std::pair<u64, u64>> rated;
    for (u64 seed = 1; seed < DesignedHash::kSeeds && !stop_; ++seed)
      rated.emplace_back(risk_of(loads_under(seed)), seed);
    std::ranges::sort(rated);
    std::vector<u64> seeds;
    for (std::size_t i = 0; i < rated.size() / 4; ++i) seeds.push_back(rated[i].second);
    return seeds;
  }

  // A base for each row. The heaviest rows go first, so that a seed which fails does so soon; the rest are then left 0.
  [[nodiscard]] std::vector<u64> fill(u64 seed) const {
    std::vector<std::vector<u128>> numbers(rows_);
    for (const Member& member : members_)
      numbers[DesignedHash::row_in_group(member.place, seed, rows_)].push_back(member.n);
    const std::vector<u32> loads = loads_under(seed);
    std::vector<u32> order(rows_);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](u32 row) { return loads[row]; });
    std::vector<u64> bases(rows_);
    for (const u32 row : order) {
      bases[row] = base_for(row, seed, numbers[row]);
      if (bases[row] == 0) break;
    }
    return bases;
  }

 private:
  struct Member {
    u64 n;
    u32 place;
    u32 weight;
  };

  [[nodiscard]] std::vector<u32> loads_under(u64 seed) const {
    std::vector<u32> loads(rows_);
    for (const Member& member : members_) loads[DesignedHash::row_in_group(member.place, seed, rows_)] += member.weight;
    return loads;
  }

  // The least that exposes all of the row; 0 if there is none, or on a stop.
  [[nodiscard]] u64 base_for(u64 row, u64 seed, const std::vector<u128>& numbers) const {
    const auto is_in_row = [&](u64 n) {
      const u64 spread = DesignedHash::spread(n, multiplier_, groups_);
      return spread >> 32 == group_ && DesignedHash::row_in_group(static_cast<u32>(spread), seed, rows_) == row;
    };
    for (u64 base = 2; base < kTableBasesBelow && !stop_; ++base) {
      if (!exposes_all(base, Test::strong, numbers)) continue;
      if (!job_.criterion.bases.empty()) return base;
      // Without fixed bases the suspects are only a sample, so a search has the last word.
      const std::optional<std::vector<u64>> passing = pseudoprimes_to(base, job_, stop_);
      if (passing && std::ranges::none_of(*passing, is_in_row)) return base;
    }
    return 0;
  }

  const Job& job_;
  u32 multiplier_;
  u64 groups_;
  u64 rows_;
  u64 group_;
  const StopFlag& stop_;
  std::vector<Member> members_;  // the heaviest first
};

}  // namespace

// The seed 0 goes first, since the hash is simpler if every group has it.
std::optional<FilledGroup> try_for_group(const Job& job, const Suspects& suspects, u64 table_rows, u64 group,
                                         Try& attempt) {
  const DesignedHash hash{table_rows, best_multiplier(suspects, table_rows, attempt)};
  const GroupOfRows rows(job, suspects, hash, group, attempt.stop);
  std::vector<u64> seeds = {0};
  u64 fewest_unfilled = hash.rows_a_group();
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    std::vector<u64> bases = rows.fill(seeds[i]);
    if (attempt.stop) return std::nullopt;
    fewest_unfilled = std::min<u64>(fewest_unfilled, std::ranges::count(bases, 0));
    if (fewest_unfilled == 0) return FilledGroup{0, hash.multiplier, seeds[i], std::move(bases)};
    if (i == 0) std::ranges::copy(rows.promising_seeds(), std::back_inserter(seeds));
  }
  return attempt.stop ? std::nullopt : std::optional(FilledGroup{fewest_unfilled});
}

}  // namespace psphunt::hunt
