// What the tests of Lucas searches compare with: ranks by factoring and GMP, and random parameters.
#pragma once

#include "criteria/plain_tests.hpp"
#include "engine/construct/plain_orders.hpp"

namespace psphunt::testing {

inline u64 plain_rank(LucasSequence sequence, u64 prime) {
  u64 rank = prime - mpz_si_kronecker(sequence.discriminant(), mpz_class(prime).get_mpz_t());
  for (const u128 factor : prime_factors(rank)) {
    if (lucas_terms(sequence, rank / low_word(factor), prime).u == 0) rank /= low_word(factor);
  }
  return rank;
}

// Any test, with any rule that suits it or with fixed parameters. Among those, D may be a square.
inline LucasCriterion random_lucas_criterion(std::mt19937_64& random) {
  while (true) {
    LucasCriterion lucas = {kLucasTests[random() % kLucasTests.size()], {static_cast<LucasRule>(random() % 4)}};
    if (lucas.parameters.rule == LucasRule::fixed) {
      const i64 size = random() % 5 == 0 ? 100'000 : 9;
      const auto parameter = [&] { return static_cast<i64>(random() % (2 * size)) - size; };
      lucas.parameters.p = parameter();
      lucas.parameters.q = traits_of(lucas.test).needs_unit_q ? 1 : parameter();
      lucas.parameters.jacobi = random() % 2 == 0 ? 0 : 1 - 2 * static_cast<int>(random() % 2);
    } else if (random() % 3 == 0) {
      lucas.parameters.zero_symbol = ZeroSymbol::skip;
    }
    if (flaw_of(lucas).empty()) return lucas;
  }
}

inline Criterion with_lucas(Criterion criterion, LucasCriterion lucas) {
  criterion.lucas = lucas;
  return criterion;
}

inline Criterion lucas_alone(LucasTest test, LucasParameters parameters) {
  return with_lucas({Test::none, {}}, {test, parameters});
}

}  // namespace psphunt::testing
