#include "tasks/query/suggest_bases.hpp"

#include <algorithm>

#include "arith/lists.hpp"
#include "criteria/batch_tests.hpp"

namespace psphunt {
namespace {

constexpr std::size_t kSampleSize = 512;

std::vector<u128> every_nth(const std::vector<u128>& numbers, std::size_t step) {
  std::vector<u128> kept;
  for (std::size_t i = 0; i < numbers.size(); i += step) kept.push_back(numbers[i]);
  return kept;
}

// The selected numbers that pass some bases: all of them, or an evenly spread part that is never empty.
struct Survivors {
  std::vector<u128> numbers;
  bool whole = true;
};

class BaseChooser {
 public:
  BaseChooser(const Query& query, const std::vector<u64>& candidates, std::size_t most_held)
      : query_(query), candidates_(candidates), most_held_(most_held) {}

  Suggestion choose() {
    Survivors left = read_survivors();
    while (!left.numbers.empty()) {
      std::optional<u64> base;
      if (chosen_.size() < kMostSuggestedBases) {
        if (take_last_base(left)) break;
        base = best_base(left.numbers);
      }
      if (!base) return {sorted_choice(), hopeless_.value_or(left.numbers.front())};
      chosen_.push_back(*base);
      if (left.whole) {
        keep_survivors(left.numbers, {*base});
      } else {
        left = read_survivors();
      }
    }
    return {sorted_choice(), std::nullopt};
  }

 private:
  void keep_survivors(std::vector<u128>& numbers, const std::vector<u64>& bases) const {
    keep_passing(numbers, query_.base_test(), bases, ZeroBase::pass);
  }

  [[nodiscard]] std::vector<u64> sorted_choice() const {
    std::vector<u64> bases = chosen_;
    std::sort(bases.begin(), bases.end());
    return bases;
  }

  [[nodiscard]] Survivors read_survivors() const {
    Survivors left;
    u64 seen = 0;
    u64 step = 1;
    const auto take = [&](std::vector<u128> batch) {
      keep_survivors(batch, chosen_);
      for (const u128 n : batch) {
        if (seen++ % step == 0) left.numbers.push_back(n);
        if (left.numbers.size() <= most_held_) continue;
        left = {every_nth(left.numbers, 2), false};
        step *= 2;
      }
    };
    take(divisors_of_bases_);
    const RecordStream next = query_.records();
    for (const Pseudoprime* record = next(); record != nullptr;) {
      std::vector<u128> batch;
      for (; record != nullptr && batch.size() < kSampleSize; record = next()) batch.push_back(record->n);
      take(std::move(batch));
    }
    sort_distinct(left.numbers);
    return left;
  }

  // Takes the least base that exposes all that is left, if there is one.
  bool take_last_base(const Survivors& left) {
    for (const u64 base : candidates_) {
      if (!exposes_all(base, query_.base_test(), left.numbers)) continue;
      chosen_.push_back(base);
      if (left.whole || read_survivors().numbers.empty()) return true;
      chosen_.pop_back();
    }
    return false;
  }

  // The base that exposes most of a sample; none if a number of the sample passes every candidate.
  std::optional<u64> best_base(const std::vector<u128>& numbers) {
    const std::vector<u128> sample = every_nth(numbers, numbers.size() / kSampleSize + 1);
    std::vector<u128> pass_all = sample;
    std::optional<u64> best;
    std::size_t fewest = sample.size();
    for (const u64 base : candidates_) {
      std::vector<u128> passing = sample;
      keep_survivors(passing, {base});
      if (passing.size() < fewest) {
        fewest = passing.size();
        best = base;
      }
      std::erase_if(pass_all, [&](u128 n) { return !std::binary_search(passing.begin(), passing.end(), n); });
    }
    if (pass_all.empty()) return best;
    hopeless_ = pass_all.front();
    return std::nullopt;
  }

  const Query& query_;
  const std::vector<u128> divisors_of_bases_ = query_.divisors_of_bases();
  const std::vector<u64>& candidates_;
  std::size_t most_held_;
  std::vector<u64> chosen_;
  std::optional<u128> hopeless_;
};

}  // namespace

Suggestion suggest_bases(const Query& query, const std::vector<u64>& candidates, std::size_t most_held) {
  return BaseChooser(query, candidates, most_held).choose();
}

}  // namespace psphunt
