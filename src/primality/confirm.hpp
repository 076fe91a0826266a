// The last word on each find. Every hit of an engine goes through this plain code.
#pragma once

#include <optional>
#include <span>

#include "psphunt/types.hpp"

namespace psphunt {

// The record of n if it is a pseudoprime by the criterion, else nothing. `known_primes` may name some of n's prime
// factors, to save finding them; they are checked.
std::optional<Pseudoprime> confirm(const Criterion& criterion, u128 n, std::span<const u64> known_primes = {});

}  // namespace psphunt
