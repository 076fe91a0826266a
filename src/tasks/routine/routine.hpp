// A whole is_prime routine, and what it says of a number. This plain form defines what `verify` must find.
#pragma once

#include <string>
#include <vector>

#include "primality/base_divisors.hpp"
#include "psphunt/types.hpp"

namespace psphunt {

// What the routine does with the odd numbers of one range.
struct Rung {
  Range range;
  // With the routine's trial limit, which is at least 2. It has no test at all if trial division has the last word.
  Criterion criterion;
  std::vector<u128> exceptions = {};  // ascending; the routine calls these composite
  std::vector<u64> shapes = {};       // and n = (a+1)(ka+1) too, for these k and a = isqrt(n/k)
  std::string origin = {};            // of its hash, for a message: "sympy.toml, line 9: hash"

  [[nodiscard]] bool has_test() const { return criterion.test != Test::none || criterion.lucas; }
};

struct Routine {
  std::string title;
  std::vector<u64> further_trial_primes;  // ascending, above the rungs' trial limit
  std::vector<Rung> rungs;                // at least one; ascending, and with no odd number between them

  std::vector<Range> uncovered = {};  // asked about, but below or above the rungs; nothing can settle these

  [[nodiscard]] Range range() const { return {rungs.front().range.from, rungs.back().range.to}; }
};

// Whether the routine calls a composite n composite before any test: by a further trial prime, an exception or a shape.
bool is_turned_away(const Routine& routine, const Rung& rung, u128 n);

// Whether n > 1 comes as far as the rung's test, and is not settled by trial division or turned away.
bool meets_test(const Routine& routine, const Rung& rung, u128 n);

// The routine's answer for n > 1 by this rung, wherever n lies.
bool calls_prime(const Routine& routine, const Rung& rung, u128 n);

// The primes on which the rung's test has a rule of its own, ascending: they divide a base, or a fixed Q or D.
// Nothing if it was stopped.
std::optional<std::vector<u128>> special_primes(const Rung& rung, const ShouldStop& should_stop);

}  // namespace psphunt
