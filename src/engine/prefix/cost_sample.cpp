// Where the time of a search lies, from a weighted sample of its tree (after Knuth, 1975, and Chen, 1992). The sample
// follows from the job alone, and can change only the time and the cut into units.
#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/construct/cost/cost_model.hpp"
#include "engine/prefix/tree.hpp"

namespace psphunt::prefix {
namespace {

struct Cost {
  u128 spelling;
  double seconds;       // of all the work that it stands for
  double walk_seconds;  // of the one walk at this spelling, which parts can share
};

// A prefix that stands for `weight` of its kind.
struct Drawn {
  Prefix prefix;
  double weight;
  u64 child_limit;
};

// Children of a drawn prefix: that of one factor of the shortest list, or all those of a band of primes beyond it.
struct Branch {
  const Factor* factor;  // null for a band
  u64 first_prime;
  u64 last_prime;
  double children;
  FixedLog slack;

  // A guess at the work below the children, which grows about as the 5/8-th power of the slack. A poor guess makes the
  // sample less steady, but does not bias it.
  [[nodiscard]] double importance() const { return children * power_above(std::max(slack, 0) / 8 * 5); }
};

// An estimate does not list the primes of a band. It takes a number q that the primes up to 13 cannot tell from a
// prime that the prefix admits.
Factor stand_in(const Prefix& prefix, u64 near) {
  constexpr u64 kOddPrimes = u64{3} * 5 * 7 * 11 * 13;
  const u64 in_prefix = std::gcd(remainder_of(prefix.node.k, kOddPrimes), kOddPrimes);
  u64 q = near | 1;
  while (std::gcd(q, kOddPrimes) != 1 || std::gcd(q - 1, in_prefix) != 1) q += 2;
  return factor_with(q, prefix.node.k % 2 == 0 ? (q - 1) >> two_adic(q - 1) : q - 1, prefix.wanted_traits);
}

// The least next prime, or other number, whose spellings begin at this one or later. It is from `begin` to `end`.
u64 first_child_from(u128 spelling, const Spellings& parent, u64 begin, u64 end) {
  while (begin < end) {
    const u64 middle = (begin + end) / 2;
    if (parent.after(middle).first() < spelling) {
      begin = middle + 1;
    } else {
      end = middle;
    }
  }
  return end;
}

class CostSampler {
 public:
  CostSampler(const Tree& tree, Range spellings) : tree_(tree), list_(*tree.table.shortest()), spellings_(spellings) {}

  std::vector<Cost> run(u64 width) {
    enter(tree_.root(), 1);
    while (!drawn_.empty()) draw_children_of(std::exchange(drawn_, {}), static_cast<double>(width));
    return std::move(costs_);
  }

  [[nodiscard]] u64 largest_child() const { return largest_child_; }

 private:
  void enter(const Prefix& prefix, double weight) {
    const auto [walk, child_limit] = tree_.treatment_of(prefix);
    // A cut is made after a cost, and must not part the spellings of a closed prefix.
    const u128 spelling = walk == Walk::all_candidates ? prefix.spellings.last() : prefix.spellings.first();
    const bool is_walked = walk == Walk::all_candidates || spellings_.contains(spelling);
    const double walk_seconds = is_walked ? tree_.walk_seconds(prefix, walk) : 0;
    add_cost(spelling, weight * (walk_seconds + tree_.listing_seconds(prefix, child_limit)), walk_seconds);
    largest_child_ = std::max(largest_child_, child_limit);
    if (child_limit != 0) drawn_.push_back({prefix, weight, child_limit});
  }

  void add_cost(u128 spelling, double seconds, double walk_seconds) {
    costs_.push_back({std::clamp(spelling, spellings_.from, spellings_.to), seconds, walk_seconds});
  }

  // The branches lie end to end, each as long as its importance, and are drawn at even steps.
  void draw_children_of(const std::vector<Drawn>& parents, double width) {
    double total = 0;
    for (const Drawn& parent : parents) {
      for (const Branch& branch : branches_of(parent)) total += parent.weight * branch.importance();
    }
    double position = 0.5;
    for (const Drawn& parent : parents) {
      for (const Branch& branch : branches_of(parent)) {
        const double expected = parent.weight * branch.importance() / total * width;
        position += expected;
        const auto draws = static_cast<u64>(position);
        position -= static_cast<double>(draws);
        if (draws == 0) continue;
        if (branch.factor != nullptr) {
          const auto index = static_cast<u32>(branch.factor - list_.factors.data());
          enter_child(parent.prefix, *branch.factor, index, parent.weight / std::min(1.0, expected));
        } else {
          enter_stand_ins(parent.prefix, branch, draws, parent.weight * branch.children / expected);
        }
      }
    }
  }

