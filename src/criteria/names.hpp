// The names of whole tests, of their parameters and of lists of bases, as the command line, the store and JSON spell
// them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "psphunt/types.hpp"

namespace psphunt {

// A test without its bases and parameters.
struct WholeTest {
  Test test = Test::strong;
  std::optional<LucasTest> lucas = std::nullopt;
};

WholeTest whole_test_of(const Criterion& criterion);

// Such as "strong", "lucas" or "fermat+lucas".
std::string name_of(WholeTest whole);
std::string test_name_of(const Criterion& criterion);

// These take any letter case.
std::optional<WholeTest> whole_test_named(std::string_view name);
std::optional<LucasRule> lucas_rule_named(std::string_view name);

// The rule, or "P,Q".
std::string sequence_name_of(const LucasParameters& parameters);

constexpr std::string_view name_of(ZeroSymbol rule) { return rule == ZeroSymbol::skip ? "skip" : "reject"; }

inline constexpr std::size_t kMaxBases = 10'000;

std::vector<u64> first_primes(std::size_t count);

// Ascending, distinct bases in the short form of the command line: "2,7,61", "primes:9", "2..20,61".
std::string format_bases(const std::vector<u64>& bases);

}  // namespace psphunt
