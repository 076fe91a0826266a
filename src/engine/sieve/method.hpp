// The method of a sieve: its limits, its units, and the rule by which it tells primes from pseudoprimes.
#pragma once

#include <string>
#include <vector>

#include "engine/sieve/candidates.hpp"
#include "model/job.hpp"

namespace psphunt::sieve {

enum class Rule : std::uint8_t {
  square_root,  // the sieve reaches the square root, so the primes are never candidates
  prime_bases,  // the strong test to the first 12 or 13 primes, below their least counterexample
  proof,        // is_proved_prime
  baillie_psw,
};

// The rule in a sentence, for a search up to `bound`.
std::string statement_of(Rule rule, u128 bound);

// Takes odd numbers up to `bound` with no small prime factor, and drops those that the rule calls prime.
// For Rule::prime_bases they ascend.
void drop_primes(Rule rule, u128 bound, std::vector<u128>& numbers, const SurvivorTester& tester);

struct Method {
  Rule rule = Rule::square_root;
  u32 sieve_limit = 0;                    // the multiples of the primes up to here are crossed off
  u32 table_limit = 0;                    // the orders of the primes up to here are known
  std::vector<CommonClass> classes = {};  // of a Lucas test that is sieved by, those with ranks; the others are open
  u64 intervals = 1;
  u32 parts = 1;  // of each interval
  double seconds = 0;
};

// Reads the tunings `rule` (root, bases or proof), `limit`, `table`, `intervals`, `parts` and, with a Lucas test,
// `classes`.
Method choose_method(const Job& job);

}  // namespace psphunt::sieve
