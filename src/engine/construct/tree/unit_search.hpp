// The tree search of one unit (docs/method.md). A pseudoprime's pivot p is its second largest prime. From the node
// k = p, each node is closed, by a walk over all its candidates, or expanded into its last primes and its children k·q.
//
// With several bases a whole search takes about B^(2/3) steps. A unit needs a few megabytes beside the shared tables.
#pragma once

#include <functional>
#include <unordered_map>

#include "engine/construct/context.hpp"
#include "engine/construct/orders/rank_finder.hpp"
#include "engine/construct/walk/root_table.hpp"
#include "engine/construct/walk/walker.hpp"

namespace psphunt::construct {

// Deals the pivots of a block to the classes of a Lucas test (docs/lucas.md). Each pivot is searched in the first few
// classes, with its rank in each, and in the open class that those leave. The cost model says how many.
class ClassSplitter {
 public:
  explicit ClassSplitter(const Context& context)
      : context_(context), pivot_ranks_(context.kernel), child_ranks_(context.kernel) {}

  // Calls `visit` for each class in turn, with the pivots to search in it.
  using Visit = std::function<void(const LucasClass&, std::span<const PrimeOrder>)>;
  void split(const PrimeBlock& block, const Visit& visit);

  // During a visit: a prime of the batch with its rank in the class; nothing if it cannot divide a find of this pivot.
  std::optional<PrimeOrder> child(const ChildBatch& batch, std::size_t place, const PrimeOrder& pivot);

 private:
  struct Pivot {
    PrimeOrder order;
    CostModel::ClassCount classes;
    u32 place;  // among those whose ranks are loaded
  };

  void list_pivots(const PrimeBlock& block);
  void visit_open_class(std::size_t index, const Visit& visit);
  void visit_class(std::size_t index, const Visit& visit);
  void find_child_ranks(const ChildBatch& batch);

  const Context& context_;
  LucasClass class_;
  std::vector<Pivot> pivots_;  // those that have classes left
  std::vector<PrimeOrder> visited_;
  RankFinder pivot_ranks_;
  RankFinder child_ranks_;
  std::vector<u32> places_;
  std::unordered_map<u64, u64> known_ranks_;  // of the children, in this class
};

class UnitSearch {
 public:
  UnitSearch(Context& context, const Unit& unit, const StopFlag& stop, Observer* observer = nullptr);

  // Throws Stopped.
  UnitResult run();

 private:
  void search_block(const PrimeBlock& block);
  void enter(const LucasClass& lucas_class);
  void search_by_table(const PrimeBlock& block, u32 terms);
  void search_pivot(const PrimeOrder& pivot);

  // Every part of the unit visits a shared node, and does a slice of its work. Any other node is one part's alone.
  void visit(const Node& node, bool shared);
  void visit_children(const Node& node, bool shared);
  void visit_batch(const Node& parent, ChildBatch& batch, bool shared);
  void find_last_primes(const Node& node, Route route, bool shared);
  void find_by_order(const Node& node, const Progression& terms, bool shared);
  void follow_split(const Node& node, const Progression& terms, const OrderSplit& split, bool shared);
  void confirm_among(u128 k, const Progression& terms, std::span<const u128> primes);
  void walk(Goal goal, const Node& node, const Progression& terms, bool shared);
  void tell(Observer::Visit visit, u128 k) const {
    if (observer_ != nullptr) observer_->visited(visit, k);
  }
  // Deals the jobs that the shared nodes hand on to the parts in turn.
  bool is_my_turn() { return turns_++ % unit_.parts == unit_.part; }

  Context& context_;
  const Unit& unit_;
  const StopFlag& stop_;
  Observer* observer_;
  CandidateTester tester_;
  ClassSplitter splitter_;
  RootWalker root_walker_;
  ChildSolver solve_children_;
  std::map<u32, Walker> walkers_;  // by the number of a class's symbols

  // The class being searched.
  LucasClass class_;
  CostModel costs_;
  Walker* walker_ = nullptr;
  PrimesByOrder* primes_by_order_ = nullptr;  // fetched when first needed

  PrimeOrder pivot_ = {};
  std::vector<Signs> keys_;  // of a block's plain pivots
  std::vector<u64> korselt_terms_;
  std::vector<u64> least_of_three_;
  u64 turns_ = 0;
  u64 nodes_ = 0;
};

}  // namespace psphunt::construct
