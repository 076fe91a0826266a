// Plans the units of a job, from the job alone: it chooses the orders to list, and cuts the pivots into intervals.
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <primesieve.hpp>

#include "engine/construct/context.hpp"
#include "engine/construct/orders/rank_finder.hpp"
#include "engine/construct/tree/unit_search.hpp"

namespace psphunt::construct {
namespace {

// Later nodes gain from a list too, so the node that first asks for it bears only this share of its cost.
constexpr double kFirstAskersShare = 0.75;
// A shorter walk could not repay the set-up of a list, in nanoseconds.
constexpr double kShortestSparedWalk = 1e6;
// The nodes that ask for lists lie below this times B^(1/4).
constexpr u64 kNodeReach = 4;
constexpr u64 kLargestNode = u64{1} << 21;
// The walks of a narrower range take less time than the dry run.
constexpr u128 kNarrowestRange = u128{1} << 30;

// Chooses the orders of one class that get units of their own, and how far each is listed. It is a dry run of the least
// nodes, which have the longest walks. It takes about B^(1/4) steps.
class DryRun {
 public:
  DryRun(Context& context, const LucasClass& lucas_class, u64 largest_node)
      : context_(context),
        class_(lucas_class),
        costs_(context.costs.in_class(lucas_class)),
        source_(context.primes_by_order(lucas_class)),
        largest_node_(largest_node) {}

  // The least nodes need the longest lists, which then serve the others.
  void run() {
    list_primes();
    for (const PrimeOrder& pivot : primes_) {
      if (const auto root = root_node(pivot, context_.job.range)) gather(*root, pivot);
    }
    std::ranges::sort(nodes_, {}, [](const auto& entry) { return entry.first.k; });
    for (const auto& [node, pivot] : nodes_) choose_for(node, *pivot);
  }

 private:
  void list_primes() {
    OrderFinder finder = context_.orders(2, largest_node_);
    while (const PrimeBlock* block = finder.next()) {
      for (std::size_t i = 0; i < block->size(); ++i) {
        const u64 prime = block->primes[i];
        if (context_.facts.is_usable(prime, block->lambdas[i]) && context_.classes.admits(class_, prime))
          primes_.push_back((*block)[i]);
      }
    }
    if (!class_.sequence || primes_.empty()) return;
    std::vector<u64> numbers(primes_.size());
    std::ranges::transform(primes_, numbers.begin(), &PrimeOrder::prime);
    std::vector<u32> places(primes_.size());
    std::iota(places.begin(), places.end(), 0);
    RankFinder rank_finder(context_.kernel);
    rank_finder.load(numbers);
    const std::span<const u64> ranks = rank_finder.ranks(*class_.sequence, places);
    for (std::size_t i = 0; i < primes_.size(); ++i) {
      primes_[i].rank = ranks[i];
      primes_[i].epsilon = class_.epsilon;
    }
  }

  // A child has fewer candidates than its parent.
  void gather(const Node& node, const PrimeOrder& pivot) {
    if (costs_.last_prime_walk_cost(node.k, node.candidates) < kShortestSparedWalk) return;
    if (context_.factor_limit.wants_last_primes(node.primes)) nodes_.emplace_back(node, &pivot);
    if (!context_.factor_limit.wants_children(node.primes)) return;
    for (const PrimeOrder& prime : primes_) {
      if (prime.prime > node.largest_child || node.k * prime.prime > largest_node_) break;
      if (const auto child = costs_.child_of(node, prime, pivot)) gather(*child, pivot);
    }
  }

