// F6 (docs/method.md): if n = k·r with r prime, the order d of the base mod r divides k − 1 and r − 1. So for each
// divisor d of k − 1, either the primes of that order are looked up in the factors of Φ_d(a), or those candidates are
// walked that have n ≡ 1 (mod d): one in d/gcd(d, λ(k)); or an order unit lists them. A Lucas test alone has ranks in
// place of orders: they divide k − (D/k), and n ≡ ε (mod d).
//
// A split takes the factors of k − 1, and a few steps for each of its small divisors.
#pragma once

#include <functional>
#include <vector>

#include "engine/construct/facts/lucas_classes.hpp"
#include "engine/construct/tree/node.hpp"

namespace psphunt::construct {

struct OrderSplit {
  // The share of the candidates that the walks take.
  [[nodiscard]] double walked_share() const;

  struct Factored {
    u64 order;
    u64 period;  // of the walk that it spares
  };

  std::vector<Factored> factored;  // the orders to look up
  std::vector<Factored> listed;    // the orders whose primes above √B are left to their units
  std::vector<u64> periods;        // each is a walk over the n ≡ 1 (mod period·λ(k)); none divides another
};

// Which Φ_d(a) are factored. It follows from the job and the node alone, so the parts of a pivot agree.
struct FactoringRule {
  // The hardest numbers of this length take minutes, and every process may have to factor them.
  static constexpr double kMostBits = 192;

  // The length of the longest Φ_d(a) to factor, if d would leave a walk of this period.
  [[nodiscard]] double most_bits(u64 period) const;

  double bits_for_all_terms;  // as costly as a walk of period 1
  double least_bits;          // so much is factored in any case,
  double highest_bits;        // and never more than this
  // Whether an order that is not factored has a unit, whose list reaches the node's last candidate.
  std::function<bool(OrderSplit::Factored)> is_listed = nullptr;
};

// Factoring takes twice as long for every so many bits.
inline constexpr double kBitsADoubling = 8;

// The mean nanoseconds that it takes to factor a number of so many bits; and the bits for a cost.
double factoring_cost(double bits);
double bits_factored_in(double cost);

u64 totient(u64 n);

// About log₂ of the ratio of successive terms of U, and at least 1/2.
double bits_a_term(LucasSequence sequence);

// For a node k < 2^63 whose candidates have the step `lambda`, and n ≡ ε modulo that. With bases, ε must be 1.
OrderSplit split_by_order(const Facts& facts, const LucasClass& lucas_class, u64 k, u64 lambda, const PrimeOrder& pivot,
                          const FactoringRule& rule);

// The terms c with k·c ≡ ε (mod period·step), for a period that is coprime to k.
Progression terms_of_period(u128 k, const Progression& terms, u64 period, int epsilon = 1);

}  // namespace psphunt::construct
