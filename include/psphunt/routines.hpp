// A whole is_prime routine: trial division, and then a test for each range of n.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "psphunt/types.hpp"

#pragma GCC visibility push(default)
namespace psphunt {

// The numbers of a rung from 2^128 up, in decimal digits. No search settles them, but one of them can refute the rung.
struct HighRange {
  std::string from = {};  // empty if the rung begins in its `range`; else that is not used
  std::string to = {};    // empty if it has no end
};

// What a routine does with the numbers of one range.
struct Rung {
  Range range;
  // With the routine's trial limit. It has no test at all if trial division has the last word.
  Criterion criterion;
  std::vector<u128> exceptions = {};  // the routine calls these composite,
  std::vector<u64> shapes = {};       // and n = (a+1)(ka+1) too, for these k and a = isqrt(n/k)
  std::string origin = {};            // of its hash, for a message: "sympy.toml, line 9: hash"
  // No division by 2 comes first, so the even numbers meet a Fermat test too. The other tests are for odd numbers.
  bool includes_even = false;
  // Fixed Lucas parameters fail the primes of Q·D, and those of the other symbol. This leaves them out of the claim.
  bool only_lucas_domain = false;
  std::optional<HighRange> high = std::nullopt;

  [[nodiscard]] bool begins_high() const { return high && !high->from.empty(); }
  [[nodiscard]] bool has_test() const { return criterion.test != Test::none || criterion.lucas; }
};

struct Routine {
  std::string title;
  std::vector<u64> further_trial_primes;  // besides those up to the rungs' trial limit
  std::vector<Rung> rungs;                // at least one; each begins where the one before ends
  std::vector<Range> uncovered = {};      // asked about, but below or above the rungs; nothing can settle these

  // Its part below 2^128.
  [[nodiscard]] Range range() const { return {rungs.front().range.from, rungs.back().range.to}; }
};

// The routine of a routine file, without its keys known, reach, store and vectors. Throws InputError.
Routine read_routine(const std::filesystem::path& file);

// Nothing if no rung covers n, or if the hash leaves its table. Throws InputError for an impossible routine.
std::optional<bool> calls_prime(const Routine& routine, u128 n);

}  // namespace psphunt
#pragma GCC visibility pop
