// The cost model: nanoseconds on a reference core (AVX2, 3 GHz), from operation counts. It picks each node's route and
// sizes the work units, so it uses only operations that IEEE 754 rounds alike everywhere. It may change the time, never
// the finds.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "engine/construct/facts/facts.hpp"
#include "engine/construct/facts/fraction_bound.hpp"
#include "engine/construct/facts/order_split.hpp"
#include "engine/construct/listing/listing.hpp"
#include "engine/construct/tree/node.hpp"
#include "engine/tuning.hpp"

namespace psphunt::construct {

// A job that needs more units, at some seconds each, is out of reach; its units just grow longer.
inline constexpr u64 kMostUnits = u64{1} << 19;

// Ways to find the last prime of an expanded node.
enum class Route : std::uint8_t { walk, gcd, factor };

// Overrides of the cost model, for tests and experiments. None of them changes the finds.
struct Tuning {
  // Reads "key=value,…"; throws InputError.
  explicit Tuning(std::string_view settings) {
    TuningText text(settings);
    if (const auto node = text.take_choice("node", {"close", "expand"})) expand = *node == 1;
    if (const auto way = text.take_choice("route", {"walk", "gcd", "factor"})) route = static_cast<Route>(*way);
    factored = text.take_number("factored", 0, static_cast<u64>(FactoringRule::kMostBits));
    listed = text.take_number("listed", 0, kMostUnits / 8);
    classes = text.take_number("classes", 0, kMaxU64);
    wide = text.take_choice("width", {"64", "128"}) == 1;
    root_table = text.take_choice("roots", {"table", "walk"}) != 1;
    units = text.take_number("units", 1, kMostUnits);
    shared_from = text.take_number("share", 1, kMaxU64).value_or(shared_from);
    text.finish();
  }

  std::optional<bool> expand;      // node=close|expand
  std::optional<Route> route;      // route=walk|gcd|factor, wherever that takes at most 0.4 ms more
  std::optional<u64> factored;     // factored=BITS: F6's limit on the length of a Φ_d(a)
  std::optional<u64> listed;       // listed=N: the orders from 2 to N have units, and no others
  std::optional<u64> classes;      // classes=N: so many classes of a Lucas test are split off at every pivot
  bool wide = false;               // width=128: candidates take the 128-bit path
  bool root_table = true;          // roots=walk: pivots near √B are walked like the others
  std::optional<u64> units;        // units=N: about this many work units
  u64 shared_from = u64{1} << 22;  // share=N: the parts of a pivot share nodes of at least N candidates
};

// About the number of primes up to x.
double primes_up_to(double x);

class CostModel {
 public:
  CostModel(const Facts& facts, const Characters& characters, const LucasClasses& classes, const FractionBound& bound,
            const FactorLimit& factor_limit, const Listing& listing, const Tuning& tuning, Range range);

  // The model for one class of a Lucas test.
  [[nodiscard]] CostModel in_class(const LucasClass& lucas_class) const;

  struct ClassCount {
    std::size_t split;  // so many classes get a tree of their own
    bool has_open;      // those classes leave some multiples of the pivot
  };
  [[nodiscard]] ClassCount classes_for(u64 pivot, double lambda) const;

  // Whether long walks are split by F6, and sieved on an outer wheel. With three characters or more, F3 and F5 leave
  // little of them to gain.
  [[nodiscard]] bool splits_walks() const { return splits_walks_; }

  struct Choice {
    bool expand;
    Route route;
    double own_cost;  // without the children
  };
  [[nodiscard]] Choice choose(const Node& node, const PrimeOrder& pivot) const;

  // F6 for the last primes among these candidates of k.
  [[nodiscard]] OrderSplit split(u128 k, const Progression& terms, const PrimeOrder& pivot) const;

  // For the choice of the listed orders: the split under another listing, and the walk that it shortens.
  using IsListed = decltype(FactoringRule::is_listed);
  [[nodiscard]] OrderSplit split(u128 k, const Progression& terms, const PrimeOrder& pivot, IsListed is_listed) const;
  [[nodiscard]] double last_prime_walk_cost(u128 k, const Progression& terms) const;
  [[nodiscard]] bool may_leave_orders(u128 k, const Progression& terms) const;
  // The name of an order in this class. No order from kMostUnits up is listed, so those orders share a name.
  [[nodiscard]] OrderName name_of(u64 order) const;
  // The node k·q, unless F1 or F2 rules it out.
  [[nodiscard]] std::optional<Node> child_of(const Node& node, const PrimeOrder& prime, const PrimeOrder& pivot) const;

  // R(k), by F5 or by Korselt's criterion.
  [[nodiscard]] u128 last_prime_cap(u128 k) const { return facts_->korselt ? k : bound_->last_prime_cap(k); }

  // How to sieve a walk for primes, on a wheel of this size.
  struct Sieving {
    u32 limit;         // the largest prime that is worth it
    bool by_patterns;  // on all the terms, rather than on the list of those that F3 leaves
  };
  [[nodiscard]] Sieving sieving(u128 k, const Progression& terms, u32 wheel) const;

  // Roots of fewer terms than this go by the root table. It sieves by no small primes, so it suits many characters.
  [[nodiscard]] u32 root_table_terms() const { return root_table_terms_; }

  // A pivot's order and its whole tree, for a typical prime of this size.
  [[nodiscard]] double pivot_cost(u64 pivot) const;
  // The order and the tree of one given pivot. Its children among the least primes vary most, and so are worked out.
  [[nodiscard]] double order_cost(u64 pivot) const;
  [[nodiscard]] double tree_cost(const PrimeOrder& pivot, std::span<const PrimeOrder> least_primes) const;

 private:
  struct Shape {
    u128 k;
    double step;
    double first;
    double count;
    double child_limit;
    u32 primes;
    double split_share;  // of the candidates, those that F6 leaves to walk
  };

  [[nodiscard]] Choice choose(const Shape& shape) const;
  [[nodiscard]] double power_cost(double exponent, double modulus) const;
  [[nodiscard]] double walk_cost(double count, double power, bool primes_only) const;
  [[nodiscard]] double route_cost(Route route, const Shape& shape) const;
  [[nodiscard]] double child_cost() const;
  [[nodiscard]] double children_up_to(double limit) const;
  [[nodiscard]] double child_limit(double largest_child, double last, double pivot, u32 primes) const;
  [[nodiscard]] Shape shape_of(const Node& node, const PrimeOrder& pivot) const;
  [[nodiscard]] double tree_cost(Shape shape, double pivot, int depth, double least_child) const;
  [[nodiscard]] double known_tree_cost(const Node& node, const PrimeOrder& pivot,
                                       std::span<const PrimeOrder> least_primes, u128 fewest_terms) const;
  [[nodiscard]] double root_terms(double pivot, double step) const;
  [[nodiscard]] double typical_tree_cost(u64 pivot, double lambda, double least_child) const;
  [[nodiscard]] double scan_cost(double count) const;
  [[nodiscard]] bool can_split(u128 k, double step) const;

  const Facts* facts_;
  const LucasClasses* classes_;
  const FractionBound* bound_;
  const FactorLimit* factor_limit_;
  const Listing* listing_;
  const Tuning* tuning_;
  Range range_;
  u128 least_listed_cap_;
  LucasClass class_ = {};
  int rank_;  // the number of independent characters
  bool has_characters_;
  bool splits_walks_;
  double survival_;     // of a candidate, under F3
  double child_share_;  // of the primes, those that F2 allows beside a pivot
  double mean_index_;
  u32 root_table_terms_;
};

}  // namespace psphunt::construct