  void enter_child(const Prefix& parent, const Factor& factor, u32 index, double weight) {
    const std::optional<Prefix> child = child_of(parent, factor, index);
    add_cost(parent.spellings.after(factor.prime).last(), weight * Tree::child_seconds(parent), 0);
    if (child) enter(*child, weight);
  }

  void enter_stand_ins(const Prefix& parent, const Branch& band, u64 count, double weight) {
    for (u64 i = 0; i < count; ++i) {
      const u64 near = band.first_prime + (band.last_prime - band.first_prime) * (2 * i + 1) / (2 * count);
      enter_child(parent, stand_in(parent, near), static_cast<u32>(list_.factors.size()), weight);
    }
  }

  // The branches last until the next call.
  const std::vector<Branch>& branches_of(const Drawn& parent) {
    const Prefix& prefix = parent.prefix;
    branches_.clear();
    tree_.list_openings(prefix, list_, parent.child_limit, openings_);
    for (const Opening opening : openings_) {
      const Factor& factor = list_.factors[opening.index];
      if (!overlap(spellings_, prefix.spellings.after(factor.prime))) continue;
      branches_.push_back({&factor, factor.prime, factor.prime, 1, opening.slack});
    }
    if (parent.child_limit > list_.reach) add_bands(prefix, parent.child_limit);
    return branches_;
  }

  void add_bands(const Prefix& prefix, u64 limit) {
    const auto admitted = std::ranges::count_if(list_.factors, [&](const Factor& f) { return prefix.admits(f); });
    const double share = (static_cast<double>(admitted) + 0.5) / static_cast<double>(list_.factors.size() + 1);
    const u64 least = std::max<u64>(list_.reach, prefix.largest_prime) + 1;
    const u64 end = first_child_from(spellings_.to + 1, prefix.spellings, least, limit + 1);
    // The child before the first that begins past the start may reach into the spellings.
    u64 first = std::max(least, first_child_from(spellings_.from + 1, prefix.spellings, least, limit + 1) - 1);
    while (first < end) {
      const u64 next = std::min(end, first + first / 2);
      const u64 middle = (first + next) / 2;
      const double density = construct::primes_up_to(static_cast<double>(middle)) / static_cast<double>(middle);
      branches_.push_back({nullptr, first, next - 1, share * density * static_cast<double>(next - first),
                           prefix.room - tree_.primes_left(prefix) * log_below(middle)});
      first = next;
    }
  }

  const Tree& tree_;
  const FactorList& list_;
  const Range spellings_;
  std::vector<Drawn> drawn_;  // at one depth, and with children
  std::vector<Cost> costs_;
  u64 largest_child_ = 0;
  std::vector<Opening> openings_;
  std::vector<Branch> branches_;
};

// Ascending, with one for each spelling.
std::vector<Cost> by_spelling(std::vector<Cost> costs) {
  std::ranges::stable_sort(costs, {}, &Cost::spelling);
  std::vector<Cost> joined;
  for (const Cost& cost : costs) {
    if (joined.empty() || joined.back().spelling != cost.spelling) joined.push_back({cost.spelling, 0, 0});
    joined.back().seconds += cost.seconds;
    joined.back().walk_seconds += cost.walk_seconds;
  }
  return joined;
}

double total_of(const std::vector<Cost>& costs) {
  double total = 0;
  for (const Cost& cost : costs) total += cost.seconds;
  return total;
}

}  // namespace

Needs sampled_needs(const Tree& tree, u64 width) {
  CostSampler sampler(tree, unit_domain(tree.job));
  const double seconds = total_of(sampler.run(width));
  return {seconds, sampler.largest_child()};
}

std::vector<Unit> cut_into_units(const Tree& tree, Range spellings, u64 wanted) {
  if (wanted == 1) return {{0, spellings.from, spellings.to}};
  constexpr u64 kWidthAUnit = 16;
  constexpr u64 kWidest = u64{1} << 16;
  const std::vector<Cost> costs =
      by_spelling(CostSampler(tree, spellings).run(std::min(kWidthAUnit * wanted, kWidest)));
  const double unit_seconds = total_of(costs) / static_cast<double>(wanted);

  std::vector<Unit> units;
  u128 first = spellings.from;
  const auto end_interval = [&](u128 last, u64 parts) {
    for (u32 part = 0; part < parts; ++part)
      units.push_back({units.size(), first, last, part, static_cast<u32>(parts)});
    first = last + 1;
  };
  double seconds = 0;
  u64 units_due = 0;
  for (const Cost& cost : costs) {
    seconds += cost.seconds;
    const u64 due = std::min(wanted - 1, static_cast<u64>(seconds / unit_seconds));
    if (due == units_due) continue;
    const u64 parts = std::clamp<u64>(static_cast<u64>(cost.walk_seconds / unit_seconds), 1, due - units_due);
    end_interval(cost.spelling, parts);
    units_due = due;
  }
  if (first <= spellings.to) end_interval(spellings.to, 1);
  return units;
}

}  // namespace psphunt::prefix
