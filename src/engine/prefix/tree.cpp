// Lists the primes that may divide a find, and decides by cost whether a prefix is closed or expanded by those that
// fit its room.
#include "engine/prefix/tree.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

#include "arith/big.hpp"
#include "arith/montgomery.hpp"
#include "criteria/conditions.hpp"
#include "engine/construct/cost/cost_model.hpp"
#include "engine/construct/orders/order_finder.hpp"

namespace psphunt::prefix {
namespace {

constexpr std::array<u32, 32> kSmallPrimes = {2,  3,  5,  7,  11, 13, 17, 19, 23, 29,  31,  37,  41,  43,  47,  53,
                                              59, 61, 67, 71, 73, 79, 83, 89, 97, 101, 103, 107, 109, 113, 127, 131};

constexpr u64 kSignatureTraits = kMaxU64 << 32;

// A bit of its own for each of the least 32 primes, and 0 for any other number.
u64 small_prime_bit(u64 prime) {
  static constexpr auto kBits = [] {
    std::array<u32, kSmallPrimes.back() + 1> bits = {};
    for (std::size_t i = 0; i < kSmallPrimes.size(); ++i) bits[kSmallPrimes[i]] = u32{1} << i;
    return bits;
  }();
  return prime < kBits.size() ? kBits[prime] : 0;
}

// The order finder takes a theorem's word for some squares. Testing them here spares the results that theorem.
bool is_squarable(const construct::Facts& facts, const construct::PrimeOrder& order) {
  if (facts.korselt || !facts.square_is_ruled_out(order.prime)) return order.squarable;
  return Montgomery<u64>(order.prime * order.prime).power_is_one(2, order.lambda);
}

// The highest power of the prime modulo which every base has a^λ ≡ 1.
u64 most_repeats(const construct::Facts& facts, const construct::PrimeOrder& order) {
  if (!is_squarable(facts, order)) return 1;
  u64 repeats = 1;
  mpz_class modulus = order.prime * order.prime;
  const auto passes = [&](u64 base) { return power_mod(base, order.lambda, modulus) == 1; };
  for (; repeats < kMostPrimeFactors && std::ranges::all_of(facts.bases, passes); modulus *= order.prime) ++repeats;
  return repeats;
}

// So few candidates are divided by a prime sooner than its congruences are solved.
constexpr u64 kFewCandidates = 8;

// Seconds on the reference core.
constexpr double kPrefixSeconds = 25e-9;
constexpr double kFactorSeconds = 1.5e-9;  // a look at one entry of the list
constexpr double kDivisionSeconds = 4e-9;
constexpr double kCongruencesSeconds = 65e-9;
constexpr double kPowerSeconds = 15e-9;
constexpr double kWidePowerSeconds = 160e-9;

bool has_multiple_of(u64 prime, const construct::Progression& terms) {
  u128 term = terms.first;
  for (u64 left = low_word(terms.count); left > 0; --left, term += terms.step) {
    if (remainder_of(term, prime) == 0) return true;
  }
  return false;
}

double factors_up_to(u64 limit, const Prefix& prefix) {
  return std::max(0.0,
                  construct::primes_up_to(static_cast<double>(limit)) - construct::primes_up_to(prefix.largest_prime));
}

}  // namespace

Factor factor_with(u64 prime, u64 lambda, u64 signature) {
  Factor factor{signature, static_cast<u32>(prime), static_cast<u32>(lambda), log_below(prime), false, false};
  // Unrolled, it divides by constants.
#pragma GCC unroll 32
  for (std::size_t i = 0; i < kSmallPrimes.size(); ++i) {
    factor.traits |= static_cast<u64>(factor.lambda % kSmallPrimes[i] == 0) << i;
  }
  return factor;
}

// F5 would only hasten the orders, and takes longer to tabulate than most lists take to make.
FactorTable::FactorTable(const construct::Facts& facts, const PowerKernel& kernel)
    : facts_(facts), kernel_(kernel), characters_(facts), bound_(facts.bases, 1) {
  constexpr u64 kShortestWidth = 1024;
  const u64 passed_over = std::min(facts.trial_limit, kLongestReach);
  shortest_ = extended({{}, passed_over}, passed_over + kShortestWidth, StopFlag(false));
  longest_ = shortest_;
}

std::shared_ptr<const FactorList> FactorTable::reaching(u64 reach, const StopFlag& stop) const {
  assert(reach <= kLongestReach);
  const std::lock_guard lock(growing_);
  if (longest_->reach < reach) longest_ = extended(*longest_, std::bit_ceil(reach), stop);
  return longest_;
}

std::shared_ptr<const FactorList> FactorTable::extended(const FactorList& list, u64 reach, const StopFlag& stop) const {
  std::vector<Factor> factors;
  const u64 width = reach - std::min(facts_.trial_limit, list.reach);
  factors.reserve(static_cast<std::size_t>(1.1 * construct::primes_up_to(static_cast<double>(width))));
  factors.assign(list.factors.begin(), list.factors.end());
  construct::OrderFinder finder(facts_, characters_, bound_, kernel_, list.reach + 1, reach);
  finder.heed(stop);
  while (const construct::PrimeBlock* block = finder.next()) {
    throw_if_stopped(stop);
    for (std::size_t i = 0; i < block->size(); ++i) {
      if (block->lambdas[i] == 0) continue;
      const construct::PrimeOrder order = (*block)[i];
      // A key has a sign for each of at most 20 bases.
      const u64 signature = facts_.signatures ? (u64{order.key} << 5 | two_adic(order.lambda)) << 32 : 0;
      Factor factor = factor_with(order.prime, order.lambda, signature);
      for (u64 repeats = most_repeats(facts_, order); repeats > 0; --repeats) {
        factor.has_repeat = repeats > 1;
        factors.push_back(factor);
        factor.is_repeat = true;
      }
    }
  }
  return std::make_shared<const FactorList>(FactorList{std::move(factors), reach});
}

Tree::Tree(const Job& the_job, const PowerKernel& the_kernel, std::optional<u64> closed_from)
    : job(the_job), kernel(the_kernel), facts(job.criterion), table(facts, kernel), closed_from_(closed_from) {}

Prefix Tree::root() const {
  const construct::Progression numbers{job.range.from, 1, job.range.to - job.range.from + 1};
  return {.node = {.k = 1, .candidates = numbers.above(kLeastComposite - 1), .largest_child = 0, .primes = 0},
          .room = log_above(job.range.to)};
}

int Tree::primes_left(const Prefix& prefix) const {
  const auto fewest = static_cast<int>(std::min(facts.fewest_factors, kMostPrimeFactors + 1));
  return std::max(2, fewest - static_cast<int>(prefix.node.primes));
}

Treatment Tree::treatment_of(const Prefix& prefix) const {
  const u32 primes = prefix.node.primes;
  Treatment expanded;
  if (prefix.node.candidates.count == 0) return expanded;
  if (primes > 0 && primes + 1 >= facts.fewest_factors) expanded.walk = Walk::last_primes;
  if (primes + 2 > facts.most_factors) return expanded;

  const double limit = power_above(prefix.room / primes_left(prefix) + 1);
  if (limit < prefix.largest_prime || limit < static_cast<double>(facts.trial_limit)) return expanded;
  if (limit > FactorTable::kLongestReach) return {Walk::all_candidates};
  expanded.child_limit = static_cast<u64>(limit);
  return is_better_closed(prefix, expanded) ? Treatment{Walk::all_candidates} : expanded;
}

// The children's own work is left out: between them they have a small share of the prefix's candidates.
bool Tree::is_better_closed(const Prefix& prefix, const Treatment& expanded) const {
  if (closed_from_) return prefix.node.primes >= *closed_from_;
  const double admitted_share = facts.signatures ? 0.15 : 0.3;
  const double children = admitted_share * factors_up_to(expanded.child_limit, prefix);
  return walk_seconds(prefix, Walk::all_candidates) < walk_seconds(prefix, expanded.walk) +
                                                          listing_seconds(prefix, expanded.child_limit) +
                                                          children * child_seconds(prefix);
}

// A factor is an opening if it fits the room together with the admitted factors that follow it. Those from `settled`
// on still lack some followers, none of which can be less than the factor at hand.
void Tree::list_openings(const Prefix& prefix, const FactorList& list, u64 limit,
                         std::vector<Opening>& openings) const {
  // The followers are sought no further than every list reaches, so the openings do not depend on its length.
  const u64 horizon = std::max(limit, table.shortest()->reach);
  const std::vector<Factor>& factors = list.factors;
  openings.clear();
  std::size_t settled = 0;
  int lacking = primes_left(prefix);
  FixedLog slack = prefix.room;
  for (u32 i = prefix.next_factor; i < factors.size() && factors[i].prime <= horizon; ++i) {
    const Factor& factor = factors[i];
    if (lacking * factor.log > slack) return openings.resize(settled);
    if (!prefix.admits(factor)) continue;
    openings.push_back({i, 0});
    slack -= factor.log;
    if (--lacking > 0) continue;
    openings[settled].slack = slack;
    slack += factors[openings[settled++].index].log;
    lacking = 1;
  }
  for (const FixedLog beyond = log_below(std::min(horizon, list.reach)); settled < openings.size(); ++lacking) {
    if (lacking * beyond > slack) return openings.resize(settled);
    openings[settled].slack = slack - lacking * beyond;
    slack += factors[openings[settled++].index].log;
  }
}

double Tree::walk_seconds(const Prefix& prefix, Walk walk) const {
  if (walk == Walk::none) return 0;
  const construct::Node& node = prefix.node;
  const double terms = as_double(node.candidates.count);
  if (walk == Walk::last_primes && facts.korselt) {
    constexpr double kTypicalGcd = 16;
    const double by_route = 1 + 2 * std::sqrt(as_double(node.k) * kTypicalGcd) / as_double(node.candidates.step);
    return kDivisionSeconds * (high_word(node.k) == 0 ? std::min(terms, by_route) : 2 * terms);
  }
  const u128 largest = node.candidates.last() * (walk == Walk::last_primes ? 1 : node.k);
  return terms * (high_word(largest) == 0 ? kPowerSeconds : kWidePowerSeconds);
}

double Tree::listing_seconds(const Prefix& prefix, u64 limit) const {
  constexpr double kLookedAtAFollower = 4;
  if (limit == 0) return kPrefixSeconds;
  return kPrefixSeconds + kFactorSeconds * (factors_up_to(limit, prefix) + kLookedAtAFollower * primes_left(prefix));
}

double Tree::child_seconds(const Prefix& parent) {
  const u128 terms = parent.node.candidates.count;
  return terms <= kFewCandidates ? kDivisionSeconds * as_double(terms + 1) : kCongruencesSeconds;
}

std::optional<Prefix> child_of(const Prefix& parent, const Factor& factor, u32 index) {
  // A repeat can only follow the same prime. Elsewhere the entry before it gives the same child, and more.
  if (factor.is_repeat && index != parent.next_factor) return std::nullopt;
  const construct::Progression& terms = parent.node.candidates;
  if (terms.count <= kFewCandidates && !has_multiple_of(factor.prime, terms)) return std::nullopt;

  const construct::PrimeOrder order{factor.prime, factor.lambda, 0, factor.has_repeat};
  const std::optional<construct::ChildTerms> own_terms = construct::child_terms(parent.node, order);
  // The new prime is the largest, so it bounds the candidates from below as a pivot does.
  const auto node = own_terms ? construct::child_node(parent.node, order, *own_terms, order) : std::nullopt;
  if (!node) return std::nullopt;
  return Prefix{.node = *node,
                .spellings = parent.spellings.after(factor.prime),
                .room = parent.room - factor.log,
                .largest_prime = factor.prime,
                .next_factor = index + 1,
                .checked_traits = parent.checked_traits | kSignatureTraits | small_prime_bit(factor.prime),
                .wanted_traits = factor.traits & kSignatureTraits};
}

}  // namespace psphunt::prefix
