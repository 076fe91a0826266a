// The tree of docs/even.md: it builds each n from a power of 2 and its odd primes, from the second largest downwards.
#pragma once

#include <vector>

#include "engine/construct/facts/facts.hpp"
#include "engine/construct/listing/primes_by_order.hpp"
#include "engine/even/usable_primes.hpp"

namespace psphunt::even {

// What the units of one search share. Any thread may use it.
struct Context {
  Context(const std::vector<u64>& the_bases, Range the_range, const PowerKernel& the_kernel);

  const std::vector<u64> bases;
  const Range range;
  const PowerKernel& kernel;
  const std::vector<UsablePrime> children;  // up to the cube root of the range's end
  const construct::Facts facts;             // of the Fermat test to these bases, for F6
  mutable construct::PrimesByOrder primes_by_order;
};

// The n whose pivot lies in the interval, confirmed and ascending. The pivot is the second largest odd prime factor,
// or 1 if there is none. Throws Stopped.
std::vector<Pseudoprime> search_pivots(const Context& context, u64 first, u64 last, const StopFlag& stop);

}  // namespace psphunt::even
