// The tests with bases and the Lucas tests in their plainest form, on GMP. They define the answers that the engines
// must reach.
#pragma once

#include <gmpxx.h>

#include <functional>

#include "criteria/lucas_rules.hpp"
#include "criteria/test_kinds.hpp"

namespace psphunt {

// Whether n >= 2 passes one of the four tests that have bases. An even n passes none but fermat.
bool passes_base(Test test, const mpz_class& n, const mpz_class& base, ZeroBase zero_base = ZeroBase::fail);

bool passes_bases(Test test, const mpz_class& n, const std::vector<u64>& bases, ZeroBase zero_base = ZeroBase::fail);

// Korselt's criterion, given the ascending prime factors of n with repeats.
bool is_carmichael(u128 n, const std::vector<u128>& factors);

// U(index), V(index) and Q^index, as least residues.
struct LucasTerms {
  mpz_class u;
  mpz_class v;
  mpz_class q_power;
};
// For an odd n > 1.
LucasTerms lucas_terms(LucasSequence sequence, const mpz_class& index, const mpz_class& n);

// The tests that n passes with these parameters. An even n passes none, nor does one that shares a factor with Q·D.
// The extra strong tests are passed only where Q = 1.
LucasTestSet lucas_tests_passed(const LucasParameters& parameters, const mpz_class& n);
bool passes_lucas(const LucasCriterion& lucas, const mpz_class& n);

// The same once the parameters are chosen, for an odd n that is prime to Q·D. With n − ε = d·2^s and d odd, `visit`
// sees the terms at d·2^i, for i from 0 to s.
LucasTestSet follow_lucas_chain(const LucasChoice& choice, const mpz_class& n,
                                const std::function<void(u64 i, const LucasTerms&)>& visit);

}  // namespace psphunt
