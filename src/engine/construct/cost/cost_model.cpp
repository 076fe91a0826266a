// The fitted costs of walks, routes and trees, and the choices that follow from them.
#include "engine/construct/cost/cost_model.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "arith/logarithms.hpp"
#include "arith/power_kernel.hpp"
#include "engine/construct/walk/root_table.hpp"

namespace psphunt::construct {
namespace {

constexpr double kImpossible = std::numeric_limits<double>::infinity();

// Changing any figure here moves the units, and so needs a new algorithm_version(). Costs are in nanoseconds, fitted
// to timings of bench/ and of ψ₁₄.

// A power costs its set-up, and a squaring for each bit of the exponent.
struct PowerPrice {
  double set_up;
  double bit;
};
constexpr PowerPrice kInShortDoubles = {2, 0.2};  // below 2^43, where the exponent is read three bits at a time
constexpr PowerPrice kInDoubles = {2, 0.25};
constexpr PowerPrice kInLimbs = {4, 0.55};
constexpr PowerPrice kInOneWord = {10, 1.8};
constexpr PowerPrice kInTwoWords = {60, 20};
constexpr double kQueueingCost = 1;  // of a candidate, for its power

// A short walk tests each term, which costs less than the set-up of its patterns.
constexpr double kSymbolsCost = 12;
constexpr double kPlainTermCost = 2;
constexpr double kWalkSetUpCost = 600;
// A long walk runs on a wheel, which takes longer to set up and reads fewer terms.
constexpr double kScannedTermCost = 0.015;
constexpr double kWheelSetUpCost = 1000;
constexpr double kWheeledTermCost = 0.0035;
constexpr double kSurvivorSievingCost = 0.5;

// Solving for one child's candidates.
constexpr double kChildCost = 35;
// The children's own walks come to this share of what closing their parent would cost.
constexpr double kChildWalkShare = 0.15;
// Smaller primes often divide a base or λ(k).
constexpr double kLeastTypicalChild = 6;

// The gcd route. Its numbers are long enough for GMP's subquadratic methods, taken here as bits^(3/2).
constexpr double kGcdSetUpCost = 2e4;
constexpr double kGcdBitCost = 0.12;
constexpr double kPartnerBitCost = 0.012;
// F6. A split mostly goes on the factors of k − 1. Where it is not worked out, it leaves these shares of a walk.
constexpr double kSplitCost = 1000;
constexpr double kSplitShareOfRoot = 0.5;
constexpr double kSplitShare = 0.05;
constexpr double kListedSplitShare = 0.01;
constexpr u128 kLeastWorkedOutSplit = u128{1} << 18;
// A short value serves many nodes, so it may cost this much for each integer of the range, up to so many bits.
constexpr double kSharedFactoringCost = 1e-7;
constexpr double kFewestFactoredBits = 40;
constexpr double kMostSharedBits = 112;
// F7. Its gain lies in the longest walks, so their price is fitted apart: a survivor of F3 costs this share of a power.
constexpr double kLongWalkShare = 0.055;
constexpr double kFewestInLongWalk = 1e5;
// A node leaves orders to their units only if it has this many times as many candidates as lie below √B.
constexpr u128 kLeastListedReach = 8;
// For Carmichael numbers: the gcd and the bounds, and then each division.
constexpr double kKorseltSetUpCost = 80;
constexpr double kDivisionCost = 4;
// A typical gcd(k − 1, λ(k)).
constexpr double kTypicalSharedPart = 16;

// Lucas tests. A class costs a pivot its rank and its root. The first costs the factors of p ± 1 too, and gives the
// open class a symbol to check.
constexpr double kClassCost = 300;
constexpr double kFirstClassCost = 1500;
constexpr double kRankedChildCost = 120;
constexpr double kTraceCost = 10;
// One number's search for its parameters, and its chain.
constexpr double kScreenCost = 400;
// A term that the wheel leaves, in a walk with many symbols.
constexpr double kWheeledLaneCost = 0.015;
// A typical p/ω(p).
constexpr double kMeanRankIndex = 3;

// An order, for each bit of its prime: with F5's cap on the index below √p, and without.
constexpr double kCappedOrderCost = 1.2;
constexpr double kUncappedOrderCost = 5;
// Where λ(p) = p − 1 by Korselt's criterion, a prime is only listed.
constexpr double kListedPrimeCost = 30;

// A root by the table: its leading words a term, up to the cost of a page; further pages a term; a survivor's power.
constexpr double kTermsANanosecondInWords = 5;
constexpr double kFirstPageCost = 30;
constexpr double kPagedTermCost = 0.008;
constexpr double kRootSurvivorCost = 30;

constexpr double kPatternCost = 1.5;        // one pattern over one stripe
constexpr double kDistantPatternCost = 4;   // the same in a deep sieve, whose patterns overflow the first-level cache
constexpr double kDivisibilityCost = 0.03;  // one sieving prime on one survivor
constexpr double kSievingPrimeCost = 10;    // setting up a sieving prime for a walk
// Of the survivors of F3, those that the earlier sieving primes have left to the last.
constexpr double kShareLeftBySieving = 0.3;
// The share of a walk's terms that lie in classes mod 8 which F3 allows.
constexpr double kAllowedClassShare = 0.6;
// With fewer survivors than this, no sieving prime repays its set-up.
constexpr double kFewestSieved = 8;
// A gcd of more bits than this would keep a stop waiting.
constexpr double kLongestGcd = 4e6;
// What a node may lose by a route that the tuning asks for; without a limit, a test would take hours.
constexpr double kForcedRouteExcess = 4e5;

// The share of the terms that F3 allows. It is more than 2^−rank, since a prime that divides the step decides nothing.
double survival_under(int rank) { return std::min(1.0, std::ldexp(rank > 1 ? 2.3 : 1.5, -rank)); }

// The share of the primes that have a given signature. One in three agrees on the power of 2 in λ.
double signature_share(const Characters& characters) { return std::ldexp(1.0 / 3, -characters.rank()); }

// A typical (p − 1)/λ(p): with one independent base, with two, and with more.
double mean_index_of(const Facts& facts) {
  if (facts.korselt || facts.bases.size() > 2) return 1;
  return facts.partner ? 1.4 : 4;
}

// Of so many survivors of F3, the share that sieving leaves. Only a long walk repays a deep sieve.
double unsieved_share(double survivors) {
  if (survivors > 3000) return 0.22;
  return survivors > 30 ? 0.5 : 1;
}

PowerPrice price_of_power(bool base_2, double exponent, double modulus) {
  if (std::max(exponent, modulus) >= 0x1p64) return kInTwoWords;
  if (modulus <= as_double(kVectorModulusLimit)) return modulus < 0x1p43 ? kInShortDoubles : kInDoubles;
  return modulus < as_double(kLimbModulusLimit) && base_2 ? kInLimbs : kInOneWord;
}

// The table sieves by no small primes, so a root should have few survivors. And a page repays its making only if many
// pivots read it.
u32 longest_tabled_root(double survival, u128 bound) {
  constexpr double kMostSurvivors = 30;
  constexpr double kAboutOnePage = 1000;
  // The pivots with more terms than this lie below 3·B^(3/8).
  const double well_read = std::max(std::sqrt(std::sqrt(as_double(bound))) / 8, kAboutOnePage);
  return static_cast<u32>(std::min({double{RootTable::kMostTerms}, kMostSurvivors / survival, well_read}));
}

}  // namespace

// x/(ln x − 1/2), which suits the small x that matter most.
double primes_up_to(double x) { return x < 8 ? x / 2 : x / (0.693 * rough_log2(x) - 0.5); }

CostModel::CostModel(const Facts& facts, const Characters& characters, const LucasClasses& classes,
                     const FractionBound& bound, const FactorLimit& factor_limit, const Listing& listing,
                     const Tuning& tuning, Range range)
    : facts_(&facts),
      classes_(&classes),
      bound_(&bound),
      factor_limit_(&factor_limit),
      listing_(&listing),
      tuning_(&tuning),
      range_(range),
      least_listed_cap_(kLeastListedReach * square_root(range.to)),
      rank_(characters.rank()),
      has_characters_(!characters.empty()),
      splits_walks_(characters.rank() < 3 || tuning.route == Route::factor || facts.lucas),
      survival_(survival_under(rank_)),
      child_share_(facts.signatures ? signature_share(characters) : 1),
      mean_index_(mean_index_of(facts)),
      root_table_terms_(has_characters_ ? longest_tabled_root(survival_, range.to) : 0) {}

CostModel CostModel::in_class(const LucasClass& lucas_class) const {
  CostModel model = *this;
  model.class_ = lucas_class;
  model.rank_ += static_cast<int>(lucas_class.symbols) - (lucas_class.flipped != 0 ? 1 : 0);
  model.has_characters_ |= lucas_class.symbols != 0;
  model.survival_ = survival_under(model.rank_);
  return model;
}

// Each class that is split off spares half of the candidates that are left.
CostModel::ClassCount CostModel::classes_for(u64 pivot, double lambda) const {
  const std::optional<std::size_t> all = classes_->count_for_multiples(pivot);
  const auto with_open = [&all](std::size_t count) {
    return all && count >= *all ? ClassCount{*all, false} : ClassCount{count, true};
  };
  if (tuning_->classes) return with_open(std::min<u64>(*tuning_->classes, classes_->size()));

  const double p = as_double(pivot);
  const double middle = as_double(range_.to) / p / 2;
  const double count = root_terms(p, lambda);
  double tests = count * survival_ * (power_cost(p * middle, middle) + kQueueingCost);
  std::size_t split = 0;
  if (tests < kFirstClassCost) return with_open(0);
  for (; split < classes_->thinning_count() && tests / 2 > kClassCost; tests /= 2) ++split;
  if (facts_->lists_orders() && split == classes_->thinning_count() && split != 0) {
    // A further class tells no symbol. But it takes its prime from the children of the open class, which cost more.
    const double children = primes_up_to(std::min(p, as_double(range_.to) / p / p));
    split = std::max(split, std::min(static_cast<std::size_t>(children), classes_->size()));
  }
  if (!all || *all <= split) return with_open(split);
  // Fixed parameters.
  if (split == 0) return with_open(*all);

  const double open = in_class(classes_->open_after(split)).typical_tree_cost(pivot, lambda, kLeastTypicalChild);
  const double late = kClassCost + in_class(classes_->at(*all - 1)).typical_tree_cost(pivot, lambda, p / 4);
  return with_open(static_cast<double>(*all - split) * late < open ? *all : split);
}

double CostModel::power_cost(double exponent, double modulus) const {
  if (facts_->bases.empty() && !class_.sequence) return kScreenCost;
  // Only base 2 is multiplied in for free.
  const double bits = rough_log2(exponent + 1) * (facts_->has_base_2() ? 1 : 2);
  const PowerPrice price = price_of_power(facts_->has_base_2(), exponent, modulus);
  return price.set_up + price.bit * bits + (facts_->bases.empty() ? kTraceCost : 0);
}

// With the symbols of a class, a walk of N terms fits a wheel of about N/1024, which leaves the 3/8-th root of its
// lanes.
double CostModel::scan_cost(double count) const {
  const double plain = std::min(count * kScannedTermCost, kWheelSetUpCost + count * kWheeledTermCost);
  if (class_.symbols == 0 || count < 8 * kStripeBits) return plain;
  const double eighth_root = std::sqrt(std::sqrt(std::sqrt(count / kStripeBits)));
  const double share = std::max(1 / (eighth_root * eighth_root * eighth_root), survival_ / 4);
  return std::min(plain, kWheelSetUpCost + count * share * kWheeledLaneCost);
}

bool CostModel::can_split(u128 k, double step) const {
  const bool has_one_residue = facts_->bases.empty() ? class_.sequence.has_value() : class_.epsilon == 1;
  return splits_walks_ && has_one_residue && k >> 62 == 0 && step < 0x1p63;
}

double CostModel::walk_cost(double count, double power, bool primes_only) const {
  if (!has_characters_ && !primes_only) return count * (power + kQueueingCost);
  const double survivors = count * survival_;
  const double set_up = std::min(count * (has_characters_ ? kSymbolsCost : kPlainTermCost), kWalkSetUpCost);
  if (primes_only && survivors > kFewestInLongWalk && facts_->lists_orders()) {
    return set_up + scan_cost(count) + survivors * kLongWalkShare * (power + kQueueingCost);
  }
  const double scan = scan_cost(count) + survivors * (primes_only ? kSurvivorSievingCost : 0);
  return set_up + scan + survivors * (primes_only ? unsieved_share(survivors) : 1) * (power + kQueueingCost);
}

double CostModel::route_cost(Route route, const Shape& shape) const {
  const double k = as_double(shape.k);
  if (route != Route::gcd) {
    const double count =
        std::clamp((as_double(last_prime_cap(shape.k)) - shape.first) / shape.step + 1, 0.0, shape.count);
    const double power = power_cost(k, shape.first + count * shape.step / 2);
    if (route == Route::walk) return walk_cost(count, power, true);
    if (!can_split(shape.k, shape.step)) return kImpossible;
    if (!facts_->korselt) return kSplitCost + walk_cost(count * shape.split_share, power, true);
    return std::min(count * kDivisionCost,
                    kKorseltSetUpCost + 2 * std::sqrt(k * kTypicalSharedPart) / shape.step * kDivisionCost);
  }
  const std::optional<LucasSequence> sequence = class_.independent_sequence();
  if (facts_->bases.empty() || (!facts_->partner && !sequence)) return kImpossible;
  const double base_bits = rough_log2(as_double(facts_->bases.front()));
  const double bits = k * base_bits / (facts_->signatures ? 2 : 1);
  const double partner_bits =
      sequence ? k * bits_a_term(*sequence) : bits / base_bits * rough_log2(as_double(facts_->partner.value()));
  if (bits > kLongestGcd || partner_bits > 8 * kLongestGcd) return kImpossible;
  return kGcdSetUpCost +
         (kGcdBitCost * bits + kPartnerBitCost * partner_bits) * std::sqrt(bits) * (facts_->signatures ? 0.5 : 1);
}

CostModel::Choice CostModel::choose(const Shape& shape) const {
  const double middle = shape.first + shape.count * shape.step / 2;
  const Choice close = {false, Route::walk,
                        walk_cost(shape.count, power_cost(as_double(shape.k) * middle, middle), false)};
  const double child_walks = factor_limit_->wants_children(shape.primes) ? kChildWalkShare * close.own_cost : 0;
  const double children = (children_up_to(shape.child_limit) * child_cost() + child_walks) * child_share_;
  if (tuning_->expand ? !*tuning_->expand : close.own_cost <= children) return close;

  Choice best = {true, Route::walk, 0};
  if (factor_limit_->wants_last_primes(shape.primes)) best.own_cost = route_cost(Route::walk, shape);
  for (const Route route : {Route::factor, Route::gcd}) {
    const double least_cost = route == Route::gcd ? kGcdSetUpCost : facts_->korselt ? 0 : kSplitCost;
    if (tuning_->route ? route != *tuning_->route : best.own_cost <= least_cost) continue;
    const double cost = route_cost(route, shape);
    if (cost < best.own_cost + (tuning_->route ? kForcedRouteExcess : 0)) best = {true, route, cost};
  }
  return tuning_->expand || best.own_cost + children < close.own_cost ? best : close;
}

double CostModel::child_cost() const { return class_.sequence ? kRankedChildCost : kChildCost; }

double CostModel::children_up_to(double limit) const {
  return facts_->has_three_korselt_primes() ? std::sqrt(limit) : primes_up_to(limit);
}

double CostModel::child_limit(double largest_child, double last, double pivot, u32 primes) const {
  if (!factor_limit_->wants_children(primes)) return 0;
  return std::min(largest_child, last / (pivot * as_double(factor_limit_->least_rest(primes + 1))));
}

CostModel::Shape CostModel::shape_of(const Node& node, const PrimeOrder& pivot) const {
  const Progression& terms = node.candidates;
  const bool work_out =
      terms.count >= kLeastWorkedOutSplit && !facts_->korselt && can_split(node.k, as_double(terms.step));
  const double typical_share = node.primes == 1 ? as_double(terms.step) / as_double(node.k - 1) : kSplitShare;
  return {node.k,
          as_double(terms.step),
          as_double(terms.first),
          as_double(terms.count),
          child_limit(as_double(node.largest_child), as_double(terms.last()), as_double(pivot.prime), node.primes),
          node.primes,
          work_out ? split(node.k, terms, pivot).walked_share() : typical_share};
}

CostModel::Choice CostModel::choose(const Node& node, const PrimeOrder& pivot) const {
  if (node.candidates.count <= 2 && !tuning_->expand) return {false, Route::walk, 0};
  return choose(shape_of(node, pivot));
}

double CostModel::last_prime_walk_cost(u128 k, const Progression& terms) const {
  return walk_cost(as_double(terms.count), power_cost(as_double(k), as_double(terms.at(terms.count / 2))), true);
}

bool CostModel::may_leave_orders(u128 k, const Progression& terms) const {
  return terms.count != 0 && terms.last() >= least_listed_cap_ && terms.last() >> 63 == 0 &&
         can_split(k, as_double(terms.step));
}

OrderName CostModel::name_of(u64 order) const {
  // The two classes of fixed parameters have one sequence.
  const bool has_turns = facts_->lucas && facts_->lucas->rule != LucasRule::fixed;
  return {has_turns ? static_cast<u32>(class_.turn) : 0, static_cast<u32>(std::min<u64>(order, kMostUnits))};
}

OrderSplit CostModel::split(u128 k, const Progression& terms, const PrimeOrder& pivot) const {
  if (listing_->size() == 0 || !may_leave_orders(k, terms)) return split(k, terms, pivot, nullptr);
  return split(k, terms, pivot, [this, last = low_word(terms.last())](OrderSplit::Factored order) {
    return listing_->reaches(name_of(order.order), last);
  });
}

// A value is factored if that costs less than the walk which it spares.
OrderSplit CostModel::split(u128 k, const Progression& terms, const PrimeOrder& pivot, IsListed is_listed) const {
  // The values of a class's own sequence serve only its share of the range.
  const double served = as_double(range_.to - range_.from + 1) * (facts_->bases.empty() ? survival_ : 1);
  const double shared_bits = bits_factored_in(kSharedFactoringCost * served);
  FactoringRule rule = {bits_factored_in(last_prime_walk_cost(k, terms)),
                        std::clamp(shared_bits, kFewestFactoredBits, kMostSharedBits),
                        facts_->lists_orders() ? kMostSharedBits : FactoringRule::kMostBits, std::move(is_listed)};
  if (tuning_->factored) rule.least_bits = rule.highest_bits = as_double(*tuning_->factored);
  return split_by_order(*facts_, class_, low_word(k), low_word(terms.step), pivot, rule);
}

// Sieving by q spares 1/q of the powers that are left.
CostModel::Sieving CostModel::sieving(u128 k, const Progression& terms, u32 wheel) const {
  const double count = as_double(terms.count);
  const double survivors = count * survival_;
  if (survivors < kFewestSieved) return {0, false};
  const double powers = kShareLeftBySieving * survivors *
                        (power_cost(as_double(k), as_double(terms.at(terms.count / 2))) + kQueueingCost);
  // Each prime of a wheel about halves the lanes, which this follows for wheels of 3·5·7·11·13 and less.
  const double share_on_wheel = wheel > 1 ? std::sqrt(1 / std::sqrt(as_double(wheel))) / 2 : 1;
  const double scanned = count * (has_characters_ ? kAllowedClassShare : 1) * share_on_wheel;
  const double by_patterns = scanned / kStripeBits * (splits_walks_ ? kDistantPatternCost : kPatternCost);
  const double by_list = survivors * kDivisibilityCost;
  const double limit = powers / (kSievingPrimeCost + std::min(by_patterns, by_list));
  return {static_cast<u32>(std::min<double>(limit, kLargestSievingPrime)), by_patterns < by_list};
}

// The children are taken in bands of q, each by the one in its middle.
double CostModel::tree_cost(Shape shape, double pivot, int depth, double least_child) const {
  const double alive = std::min(shape.count, 1.0);
  shape.count = std::max(shape.count, 1.0);
  const Choice choice = choose(shape);
  double cost = choice.own_cost;
  constexpr int kDeepestModelled = 4;
  double top = choice.expand ? shape.child_limit : 0;
  while (top > least_child) {
    const double bottom = std::max(top / 4, least_child);
    const double q = std::floor(std::sqrt(top * bottom)) + 1;
    const double children = (children_up_to(top) - children_up_to(bottom)) * child_share_;
    top = bottom;
    cost += children * child_cost();
    if (depth == kDeepestModelled) continue;
    // λ(k) and λ(q) have a gcd of about log q, on average.
    double growth = std::max(q / (mean_index_ * rough_log2(q) * (0.5 + 0.25 * depth)), 1.0);
    if (class_.sequence && !facts_->bases.empty()) growth *= q / kMeanRankIndex;
    const double last = (shape.first + shape.count * shape.step) / q;
    const Shape child = {saturating_product(shape.k, static_cast<u64>(q) | 1),
                         shape.step * growth,
                         std::max(shape.first / q, pivot),
                         shape.count / q / growth,
                         child_limit(q - 1, last, pivot, shape.primes + 1),
                         shape.primes + 1,
                         facts_->lists_orders() ? kListedSplitShare : kSplitShare};
    cost += children * tree_cost(child, pivot, depth + 1, kLeastTypicalChild);
  }
  return alive * cost;
}

std::optional<Node> CostModel::child_of(const Node& node, const PrimeOrder& prime, const PrimeOrder& pivot) const {
  const bool has_other_orders =
      facts_->signatures && (prime.key != pivot.key || two_adic(prime.lambda) != two_adic(pivot.lambda));
  const bool has_other_rank =
      class_.sequence && facts_->rank_signatures && two_adic(prime.rank) != two_adic(pivot.rank);
  if (!facts_->is_usable(prime.prime, prime.lambda) || has_other_orders || has_other_rank) return std::nullopt;
  const auto terms = child_terms(node, prime);
  return terms ? child_node(node, prime, *terms, pivot) : std::nullopt;
}

double CostModel::known_tree_cost(const Node& node, const PrimeOrder& pivot, std::span<const PrimeOrder> least_primes,
                                  u128 fewest_terms) const {
  const Shape shape = shape_of(node, pivot);
  if (node.candidates.count < fewest_terms || !choose(shape).expand)
    return tree_cost(shape, as_double(pivot.prime), 1, kLeastTypicalChild);
  double cost = tree_cost(shape, as_double(pivot.prime), 0,
                          least_primes.empty() ? kLeastTypicalChild : as_double(least_primes.back().prime));
  for (const PrimeOrder& prime : least_primes) {
    if (as_double(prime.prime) > shape.child_limit) break;
    if (const auto child = child_of(node, prime, pivot))
      cost += known_tree_cost(*child, pivot, least_primes, fewest_terms);
  }
  return cost;
}

double CostModel::order_cost(u64 pivot) const {
  const double bits = rough_log2(as_double(pivot));
  if (facts_->korselt || facts_->bases.empty()) return kListedPrimeCost;
  const double squares = facts_->has_base_2() ? 0 : power_cost(as_double(pivot), as_double(pivot) * as_double(pivot));
  return (bound_->index_cap(pivot, pivot) < square_root(pivot) ? kCappedOrderCost : kUncappedOrderCost) * bits +
         squares;
}

double CostModel::tree_cost(const PrimeOrder& pivot, std::span<const PrimeOrder> least_primes) const {
  // A child with a smaller share of the root's candidates is priced as a typical one.
  constexpr u128 kWorkedOutShare = 300;
  const auto root = facts_->is_usable(pivot.prime, pivot.lambda) ? root_node(pivot, range_) : std::nullopt;
  return root ? known_tree_cost(*root, pivot, least_primes, root->candidates.count / kWorkedOutShare + 1) : 0;
}

double CostModel::root_terms(double pivot, double step) const {
  const double first = std::max(as_double(range_.from) / pivot, pivot);
  return std::max(std::min(as_double(range_.to) / pivot - first, as_double(range_.to - range_.from) / pivot), 0.0) /
         step;
}

double CostModel::typical_tree_cost(u64 pivot, double lambda, double least_child) const {
  const double p = as_double(pivot);
  const double step = class_.sequence ? lambda * std::max(p / kMeanRankIndex / 2, 1.0) : lambda;
  const Shape root = {pivot | 1,
                      step,
                      std::max(as_double(range_.from) / p, p),
                      root_terms(p, step),
                      child_limit(p - 1, as_double(range_.to) / p, p, 1),
                      1,
                      kSplitShareOfRoot};
  return tree_cost(root, p, 0, least_child);
}

double CostModel::pivot_cost(u64 pivot) const {
  const double p = as_double(pivot);
  if (pivot <= facts_->trial_limit) return order_cost(pivot);
  const double lambda = facts_->bases.empty() ? 2 : std::max(p / mean_index_, 1.0);
  const auto [split, has_open] = facts_->lucas ? classes_for(pivot | 1, lambda) : ClassCount{0, true};
  const double least_open_child = kLeastTypicalChild * (facts_->lists_orders() ? as_double(split + 1) : 1);
  double trees =
      has_open ? in_class(classes_->open_after(split)).typical_tree_cost(pivot, lambda, least_open_child) : 0;
  // The late classes cost about the same, so one stands for many.
  for (std::size_t index = 0, many = 1; index < split; index += many, many = index / 4 + 1) {
    const double tree = in_class(classes_->at(index))
                            .typical_tree_cost(pivot, lambda, std::max(kLeastTypicalChild, 4 * as_double(index)));
    trees += as_double(std::min(many, split - index)) * (kClassCost + tree);
  }
  // The root table spares the set-up of a short walk.
  const double count = root_terms(p, lambda);
  const double by_table = std::min(count / kTermsANanosecondInWords, kFirstPageCost) +
                          count * (kPagedTermCost + kRootSurvivorCost * survival_);
  return order_cost(pivot) + (count < root_table_terms_ ? std::min(trees, by_table) : trees);
}

}  // namespace psphunt::construct
