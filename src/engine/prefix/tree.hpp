// The tree of prefixes (docs/many-factors.md): the primes that it is built from, its children, and how each prefix is
// treated, at what cost. The search and the estimate of its time both go by this.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "arith/logarithms.hpp"
#include "engine/construct/facts/characters.hpp"
#include "engine/construct/facts/fraction_bound.hpp"
#include "engine/construct/tree/node.hpp"
#include "model/job.hpp"
#include "model/spellings.hpp"
#include "model/stop.hpp"

namespace psphunt::prefix {

// A prime that may divide a find, with what decides which others it goes with.
struct Factor {
  // The low half has small_prime_bit(p) for each p that divides λ. The high half is the signature, where F2 holds.
  u64 traits;
  u32 prime;
  u32 lambda;
  FixedLog log;     // log_below(prime)
  bool is_repeat;   // the entry before it has the same prime
  bool has_repeat;  // so has the entry after it
};

// For a prime below 2^32 that stands once, and has this λ.
Factor factor_with(u64 prime, u64 lambda, u64 signature);

// All primes up to `reach` that may divide a find. They ascend, and each stands as often as it may divide one.
struct FactorList {
  std::vector<Factor> factors;
  u64 reach;
};

// Its list begins short, and grows as the units need. A longer list begins with the shorter one. Any thread may use it.
class FactorTable {
 public:
  // The longest list takes 350 MB.
  static constexpr u64 kLongestReach = u64{1} << 28;

  FactorTable(const construct::Facts& facts, const PowerKernel& kernel);

  [[nodiscard]] const std::shared_ptr<const FactorList>& shortest() const { return shortest_; }
  // Takes at most kLongestReach. Throws Stopped.
  [[nodiscard]] std::shared_ptr<const FactorList> reaching(u64 reach, const StopFlag& stop) const;

 private:
  [[nodiscard]] std::shared_ptr<const FactorList> extended(const FactorList& list, u64 reach,
                                                           const StopFlag& stop) const;

  const construct::Facts& facts_;
  const PowerKernel& kernel_;
  construct::Characters characters_;
  construct::FractionBound bound_;
  std::shared_ptr<const FactorList> shortest_;
  mutable std::mutex growing_;
  mutable std::shared_ptr<const FactorList> longest_;
};

// The product k of the least primes of some numbers.
struct Prefix {
  construct::Node node;  // k, its candidates and the number of its primes
  Spellings spellings = {};
  FixedLog room = 0;  // at least the logarithm of B/k
  u32 largest_prime = 1;
  u32 next_factor = 0;  // the index in the list after that of its largest prime
  u64 checked_traits = 0;
  u64 wanted_traits = 0;

  [[nodiscard]] bool admits(const Factor& factor) const { return (factor.traits & checked_traits) == wanted_traits; }
};

enum class Walk : std::uint8_t { none, last_primes, all_candidates };

struct Treatment {
  Walk walk = Walk::none;
  u64 child_limit = 0;  // no child that is to be visited has a larger prime
};

// A factor that may give a child.
struct Opening {
  u32 index;       // in the list
  FixedLog slack;  // what the least primes from this one on leave of the room
};

class Tree {
 public:
  // Every prefix with `closed_from` primes is closed, and no other by choice. By default the costs decide.
  Tree(const Job& job, const PowerKernel& kernel, std::optional<u64> closed_from);

  [[nodiscard]] Prefix root() const;
  [[nodiscard]] Treatment treatment_of(const Prefix& prefix) const;
  // How many primes a child's numbers have besides those of the prefix, at least.
  [[nodiscard]] int primes_left(const Prefix& prefix) const;

  // Lists the openings, ascending, up to the limit, or up to the list's reach if that is less.
  void list_openings(const Prefix& prefix, const FactorList& list, u64 limit, std::vector<Opening>& openings) const;

  // On the reference core.
  [[nodiscard]] double walk_seconds(const Prefix& prefix, Walk walk) const;
  [[nodiscard]] double listing_seconds(const Prefix& prefix, u64 limit) const;
  [[nodiscard]] static double child_seconds(const Prefix& parent);

  const Job job;
  const PowerKernel& kernel;
  const construct::Facts facts;
  const FactorTable table;

 private:
  [[nodiscard]] bool is_better_closed(const Prefix& prefix, const Treatment& expanded) const;

  std::optional<u64> closed_from_;
};

// Nothing if the child has no candidates. The factor has this index in the list.
std::optional<Prefix> child_of(const Prefix& parent, const Factor& factor, u32 index);

inline bool overlap(Range interval, const Spellings& spellings) {
  return spellings.first() <= interval.to && interval.from <= spellings.last();
}

// What the whole search takes, by a weighted sample of its tree.
struct Needs {
  double seconds;
  u64 largest_child;  // of the prefixes in the sample
};

// The sample has about `width` prefixes at each depth.
Needs sampled_needs(const Tree& tree, u64 width);

// At most `wanted` units of about equal cost, which tile the spellings. Their ids count from 0.
std::vector<Unit> cut_into_units(const Tree& tree, Range spellings, u64 wanted);

}  // namespace psphunt::prefix
