// A criterion is a set of conditions, all of which a pseudoprime meets. The engines do not know the tests: they prune
// by what the conditions imply, and leave the last word to their plain forms.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <vector>

#include "arith/integer.hpp"
#include "criteria/test_kinds.hpp"

namespace psphunt {

// What holds for every number that meets some conditions. F1 to F6 are the facts of docs/method.md.
struct Implications {
  // a^(n−1) ≡ 1 (mod n) for each of these ascending bases, unless n divides a. That gives F1, and F4 to F6.
  std::vector<u64> bases;
  bool korselt = false;     // n is squarefree, and q − 1 divides n − 1 for each of its primes q
  bool signatures = false;  // F2, for those bases
  bool characters = false;  // F3, for those bases
  bool odd_only = false;
  u64 trial_limit = 0;  // no prime up to this divides n
  u64 fewest_factors = 0;
  u64 most_factors = kMaxU64;
  // γ^(n−ε) = 1 mod each prime of n, for the sequence that these give n (docs/lucas.md).
  std::optional<LucasParameters> lucas;
  bool rank_signatures = false;  // F2, for γ
};

// The tests that a number has passed.
struct Passed {
  TestSet with_bases = 0;
  LucasTestSet lucas = 0;
};

Implications implications_of(const Criterion& criterion);

// The conditions that need no factors. Nothing if n fails one, and else the tests that n has passed.
std::optional<Passed> screen(const Criterion& criterion, const mpz_class& n);

// The other conditions, given the ascending prime factors of an n that passed the screen.
bool admits_factors(const Criterion& criterion, u128 n, const std::vector<u128>& factors);

// No criterion has a pseudoprime below it, so a search from here is as good as one from 1.
inline constexpr u128 kLeastComposite = 4;

// No number below 2^128 has more prime factors.
inline constexpr u64 kMostPrimeFactors = 127;

inline bool has_test(const Criterion& criterion) { return criterion.test != Test::none || criterion.lucas; }

inline bool limits_factors(const Criterion& criterion) {
  return criterion.fewest_factors != 0 || criterion.most_factors != kMaxU64;
}

// Whether every composite that meets `narrow` meets `wide`, as far as the definitions show. The divisors of narrow's
// bases are left aside, and with them the zero-base rules. This alone decides whether a store or list has all of an
// answer.
bool implies(const Criterion& narrow, const Criterion& wide);

// Why this is no criterion, or not in the form that types.hpp asks for; empty if it is sound.
std::string_view flaw_of(const Criterion& criterion);

// The one form of each question, so that stores of that question can be resumed and merged. Throws InputError for a
// flaw.
Criterion checked(Criterion criterion);
// Throws InputError if the range is empty.
Range checked(Range range);

}  // namespace psphunt