  // An order pays only together with the other divisors of k − 1 that its walk would settle. So each offer lists all
  // those whose walks cost some multiple of their lists, and the cheapest offer is taken.
  void choose_for(const Node& node, const PrimeOrder& pivot) {
    const Progression terms = node.candidates.up_to(costs_.last_prime_cap(node.k));
    if (!costs_.may_leave_orders(node.k, terms)) return;
    const u64 bound = low_word(std::min<u128>(context_.job.range.to / node.k, kMaxU64 / 2));
    const double walk = costs_.last_prime_walk_cost(node.k, terms);
    std::map<u64, double> prices;
    const auto price_of = [&](u64 order) {
      if (order >= kMostUnits) return std::numeric_limits<double>::infinity();
      if (context_.listing.reaches(costs_.name_of(order), low_word(terms.last()))) return 0.0;
      const auto [known, is_new] = prices.try_emplace(order);
      if (is_new) known->second = kFirstAskersShare * source_.price(order, bound).nanoseconds;
      return known->second;
    };
    OrderSplit best = costs_.split(node.k, terms, pivot);
    double least_cost = walk * best.walked_share();
    for (const double multiple : {8.0, 4.0, 2.0, 1.0}) {
      if (least_cost < kShortestSparedWalk) break;
      OrderSplit offer = costs_.split(node.k, terms, pivot, [&](OrderSplit::Factored order) {
        return walk / static_cast<double>(order.period) >= multiple * price_of(order.order);
      });
      double cost = walk * offer.walked_share();
      for (const auto [order, period] : offer.listed) cost += price_of(order);
      if (cost >= least_cost) continue;
      least_cost = cost;
      best = std::move(offer);
    }
    for (const auto [order, period] : best.listed) {
      if (price_of(order) != 0) context_.listing.add(costs_.name_of(order), bound);
    }
  }

  Context& context_;
  LucasClass class_;
  CostModel costs_;
  const PrimesByOrder& source_;
  u64 largest_node_;
  std::vector<PrimeOrder> primes_;
  std::vector<std::pair<Node, const PrimeOrder*>> nodes_;  // each with its pivot
};

// A node k has the orders that divide k ± 1.
void list_all_up_to(u64 last_order, Context& context, const LucasClass& lucas_class) {
  for (u64 order = 2; order <= last_order; ++order) {
    const u128 bound = std::min<u128>(context.job.range.to / std::max<u64>(order - 1, 2), kMaxU64 / 2);
    if (bound > unit_domain(context.job).to)
      context.listing.add(context.costs.in_class(lucas_class).name_of(order), low_word(bound));
  }
}

// Enough units to keep a workstation busy to the end, none so short that handing it out shows, and none so long that
// a kill loses much.
constexpr double kWantedUnits = 256;
constexpr double kShortestUnitSeconds = 0.01;
constexpr double kLongestUnitSeconds = 3;

// Pivots whose cost is spread evenly.
struct Band {
  u64 first;
  u64 last;
  double seconds;
};

// The bands each grow by a sixteenth, so a cut takes O(log B) calls of the cost model.
std::vector<Band> price_pivots(const Context& context) {
  const u64 end = low_word(unit_domain(context.job).to);
  std::vector<Band> bands = {{1, 1, 0}};
  // With one independent base the orders vary widely, and a small pivot with a short one outweighs all its neighbours.
  const bool weak = !context.facts.korselt && !context.facts.partner && !context.facts.lucas;
  ClassSplitter splitter(context);
  std::map<std::pair<u64, bool>, std::vector<PrimeOrder>> least_primes;  // of each class
  // In a short job, pricing many would take longer than searching them.
  const u64 priced_one_by_one = weak ? std::clamp<u64>(4 * square_root(end), 1 << 8, 1 << 18) : 1 << 10;
  constexpr u64 kKnownChildrenBelow = 128;
  constexpr u64 kPivotsWithKnownChildren = 1 << 13;
  const auto add_pivot = [&bands](u64 p, double cost) {
    if (p > bands.back().last + 1) bands.push_back({bands.back().last + 1, p - 1, 0});
    bands.push_back({p, p, 1e-9 * cost});
  };
  OrderFinder finder = context.orders(2, std::min(end, priced_one_by_one));
  while (const PrimeBlock* block = finder.next()) {
    std::map<u64, double> trees;
    const auto price = [&](const LucasClass& lucas_class, std::span<const PrimeOrder> pivots) {
      const CostModel costs = context.costs.in_class(lucas_class);
      std::vector<PrimeOrder>& known = least_primes[{lucas_class.turn, lucas_class.sequence.has_value()}];
      for (const PrimeOrder& pivot : pivots) {
        if (pivot.prime < kKnownChildrenBelow) known.push_back(pivot);
        trees[pivot.prime] +=
            costs.tree_cost(pivot, std::span(known).first(pivot.prime < kPivotsWithKnownChildren ? known.size() : 0));
      }
    };
    if (context.facts.lucas) {
      splitter.split(*block, price);
    } else {
      for (std::size_t i = 0; i < block->size(); ++i) price({}, std::array{(*block)[i]});
    }
    for (const u64 p : block->primes) add_pivot(p, context.costs.order_cost(p) + trees[p]);
  }
  // While one pivot is a good part of a unit, a band would leave many units without any.
  if (context.facts.lists_orders()) {
    primesieve::iterator source(bands.back().last + 1);
    double cost = 0;
    for (u64 p = source.next_prime(), priced = 0; p <= std::min({end, 4 * square_root(end), u64{1} << 18});
         p = source.next_prime()) {
      if (p > priced + priced / 16) cost = context.costs.pivot_cost(priced = p);
      if (p > bands.back().last) add_pivot(p, cost);
    }
  }
  while (bands.back().last < end) {
    const u64 first = bands.back().last + 1;
    const u64 last = first + std::min(first / 16, end - first);
    const u64 middle = first + (last - first) / 2;
    const double density = primes_up_to(static_cast<double>(middle)) / static_cast<double>(middle);
    bands.push_back(
        {first, last, 1e-9 * density * static_cast<double>(last - first + 1) * context.costs.pivot_cost(middle)});
  }
  return bands;
}

// Joins the bands into units, of which it holds at most about kMostUnits.
class Cutter {
 public:
  explicit Cutter(double unit_seconds) : unit_seconds_(unit_seconds) {}

