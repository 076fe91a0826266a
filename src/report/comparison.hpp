// The four tests side by side, one base at a time.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "primality/tests_with_bases.hpp"

namespace psphunt {

// Up to here every count is below 2^53, and so exact in JSON.
inline constexpr u64 kHighestComparison = 100'000'000'000'000'000;

struct BaseCounts {
  u64 base = 0;
  std::array<u64, kTestsWithBases.size()> by_test{};

  [[nodiscard]] u64 passing(Test test) const { return by_test.at(static_cast<std::size_t>(test)); }
};

// From all the Fermat pseudoprimes to the base, since each says which other tests it passes.
BaseCounts count_by_test(u64 base, const std::vector<Pseudoprime>& fermat_finds);

struct Comparison {
  u64 to = 0;
  bool above_base = false;  // only pseudoprimes greater than their base are counted
  u64 primes = 0;
  u64 carmichael_numbers = 0;
  std::vector<BaseCounts> rows;
  std::vector<u64> bases_left_out;  // by a run that stopped early

  [[nodiscard]] double percent_of_primes(u64 count) const {
    return primes == 0 ? 0 : 100 * static_cast<double>(count) / static_cast<double>(primes);
  }
  // Every prime counts as accepted, as it is by a routine that sees to 2 and the divisors of its base first.
  [[nodiscard]] u64 reported_primes(const BaseCounts& row, Test test) const { return primes + row.passing(test); }
};

// The sentences that head a comparison, and the cells of its table with the headings first.
std::string comparison_caption(const Comparison& comparison);
std::vector<std::vector<std::string>> comparison_cells(const Comparison& comparison);

std::string comparison_text(const Comparison& comparison);
std::string comparison_csv(const Comparison& comparison);
std::string comparison_json(const Comparison& comparison);
std::string comparison_page(const Comparison& comparison);

}  // namespace psphunt
