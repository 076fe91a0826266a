// Which of the facts in docs/method.md apply to a criterion. It is all that the engine knows of the tests.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "arith/integer.hpp"
#include "criteria/conditions.hpp"

namespace psphunt::construct {

struct PerfectPower {
  u64 value;
  u64 root;  // itself no perfect power
  u64 exponent;
};

// What the criterion implies, and what follows from its bases. The first base filters the candidates, and a Lucas test
// alone has none. An even base makes `odd_only` true too, and then λ takes in the factor 2.
struct Facts : Implications {
  explicit Facts(const Criterion& criterion);

  // Whether Dorais and Klyve's search shows that the square of this prime divides no pseudoprime.
  [[nodiscard]] bool square_is_ruled_out(u64 prime) const;

  // Whether a prime with this λ may divide a find. A λ of 0 says that the prime divides a base.
  [[nodiscard]] bool is_usable(u64 prime, u64 lambda) const { return lambda != 0 && prime > trial_limit; }

  [[nodiscard]] bool has_base_2() const { return !bases.empty() && bases.front() == 2; }
  // Whether F7 is used: for one base and its powers, or for a Lucas test alone. Any other search has shorter ways.
  [[nodiscard]] bool lists_orders() const { return !korselt && !partner && (bases.empty() || !lucas); }
  [[nodiscard]] bool has_three_korselt_primes() const { return korselt && most_factors == 3; }

  // The least base that is multiplicatively independent of the first.
  std::optional<u64> partner;
  // F6's base: the greatest number of which the first base, and each that depends on it, is a power.
  PerfectPower common_base = {};
  std::vector<u64> base_primes;  // ascending; these divide no pseudoprime
};

// Between these bounds, no prime q has 2^(q−1) ≡ 1 (mod q²). Below the lower one, the engine tests for itself.
inline constexpr u64 kWieferichTestedBelow = u64{1} << 20;
inline constexpr u64 kWieferichKnownBelow = 6'700'000'000'000'000;

class OrderFinder;

// What a limit on the number of prime factors leaves of a node's work (docs/method.md, "The number of factors").
class FactorLimit {
 public:
  // `primes` lists consecutive primes, and no lesser one divides a find. It is called only if the limit needs it.
  FactorLimit(const Facts& facts, const std::function<OrderFinder()>& primes);

  // Each of these takes the number of primes in the node k.
  [[nodiscard]] bool wants_last_primes(u32 primes) const { return primes + 1 >= fewest_; }
  [[nodiscard]] bool wants_children(u32 primes) const { return primes + 2 <= most_; }
  // A find has at least this product of primes besides its last and those of k.
  [[nodiscard]] u128 least_rest(u32 primes) const {
    return wants_last_primes(primes) ? 1
                                     : least_products_[std::min<u64>(fewest_ - primes - 1, least_products_.size() - 1)];
  }

 private:
  u64 fewest_;
  u64 most_;
  std::vector<u128> least_products_ = {1};  // entry j is at most any product of j primes of a find, or of more
};

}  // namespace psphunt::construct