  void add(const Band& band) {
    if (band.first == band.last && band.seconds > 1.5 * unit_seconds_) {
      close_unit(band.first - 1);
      const auto parts = static_cast<u32>(std::ceil(band.seconds / unit_seconds_));
      for (u32 part = 0; part < parts; ++part) {
        units_.push_back({{units_.size(), band.first, band.last, part, parts}, band.seconds / parts});
      }
      covered_ = band.last;
      return;
    }
    const double each = band.seconds / static_cast<double>(band.last - band.first + 1);
    for (u64 done = band.first - 1; done < band.last;) {
      const double fitting = each > 0 ? std::ceil((unit_seconds_ - open_seconds_) / each) : 0x1p64;
      const u64 left = band.last - done;
      const u64 taken =
          fitting < static_cast<double>(left) ? std::clamp<u64>(static_cast<u64>(fitting), 1, left) : left;
      done += taken;
      open_seconds_ += each * static_cast<double>(taken);
      if (open_seconds_ >= unit_seconds_) close_unit(done);
    }
  }

  std::vector<PricedUnit> finish(u64 end) {
    close_unit(end);
    return std::move(units_);
  }

 private:
  void close_unit(u64 last) {
    if (last == covered_) return;
    units_.push_back({{units_.size(), covered_ + 1, last, 0, 1}, std::exchange(open_seconds_, 0)});
    covered_ = last;
  }

  double unit_seconds_;
  std::vector<PricedUnit> units_;
  u64 covered_ = 0;
  double open_seconds_ = 0;
};

}  // namespace

void choose_listing(Context& context) {
  const Range range = context.job.range;
  const std::optional<u64> forced = context.tuning.listed;
  if (!context.facts.lists_orders() || (!forced && range.to - range.from < kNarrowestRange)) return;
  // Under a rule, each class has half the candidates of the one before, and longer values.
  constexpr std::size_t kForcedClasses = 4;
  const std::size_t class_count = context.facts.lucas ? context.classes.size() : 1;
  for (std::size_t index = 0; index < class_count; ++index) {
    const LucasClass lucas_class = context.facts.lucas ? context.classes.at(index) : LucasClass{};
    const std::size_t listed_before = context.listing.size();
    if (!forced) {
      const u64 largest_node = kNodeReach * square_root(square_root(range.to >> index));
      DryRun(context, lucas_class, std::min(largest_node, kLargestNode)).run();
    } else if (index < kForcedClasses) {
      list_all_up_to(*forced, context, lucas_class);
    }
    if (index != 0 && context.listing.size() == listed_before) return;
  }
}

std::vector<PricedUnit> partition_pivots(const Context& context) {
  const std::vector<Band> bands = price_pivots(context);
  double total = 1e-9;
  for (const Band& band : bands) total += band.seconds;
  const double preferred = std::clamp(total / kWantedUnits, kShortestUnitSeconds, kLongestUnitSeconds);
  const auto forced = context.tuning.units;
  Cutter cutter(forced ? total / static_cast<double>(*forced) : std::max(preferred, total / kMostUnits));
  for (const Band& band : bands) cutter.add(band);
  return cutter.finish(bands.back().last);
}

}  // namespace psphunt::construct
