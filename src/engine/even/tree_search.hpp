// The tree of docs/even.md: it builds each n from a power of 2 and its odd primes, from the second largest downwards.
#pragma once

#include <vector>

#include "arith/power_kernel.hpp"
#include "engine/construct/facts/facts.hpp"
#include "engine/construct/listing/primes_by_order.hpp"
#include "model/job.hpp"

namespace psphunt::even {

// By E1 and E2 of docs/even.md.
struct UsablePrime {
  u64 prime;
  u64 lambda;      // the lcm of the orders of the bases that it does not divide; odd
  bool squarable;  // its square may divide n
};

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

// Finds the n whose pivot, the second largest prime factor, lies in the interval. Throws Stopped.
UnitResult search_pivots(const Context& context, const Unit& unit, const StopFlag& stop);

}  // namespace psphunt::even
