// The searches that a comparison takes, and the counts of their finds.
#include "tasks/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <primecount.hpp>

#include "tasks/search/search.hpp"

namespace psphunt {

u64 Comparison::most_passing() const {
  u64 most = 0;
  for (const BaseCounts& row : rows) most = std::max(most, std::ranges::max(row.passing));
  return most;
}

namespace tasks {
namespace {

// Each function gives whether its searches finished.
class Counter {
 public:
  Counter(const ComparisonRequest& request, const Caller& caller)
      : request_(request), tests_(request.tests), caller_(caller) {}

  bool count(const Criterion& criterion, u128 from, u64& total) const {
    return find_each(criterion, from, [&](const Pseudoprime& /*find*/) { ++total; });
  }

  bool count_without_base(BaseCounts& row) const {
    for (std::size_t i = 0; i < tests_.size(); ++i) {
      if (tests_[i].takes_each_base()) continue;
      caller_.remark("the " + tests_[i].name + " test");
      if (!count(tests_[i].criterion, 1, row.passing[i])) return false;
    }
    return true;
  }

  bool count_for_base(u64 base, u128 from, BaseCounts& row) const {
    // A joined test is quicker by itself. The others share the search of the weakest, whose finds say what they pass.
    std::vector<std::size_t> sharing;
    Test weakest = Test::strong;
    for (std::size_t i = 0; i < tests_.size(); ++i) {
      if (!tests_[i].takes_each_base()) continue;
      Criterion criterion = tests_[i].criterion;
      criterion.bases = {base};
      if (!criterion.lucas) {
        sharing.push_back(i);
        if (implies(weakest, criterion.test)) weakest = criterion.test;
      } else if (!count(criterion, from, row.passing[i])) {
        return false;
      }
    }
    return sharing.empty() || find_each({weakest, {base}}, from, [&](const Pseudoprime& find) {
             for (const std::size_t i : sharing) row.passing[i] += find.passes(tests_[i].criterion.test) ? 1 : 0;
           });
  }

 private:
  [[nodiscard]] bool find_each(const Criterion& criterion, u128 from, const OnFind& take) const {
    if (from > request_.to) return true;
    const SearchRequest request{.criterion = criterion, .range = {from, request_.to}, .engine = request_.engine};
    return search(request, caller_, take).result.finished;
  }

  const ComparisonRequest& request_;
  const std::vector<ComparedTest>& tests_;
  const Caller& caller_;
};

}  // namespace

std::optional<Comparison> compare(const ComparisonRequest& request, const Caller& caller) {
  const auto& [tests, bases, to, engine, above_base] = request;
  if (to > kHighestComparison) throw InputError("compare goes up to 10^17 at most");
  // Below this, each search is over before its progress could be read.
  constexpr u64 kWorthProgress = 100'000'000;
  const Caller listener = to <= kWorthProgress ? caller.muted() : caller;
  const Counter counter(request, listener);
  Comparison comparison;
  comparison.tests = tests;
  comparison.to = low_word(to);
  comparison.above_base = above_base;

  listener.remark("the Carmichael numbers");
  if (!counter.count({Test::carmichael, {}}, 1, comparison.carmichael_numbers)) return std::nullopt;
  primecount::set_num_threads(static_cast<int>(caller.threads.front()));
  comparison.primes = static_cast<u64>(primecount::pi(static_cast<i64>(comparison.to)));
  BaseCounts common{std::nullopt, std::vector<u64>(tests.size())};
  if (!counter.count_without_base(common)) return std::nullopt;

  if (bases.empty()) comparison.rows.push_back(common);
  for (auto base = bases.begin(); base != bases.end(); ++base) {
    listener.remark(fmt::format("base {}, {} of {}", *base, comparison.rows.size() + 1, bases.size()));
    BaseCounts row{*base, common.passing};
    if (!counter.count_for_base(*base, above_base ? u128{*base} + 1 : 1, row)) {
      comparison.bases_left_out.assign(base, bases.end());
      break;
    }
    comparison.rows.push_back(std::move(row));
  }
  return comparison;
}

}  // namespace tasks
}  // namespace psphunt
