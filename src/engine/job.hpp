#pragma once

#include <string>

#include "psphunt/types.hpp"

namespace psphunt {

enum class EngineKind : std::uint8_t { construct = 0, sieve = 1 };

constexpr std::string_view name_of(EngineKind engine) { return engine == EngineKind::sieve ? "sieve" : "construct"; }

// How the sieve engine tells the primes that survive it from pseudoprimes.
enum class PrimeRule : std::uint8_t { proof = 0, baillie_psw = 1 };

constexpr std::string_view name_of(PrimeRule rule) { return rule == PrimeRule::proof ? "proof" : "baillie-psw"; }
constexpr std::string_view name_of(ZeroBase rule) { return rule == ZeroBase::pass ? "pass" : "fail"; }

// All that fixes the work units and their results, whatever the machine.
struct Job {
  Criterion criterion;
  Range range;
  EngineKind engine = EngineKind::construct;
  PrimeRule prime_rule = PrimeRule::proof;
  // Settings that change an engine's routes and never its finds, as "key=value,…". Empty means the defaults.
  std::string tuning;

  bool operator==(const Job&) const = default;
};

}  // namespace psphunt
