// Goes from a unit's blocks to their classes, pivots and nodes, and shares a large node among the parts of the unit.
#include "engine/construct/tree/unit_search.hpp"

#include <algorithm>
#include <cassert>

#include "arith/digest.hpp"
#include "engine/construct/tree/routes.hpp"
#include "model/stop.hpp"

namespace psphunt::construct {

void ClassSplitter::split(const PrimeBlock& block, const Visit& visit) {
  list_pivots(block);
  for (std::size_t index = 0; !pivots_.empty(); ++index) {
    visit_open_class(index, visit);
    std::erase_if(pivots_, [index](const Pivot& pivot) { return pivot.classes.split == index; });
    if (!pivots_.empty()) visit_class(index, visit);
  }
}

void ClassSplitter::list_pivots(const PrimeBlock& block) {
  std::vector<u64> ranked;
  pivots_.clear();
  for (std::size_t i = 0; i < block.size(); ++i) {
    if (!context_.facts.is_usable(block.primes[i], block.lambdas[i])) continue;
    const CostModel::ClassCount classes =
        context_.costs.classes_for(block.primes[i], static_cast<double>(block.lambdas[i]));
    pivots_.push_back({block[i], classes, static_cast<u32>(ranked.size())});
    if (classes.split != 0) ranked.push_back(block.primes[i]);
  }
  if (!ranked.empty()) pivot_ranks_.load(ranked);
}

void ClassSplitter::visit_open_class(std::size_t index, const Visit& visit) {
  class_ = context_.classes.open_after(index);
  visited_.clear();
  for (const auto& [order, classes, place] : pivots_) {
    if (classes.split == index && classes.has_open && context_.classes.admits(class_, order.prime))
      visited_.push_back(order);
  }
  if (!visited_.empty()) visit(class_, visited_);
}

void ClassSplitter::visit_class(std::size_t index, const Visit& visit) {
  class_ = context_.classes.at(index);
  if (!known_ranks_.empty()) known_ranks_.clear();
  visited_.clear();
  places_.clear();
  for (const Pivot& pivot : pivots_) {
    if (!context_.classes.admits(class_, pivot.order.prime)) continue;
    visited_.push_back(pivot.order);
    places_.push_back(pivot.place);
  }
  const std::span<const u64> ranks = pivot_ranks_.ranks(class_.sequence.value(), places_);
  for (std::size_t i = 0; i < visited_.size(); ++i) {
    visited_[i].rank = ranks[i];
    visited_[i].epsilon = class_.epsilon;
  }
  if (!visited_.empty()) visit(class_, visited_);
}

std::optional<PrimeOrder> ClassSplitter::child(const ChildBatch& batch, std::size_t place, const PrimeOrder& pivot) {
  PrimeOrder prime = batch[place];
  if (!context_.classes.admits(class_, prime.prime)) return std::nullopt;
  if (!class_.sequence) return prime;
  if (!known_ranks_.contains(prime.prime)) find_child_ranks(batch);
  prime.rank = known_ranks_.at(prime.prime);
  prime.epsilon = class_.epsilon;
  if (context_.facts.rank_signatures && two_adic(prime.rank) != two_adic(pivot.rank)) return std::nullopt;
  return prime;
}

// The other primes of the batch will be asked for too, if not by this node then by the next.
void ClassSplitter::find_child_ranks(const ChildBatch& batch) {
  // The primes of a batch may lie far apart, where F2 leaves few.
  constexpr u64 kWidestInterval = 1 << 14;
  for (std::size_t begin = 0, end = 0; begin < batch.size; begin = end) {
    places_.clear();
    for (; end < batch.size && batch.primes[end] - batch.primes[begin] < kWidestInterval; ++end) {
      if (context_.classes.admits(class_, batch.primes[end])) places_.push_back(static_cast<u32>(end - begin));
    }
    child_ranks_.load(std::span(batch.primes).subspan(begin, end - begin));
    const std::span<const u64> ranks = child_ranks_.ranks(class_.sequence.value(), places_);
    for (std::size_t i = 0; i < places_.size(); ++i) known_ranks_[batch.primes[begin + places_[i]]] = ranks[i];
  }
}

UnitSearch::UnitSearch(Context& context, const Unit& unit, const StopFlag& stop, Observer* observer)
    : context_(context),
      unit_(unit),
      stop_(stop),
      observer_(observer),
      tester_(context.job, unit, context.facts, context.kernel, context.tuning.wide, observer),
      splitter_(context),
      root_walker_(context, tester_, stop),
      solve_children_(child_solver_for(context.kernel)),
      costs_(context.costs) {}

UnitResult UnitSearch::run() {
  assert(1 <= unit_.first && unit_.first <= unit_.last && unit_.part < unit_.parts);
  const u128 to = context_.job.range.to;
  // A child q is at most the pivot p, and q·p² is in the range.
  const u128 largest_child = std::min({unit_.last, to / unit_.first / unit_.first, u128{cube_root(to)}});
  context_.children.build_up_to(low_word(largest_child), stop_);

  UnitEvidence evidence;
  const ListRoutines& lists = list_routines_for(context_.kernel);
  OrderFinder finder = context_.orders(low_word(unit_.first), low_word(unit_.last));
  finder.heed(stop_);
  tester_.heed(stop_);
  tester_.leave_to(context_.listing);
  while (const PrimeBlock* block = finder.next()) {
    throw_if_stopped(stop_);
    if (unit_.part == 0) {
      evidence.pivots += block->size();
      evidence.order_digest += lists.digest_pairs(block->primes, block->lambdas.data());
    }
    search_block(*block);
  }
  std::vector<Pseudoprime> finds = tester_.finish();
  Digest work;
  work.add(0, finder.residue_sum());
  work.add(1, nodes_);
  work.add(2, tester_.checksum());
  evidence.work_digest = work.value();
  return {evidence, std::move(finds)};
}

void UnitSearch::search_block(const PrimeBlock& block) {
  // With λ(p) = p − 1, candidate j = (c − 1)/(p − 1) is no higher for any pivot of the block.
  const u64 least = block.primes.front();
  if (u128{least} * least > context_.job.range.to / context_.factor_limit.least_rest(1)) return;
  const u128 last_term = (context_.job.range.to / least - 1) / (least - 1);
  const bool by_table = context_.tuning.root_table && !context_.tuning.classes && unit_.parts == 1 && least > 2 &&
                        last_term < context_.costs.root_table_terms();
  if (context_.facts.lucas && !by_table) {
    return splitter_.split(block, [this](const LucasClass& lucas_class, std::span<const PrimeOrder> pivots) {
      enter(lucas_class);
      for (const PrimeOrder& pivot : pivots) search_pivot(pivot);
    });
  }
  enter({});
  if (by_table) return search_by_table(block, static_cast<u32>(last_term) + 1);
  for (std::size_t i = 0; i < block.size(); ++i) search_pivot(block[i]);
}

void UnitSearch::enter(const LucasClass& lucas_class) {
  throw_if_stopped(stop_);
  class_ = lucas_class;
  costs_ = context_.costs.in_class(class_);
  tester_.enter(class_);
  walker_ = &walkers_
                 .try_emplace(class_.symbols, context_.facts, context_.characters_in(class_), costs_, context_.kernel,
                              tester_, stop_)
                 .first->second;
  walker_->enter(class_);
  primes_by_order_ = nullptr;
  if (observer_ != nullptr && context_.facts.lucas) observer_->entered(class_.turn, !class_.sequence);
}

void UnitSearch::search_by_table(const PrimeBlock& block, u32 terms) {
  // Without F2, the children would cost more than closing.
  const bool expand = context_.tuning.expand.value_or(context_.facts.signatures);
  if (!expand) root_walker_.walk(Goal::cofactor, block, terms);
  if (expand && context_.factor_limit.wants_last_primes(1)) root_walker_.walk(Goal::last_prime, block, terms);
  for (std::size_t i = 0; observer_ != nullptr && i < block.size(); ++i) {
    if (block.is_plain(i)) tell(expand ? Observer::expanded : Observer::closed, block.primes[i]);
  }
  for (const u32 i : block.unusual) search_pivot(block[i]);

  // A plain pivot has no child above `terms` (docs/method.md, "The root table").
  if (!expand || !context_.children.has_any_up_to(terms)) return;
  context_.characters.list_symbols(block.primes.front(), block.offsets, keys_);
  for (std::size_t i = 0; i < block.size(); ++i) {
    if (!context_.children.may_match(keys_[i], block.lambdas[i], terms) || !block.is_plain(i)) continue;
    pivot_ = {block.primes[i], block.lambdas[i], keys_[i], false};
    if (const auto root = root_node(pivot_, context_.job.range)) visit_children(*root, false);
  }
}

void UnitSearch::search_pivot(const PrimeOrder& pivot) {
  if (!context_.facts.is_usable(pivot.prime, pivot.lambda)) return;
  pivot_ = pivot;
  if (const auto root = root_node(pivot, context_.job.range)) visit(*root, unit_.parts > 1);
}

void UnitSearch::visit(const Node& node, bool shared) {
  ++nodes_;
  tester_.note_primes(node.k, pivot_.prime, node.second_prime);
  const CostModel::Choice choice = costs_.choose(node, pivot_);
  tell(choice.expand ? Observer::expanded : Observer::closed, node.k);
  if (!choice.expand) return walk(Goal::cofactor, node, node.candidates, shared);
  throw_if_stopped(stop_);
  if (context_.factor_limit.wants_last_primes(node.primes)) find_last_primes(node, choice.route, shared);
  visit_children(node, shared);
}

void UnitSearch::visit_children(const Node& node, bool shared) {
  if (!context_.factor_limit.wants_children(node.primes)) return;
  const u128 least_cofactor = saturating_product(pivot_.prime, context_.factor_limit.least_rest(node.primes + 1));
  const u64 limit = low_word(std::min<u128>(node.largest_child, quotient_of(node.candidates.last(), least_cofactor)));
  const auto visit_some = [&](ChildBatch& batch) { visit_batch(node, batch, shared); };
  if (!context_.facts.has_three_korselt_primes()) return context_.children.for_each_match(pivot_, limit, visit_some);
  list_least_of_three(pivot_.prime, limit, least_of_three_);
  context_.children.for_each_among(least_of_three_, visit_some);
}

void UnitSearch::visit_batch(const Node& parent, ChildBatch& batch, bool shared) {
  throw_if_stopped(stop_);
  for (u64 alive = solve_children_(parent, batch); alive != 0; alive &= alive - 1) {
    const auto i = static_cast<std::size_t>(two_adic(alive));
    const auto prime = class_.sequence || class_.turn != 0 ? splitter_.child(batch, i, pivot_) : batch[i];
    const auto child = prime ? child_node(parent, *prime, batch.terms[i], pivot_) : std::nullopt;
    if (!child) continue;
    const bool share_child = shared && child->candidates.count >= context_.tuning.shared_from;
    if (!shared || share_child || is_my_turn()) visit(*child, share_child);
  }
}

void UnitSearch::find_last_primes(const Node& node, Route route, bool shared) {
  const Progression terms = node.candidates.up_to(context_.costs.last_prime_cap(node.k));
  if (route == Route::walk) return walk(Goal::last_prime, node, terms, shared);
  if (route == Route::factor && !context_.facts.korselt) return find_by_order(node, terms, shared);
  if (shared && !is_my_turn()) return;
  if (route == Route::factor) {
    list_korselt_terms(low_word(node.k), terms, korselt_terms_);
    for (const u64 term : korselt_terms_) tester_.test(Goal::last_prime, node.k, term);
  } else {
    confirm_among(node.k, node.candidates,
                  last_primes_by_gcd(context_.facts, class_.independent_sequence(), low_word(node.k), pivot_, stop_));
  }
  tell(Observer::factored, node.k);
}

void UnitSearch::find_by_order(const Node& node, const Progression& terms, bool shared) {
  if (terms.count == 0) return;
  const OrderSplit split = costs_.split(node.k, terms, pivot_);
  if (split.listed.empty()) {
    follow_split(node, terms, split, shared);
  } else {
    // The order units begin above √B.
    const u128 root = unit_domain(context_.job).to;
    const Progression low_terms = terms.up_to(root);
    if (low_terms.count != 0) follow_split(node, low_terms, costs_.split(node.k, low_terms, pivot_), shared);
    follow_split(node, terms.above(root), split, shared);
  }
  // A walk of period 1 has met every candidate by its power.
  if (split.walked_share() < 1) tell(Observer::factored, node.k);
}

void UnitSearch::follow_split(const Node& node, const Progression& terms, const OrderSplit& split, bool shared) {
  std::vector<Progression> shared_walks;
  for (const u64 period : split.periods) {
    const Progression walked = terms_of_period(node.k, terms, period, class_.epsilon);
    walk(Goal::last_prime, node, walked, shared);
    if (!shared) continue;
    shared_walks.push_back(walked);
    tester_.leave_to_walks(node.k, shared_walks);
  }
  if (primes_by_order_ == nullptr) primes_by_order_ = &context_.primes_by_order(class_);
  for (const auto [order, period] : split.factored) {
    if (!shared || is_my_turn()) confirm_among(node.k, terms, primes_by_order_->of_order(order, stop_));
  }
  if (shared) tester_.leave_to_walks(0, {});
}

void UnitSearch::confirm_among(u128 k, const Progression& terms, std::span<const u128> primes) {
  for (const u128 r : primes) {
    if (terms.contains(r)) tester_.confirm_last_prime(k, r);
  }
}

void UnitSearch::walk(Goal goal, const Node& node, const Progression& terms, bool shared) {
  if (!shared) return walker_->walk(goal, node.k, pivot_, terms);
  const auto start_of = [&](u32 part) {
    return terms.count / unit_.parts * part + std::min<u128>(part, terms.count % unit_.parts);
  };
  walker_->walk(goal, node.k, pivot_, terms.slice(start_of(unit_.part), start_of(unit_.part + 1)));
}

}  // namespace psphunt::construct
