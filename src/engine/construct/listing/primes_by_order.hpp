// The primes mod which F6's base has a given order d: those of Φ_d(a) that do not divide d. If a = b^e, the value is
// taken in pieces Φ_D(b), for the D with D/gcd(D, e) = d. The primes of a given rank come in the same way from U(d).
// Every prime is proved.
//
// A short piece is factored in full, by elliptic curves: on average in about a millisecond for 80 bits, and a second
// for 160. A long one gives its primes up to a bound, by F7.
#pragma once

#include <gmpxx.h>

#include <atomic>
#include <mutex>
#include <optional>
#include <vector>

#include "arith/lucas_chain.hpp"
#include "engine/construct/facts/order_split.hpp"
#include "engine/engine.hpp"

namespace psphunt::construct {

// The group of the units mod r, which has r − 1 elements; or that of a sequence's γ, which has r − (D/r).
struct PollardGroup {
  u64 base = 0;
  std::optional<LucasSequence> sequence = std::nullopt;
};

// The memory of stage 2 by GMP-ECM's own count, which leaves out about a third.
constexpr double kMostStageTwoBytes = 600e6;

// F7 finds each prime whose group has s·j elements, for the step s and a j up to the last index J.
struct PollardBounds {
  u64 step;
  u64 last_index;
  double factored_bits;  // once so little of the value is left, it is factored in full
  double most_bytes = kMostStageTwoBytes;
};

// Proved primes of the value, in no order and perhaps repeated: all those within the bounds, and perhaps others.
// Throws Stopped.
std::vector<mpz_class> primes_by_pollard(mpz_class value, const PollardGroup& group, const PollardBounds& bounds,
                                         const StopFlag& stop);

// Nanoseconds on the core of the cost model, and bytes.
double pollard_cost(const PollardGroup& group, double bits, double last_index);
double pollard_bytes(double bits, double last_index);

// Any thread may use it.
class PrimesByOrder {
 public:
  explicit PrimesByOrder(const PerfectPower& base) : group_{base.root}, exponent_(base.exponent) {}
  explicit PrimesByOrder(LucasSequence sequence) : group_{0, sequence} {}

  // The primes below 2^128, ascending. The order is factored in full, when it is first asked for. Throws Stopped.
  const std::vector<u128>& of_order(u64 order, const StopFlag& stop);
  [[nodiscard]] double factoring_seconds() const { return factoring_seconds_; }

  // The primes in a range below 2^63, ascending. Values of up to `factored_bits` are factored in full; by default,
  // those for which that is quicker than F7. Throws Stopped.
  [[nodiscard]] std::vector<u64> within(Range range, u64 order, std::optional<u64> factored_bits,
                                        const StopFlag& stop) const;

  // What within() takes, up to this bound.
  struct Price {
    double nanoseconds;
    double bytes;
  };
  [[nodiscard]] Price price(u64 order, u64 bound) const;

 private:
  struct Entry {
    std::once_flag listed;
    std::vector<u128> primes;
  };

  // Φ_D(b), or one of its two halves.
  struct Piece {
    u64 root_order;  // D
    int half;        // 1 or −1, or 0 for the whole
    u64 step;        // divides the size of the group mod each of its primes
    double bits;     // roughly
  };

  [[nodiscard]] std::vector<Piece> pieces_of(u64 order) const;
  [[nodiscard]] mpz_class term(u64 index) const;  // b^index − 1, or |U(index)|
  [[nodiscard]] mpz_class value_of(const Piece& piece) const;

  PollardGroup group_;
  u64 exponent_ = 1;
  std::atomic<double> factoring_seconds_ = 0;  // of CPU time, in of_order()
  // A value has at least φ(d)/2 bits. No d below 30030 is more than 5·φ(d), and no larger one has so short a value.
  std::vector<Entry> entries_ = std::vector<Entry>(static_cast<std::size_t>(10 * FactoringRule::kMostBits));
};

}  // namespace psphunt::construct
