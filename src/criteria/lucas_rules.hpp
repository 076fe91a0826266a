// How a Lucas test gets its parameters (docs/lucas.md).
#pragma once

#include <gmpxx.h>

#include <optional>
#include <string_view>
#include <vector>

#include "arith/lucas_chain.hpp"

namespace psphunt {

// What a rule tries at its turn 0, 1, 2, …. Fixed parameters have only the turn 0.
LucasSequence sequence_at(const LucasParameters& parameters, u64 turn);

struct LucasChoice {
  LucasSequence sequence;
  int epsilon;  // (D/n): 1 or −1
  u64 turn;
};

// The parameters for an odd n > 1. Nothing if n fails before any chain is computed: by a symbol of 0, as a square
// under a rule, or by the symbol that `jacobi` forbids. `symbols_tried` gets the symbol (D/n) of each turn.
std::optional<LucasChoice> choose_sequence(const LucasParameters& parameters, const mpz_class& n,
                                           std::vector<int>* symbols_tried = nullptr);
std::optional<LucasChoice> choose_sequence_in_words(const LucasParameters& parameters, u128 n);

// Whether every number that passes the first passes the second, as far as the definitions show.
bool implies(const LucasCriterion& first, const LucasCriterion& second);

// Why these are no parameters of the test; empty if they are sound.
std::string_view flaw_of(const LucasCriterion& lucas);

}  // namespace psphunt
