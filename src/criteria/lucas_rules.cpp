// One search for the parameters serves words and big numbers alike, so the two cannot choose differently.
#include "criteria/lucas_rules.hpp"

#include <cstdlib>

#include "criteria/test_kinds.hpp"

namespace psphunt {
namespace {

// `symbol_of(D)` is (D/n), and `divides(D)` tells whether n divides D.
template <typename Symbol, typename Divides, typename IsSquare>
std::optional<LucasChoice> choose(const LucasParameters& parameters, Symbol symbol_of, Divides divides,
                                  IsSquare is_square) {
  // A square has no symbol of −1, and would go on for ever. Few other numbers reach this turn, and pay for the test.
  constexpr u64 kTurnOfSquareTest = 8;
  for (u64 turn = 0;; ++turn) {
    const LucasSequence sequence = sequence_at(parameters, turn);
    const int symbol = symbol_of(sequence.discriminant());
    if (parameters.rule == LucasRule::fixed) {
      if (symbol == 0 || symbol == -parameters.jacobi) return std::nullopt;
      return LucasChoice{sequence, symbol, turn};
    }
    if (symbol == -1) return LucasChoice{sequence, symbol, turn};
    if (symbol == 0 && parameters.zero_symbol == ZeroSymbol::reject && !divides(sequence.discriminant()))
      return std::nullopt;
    if (turn == kTurnOfSquareTest && is_square()) return std::nullopt;
  }
}

}  // namespace

LucasSequence sequence_at(const LucasParameters& parameters, u64 turn) {
  const auto i = static_cast<i64>(turn);
  switch (parameters.rule) {
    case LucasRule::fixed:
      return {parameters.p, parameters.q};
    case LucasRule::selfridge:
      return {1, (1 - (turn % 2 == 0 ? 1 : -1) * (5 + 2 * i)) / 4};
    case LucasRule::baillie:
      return {3 + i, 1};
    case LucasRule::odd_p:
      return {3 + 2 * i, 1};
  }
  throw InputError("there is no such rule");
}

std::optional<LucasChoice> choose_sequence(const LucasParameters& parameters, const mpz_class& n,
                                           std::vector<int>* symbols_tried) {
  const auto symbol_of = [&](i64 d) {
    const int symbol = mpz_si_kronecker(d, n.get_mpz_t());
    if (symbols_tried != nullptr) symbols_tried->push_back(symbol);
    return symbol;
  };
  return choose(
      parameters, symbol_of, [&](i64 d) { return d % n == 0; },
      [&] { return mpz_perfect_square_p(n.get_mpz_t()) != 0; });
}

std::optional<LucasChoice> choose_sequence_in_words(const LucasParameters& parameters, u128 n) {
  return choose(
      parameters, [n](i64 d) { return jacobi_symbol(d, n); },
      [n](i64 d) { return static_cast<u64>(std::abs(d)) % n == 0; },
      [n] { return u128{square_root(n)} * square_root(n) == n; });
}

// The sign of P changes only the signs of some terms, and no test looks at those. An n that is not rejected at a symbol
// of 0 gets the same parameters where such symbols are skipped. And an n with the symbol −1 for a rule's first
// parameters gets those from the rule.
bool implies(const LucasCriterion& first, const LucasCriterion& second) {
  // Each member is named here, so that a new one does not compile until it is weighed.
  const auto& [test, parameters] = second;
  const auto& [rule, p, q, jacobi, zero_symbol] = parameters;
  const LucasParameters& narrow = first.parameters;
  if (!implies(first.test, test)) return false;
  if (narrow.rule == LucasRule::fixed && rule != LucasRule::fixed) {
    const LucasSequence tried_first = sequence_at(parameters, 0);
    return narrow.jacobi == -1 && std::abs(narrow.p) == tried_first.p && narrow.q == tried_first.q;
  }
  return narrow.rule == rule && std::abs(narrow.p) == std::abs(p) && narrow.q == q &&
         (jacobi == 0 || jacobi == narrow.jacobi) &&
         (zero_symbol == ZeroSymbol::skip || narrow.zero_symbol == ZeroSymbol::reject);
}

std::string_view flaw_of(const LucasCriterion& lucas) {
  const auto& [rule, p, q, jacobi, zero_symbol] = lucas.parameters;
  if (rule != LucasRule::fixed) {
    if (p != 0 || q != 0) return "a rule picks P and Q itself";
    if (jacobi != 0) return "a rule always has (D/n) = -1, so only fixed parameters take a symbol";
  } else {
    constexpr i64 kLimit = LucasSequence::kParameterLimit;
    if (p <= -kLimit || p >= kLimit || q <= -kLimit || q >= kLimit) return "P and Q are below 2^30 in size";
    if (jacobi < -1 || jacobi > 1) return "the symbol (D/n) is 1 or -1";
    if (zero_symbol != ZeroSymbol::reject) return "only a rule can skip a symbol of 0";
    if (q == 0) return "Q must not be 0";
    // γ + 1/γ = P²/Q − 2 is then from −2 to 2.
    if (p * p % q == 0 && 0 <= p * p / q && p * p / q <= 4) {
      return "P^2 is 0, Q, 2Q, 3Q or 4Q, so the sequence is degenerate and the test tells nothing about primes";
    }
    if (jacobi == -1 && LucasSequence{p, q}.has_square_discriminant()) return "D is a square, so no n has (D/n) = -1";
  }
  if (traits_of(lucas.test).needs_unit_q && sequence_at(lucas.parameters, 0).q != 1)
    return "the extra strong tests need Q = 1";
  return "";
}

}  // namespace psphunt
