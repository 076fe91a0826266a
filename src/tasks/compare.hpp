// Tests side by side: the composites that pass each, base by base; and the bases that lie for each composite.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "criteria/test_kinds.hpp"
#include "tasks/caller.hpp"

namespace psphunt {

// Up to here every count is below 2^53, and so exact in JSON.
inline constexpr u64 kHighestComparison = 100'000'000'000'000'000;

struct ComparedTest {
  std::string name;
  Criterion criterion;

  // Else it has no bases or its own, and the same count in every row.
  [[nodiscard]] bool takes_each_base() const { return has_bases(criterion.test) && criterion.bases.empty(); }
};

// From 1 up.
struct ComparisonRequest {
  std::vector<ComparedTest> tests = {};
  std::vector<u64> bases = {};  // ascending; the tests take each in turn
  u128 to = 0;
  std::optional<EngineKind> engine = std::nullopt;
  bool above_base = false;
};

struct BaseCounts {
  std::optional<u64> base;   // none, in the only row, if no test takes one
  std::vector<u64> passing;  // for each of the tests
};

struct Comparison {
  std::vector<ComparedTest> tests;
  u64 to = 0;
  bool above_base = false;  // only pseudoprimes greater than their row's base are counted, by the tests that take it
  u64 primes = 0;
  u64 carmichael_numbers = 0;
  std::vector<BaseCounts> rows;
  std::vector<u64> bases_left_out;  // by a run that stopped early

  [[nodiscard]] u64 most_passing() const;
  [[nodiscard]] double percent_of_primes(u64 count) const {
    return primes == 0 ? 0 : 100 * static_cast<double>(count) / static_cast<double>(primes);
  }
  // Every prime counts as accepted, as it is by a routine that sees to 2 and the divisors of its base first.
  [[nodiscard]] u64 reported_primes(u64 count) const { return primes + count; }
};

// How many bases lie for each composite up to a bound.

// The least odd composite, so that every test has a number to show.
inline constexpr u64 kLowestCensus = 9;
// There is a row for each composite, and up to here they fit in a spreadsheet's 2^20 rows.
inline constexpr u64 kHighestCensus = 1'000'000;

struct CompositeLiars {
  u32 n = 0;
  u32 coprime_bases = 0;
  std::array<u32, kTestsWithBases.size()> by_test{};  // among the bases from 1 to n - 1

  [[nodiscard]] u32 of(Test test) const { return by_test.at(static_cast<std::size_t>(test)); }
  [[nodiscard]] double share(Test test) const { return static_cast<double>(of(test)) / (n - 1); }
  [[nodiscard]] bool is_carmichael() const { return of(Test::fermat) == coprime_bases; }
};

struct LiarCensus {
  std::vector<Test> tests;  // those to show
  u64 to = 0;
  std::vector<CompositeLiars> composites;  // all of them, ascending

  [[nodiscard]] std::vector<CompositeLiars> carmichael_numbers() const;
  // The least composite with the greatest share of liars.
  [[nodiscard]] const CompositeLiars& worst_for(Test test) const;
  // How many composites have a share of liars above 1/denominator.
  [[nodiscard]] u64 count_above(Test test, u64 denominator) const;
};

namespace tasks {

// Gives nothing if it stopped before the first base.
std::optional<Comparison> compare(const ComparisonRequest& request, const Caller& caller);

// Requires tests that have bases. Throws InputError for a bound out of range, and StoppedEarly.
LiarCensus take_liar_census(const std::vector<Test>& tests, u128 to, const Caller& caller);

}  // namespace tasks
}  // namespace psphunt
