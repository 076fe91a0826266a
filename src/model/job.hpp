// A job, its units and their results: all that the engines and the store share of one search.
#pragma once

#include <string>
#include <vector>

#include "arith/integer.hpp"
#include "psphunt/requests.hpp"

namespace psphunt {

// What the intervals of an engine's units are made of.
enum class Cover : std::uint8_t {
  numbers,    // each unit settles its own stretch of the range, and so meets its primes too
  pivots,     // second largest prime factors, each of which has finds all over the range
  rows,       // those of a hashed table, counted from 1; each has finds all over the range too
  spellings,  // of the finds' primes (model/spellings.hpp); each has finds all over the range too
};

// As much of an engine as one needs to read its ledger.
struct EngineTraits {
  std::string_view name;
  Cover cover;
};

constexpr EngineTraits traits_of(EngineKind engine) {
  switch (engine) {
    case EngineKind::construct:
      return {"construct", Cover::pivots};
    case EngineKind::sieve:
      return {"sieve", Cover::numbers};
    case EngineKind::rows:
      return {"rows", Cover::rows};
    case EngineKind::prefix:
      return {"prefix", Cover::spellings};
    case EngineKind::even_tree:
      return {"even", Cover::pivots};
  }
  throw InputError("there is no such engine");
}

constexpr std::string_view name_of(EngineKind engine) { return traits_of(engine).name; }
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

  [[nodiscard]] Cover cover() const { return traits_of(engine).cover; }
  bool operator==(const Job&) const = default;
};

// What the units' intervals tile: the job's range, the pivots from 1 to the square root of its end, the rows, or the
// spellings.
Range unit_domain(const Job& job);

// The point of the domain whose unit finds a record: n, its pivot, its row or its spelling. The divisors of a base that
// only pass by ZeroBase::pass follow the same rule.
u128 owner_of(const Job& job, const Pseudoprime& record);

// A piece of a job: an interval of pivots (construct), of n (sieve), of spellings (prefix) or of rows, both ends
// included. A heavy interval is shared by `parts` consecutive units. In the order of their ids, a job's intervals tile
// its domain. The order units of construct follow those (docs/method.md, "Order units").
struct Unit {
  u64 id = 0;
  u128 first = 0;
  u128 last = 0;
  u32 part = 0;
  u32 parts = 1;

  bool operator==(const Unit&) const = default;
};

// The evidence that a unit's work was done. It is the same on every kernel.
struct UnitEvidence {
  u64 pivots = 0;        // construct: the primes in the interval, counted by part 0 alone; sieve: 0
  u64 order_digest = 0;  // of what the mathematics fixes, for any version and tuning: the pivots and their orders
  u64 work_digest = 0;   // of the candidates and residues, for one version and tuning

  bool operator==(const UnitEvidence&) const = default;
};

struct UnitResult {
  UnitEvidence evidence;
  // Confirmed, ascending, distinct. No other unit of the job has them. The finds of an interval follow from the
  // mathematics and the job's order units; how its parts divide them depends on the tuning.
  std::vector<Pseudoprime> finds;
};

}  // namespace psphunt
