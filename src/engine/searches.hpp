// The engines that make_engine() chooses among, and the observer through which `trace` watches one of them.
#pragma once

#include "engine/engine.hpp"

namespace psphunt {
namespace construct {

// Is told of a unit's work as it is done, so that it can be compared with the required work (docs/method.md).
class Observer {
 public:
  enum Visit : std::uint8_t {
    closed,
    expanded,
    factored,  // an expanded node, whose last primes have come by the gcd or the factor route
  };

  virtual ~Observer() = default;

  // The nodes from now on are those of a class of the Lucas test: that of this turn, or the open class from there on.
  virtual void entered(u64 /*turn*/, bool /*is_open*/) {}
  virtual void visited(Visit visit, u128 k) = 0;
  // A power that tests a candidate, as the kernel gave it.
  virtual void took_power(u64 base, u128 exponent, u128 modulus, u128 residue) = 0;
};

}  // namespace construct

// The construct engine's table holds primes below 2^39, the cube root of this bound. No search could get near it.
inline constexpr u128 kLargestConstructBound = (u128{1} << 117) - 1;

// Builds the pseudoprimes from their prime factors, at a cost of about B^(2/3) with several bases (docs/method.md).
// An observer is told of the work of every unit, on the thread that runs it, and must outlive the engine.
std::unique_ptr<Engine> make_construct_engine(const Job& job, const PowerKernel& kernel,
                                              construct::Observer* observer = nullptr);

// Builds the pseudoprimes from their least prime up, which suits those with many factors (docs/many-factors.md). The
// criterion must imply a Fermat test.
std::unique_ptr<Engine> make_prefix_engine(const Job& job, const PowerKernel& kernel);

// For Test::even, below 2^64. It builds the numbers from their prime factors too (docs/even.md).
std::unique_ptr<Engine> make_even_engine(const Job& job, const PowerKernel& kernel);

// The engine that goes through a range of n, at a cost linear in its width. docs/sieve.md has the method and its proof.
std::unique_ptr<Engine> make_sieve_engine(const Job& job, const PowerKernel& kernel);

// The sieve engine where a hashed table is the whole test. It sieves by the primes up to the tuning `limit`, and those
// up to the tuning `table` have orders.
std::unique_ptr<Engine> make_table_sieve(const Job& job, const PowerKernel& kernel);

// For a criterion with a hashed table. It searches the whole range once for each row's bases, and keeps the finds that
// hash to that row. Their `passed` is settled by make_engine().
std::unique_ptr<Engine> make_rows_engine(const Job& job, const PowerKernel& kernel);

}  // namespace psphunt
