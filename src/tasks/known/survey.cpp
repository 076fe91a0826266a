#include "tasks/known/survey.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "arith/lists.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "engine/engine.hpp"
#include "model/claim.hpp"
#include "primality/base_divisors.hpp"
#include "primality/confirm.hpp"
#include "primality/factor.hpp"
#include "store/reader.hpp"
#include "tasks/request.hpp"
#include "tasks/search/search.hpp"

namespace psphunt::tasks {

// Lists take from both ends of the range. One that lay wholly inside would save a search next to nothing.
Survey::Survey(SearchRequest request, const std::vector<Known>& known) : request_(std::move(request)) {
  Range open = request_.range;
  while (true) {
    std::optional<Part> part = part_at(open.from, open, known);
    if (!part) part = part_at(open.to, open, known);
    if (!part) break;
    parts_.push_back(*part);
    if (part->range == open) return;
    open = part->range.from == open.from ? Range{part->range.to + 1, open.to} : Range{open.from, part->range.from - 1};
  }
  search_left_ = request_;
  search_left_->range = open;
}

// The list that covers most of the open range from this end of it; of equals, the shortest.
std::optional<Survey::Part> Survey::part_at(u128 end, Range open, const std::vector<Known>& known) const {
  const auto merit = [](const Part& part) { return std::pair(part.range.to - part.range.from, ~part.list->count); };
  std::optional<Part> best;
  for (const Known& list : known) {
    if (list.rests_on_baillie_psw && request_.prime_rule != PrimeRule::baillie_psw) continue;
    if (!implies(request_.criterion, list.criterion)) continue;
    for (const Range held : list.complete_in) {
      const Part part{&list, {std::max(held.from, open.from), std::min(held.to, open.to)}};
      // Every store covers the numbers below the least composite.
      if (held.contains(end) && held.to >= kLeastComposite && (!best || merit(part) > merit(*best))) best = part;
    }
  }
  return best;
}

double Survey::core_seconds() const {
  return search_left_ ? make_engine(job_for(*search_left_, search_left_->range))->total_seconds() : 0;
}

// The list has all that pass by the mathematics. The others divide a base, and are listed from the bases.
bool Survey::filter(const Part& part, const Caller& caller, const OnNumber& take) const {
  Criterion plain = request_.criterion;
  plain.zero_base = ZeroBase::fail;
  if (request_.criterion.zero_base == ZeroBase::pass) {
    const auto divisors = composites_passing_by_zero_bases(request_.criterion, part.range, stop_after_grace(caller));
    if (!divisors) return false;
    for (const Pseudoprime& divisor : *divisors) take(divisor.n);
  }
  // A table wants many numbers in each of its rows.
  const std::size_t batch_size =
      plain.table ? kMostHeldRecords : std::max<std::size_t>(64, 65536 / (plain.bases.size() + 1));
  const bool has_had_trial = plain.trial_limit <= part.list->criterion.trial_limit;
  const bool needs_factors = plain.test == Test::carmichael && part.list->criterion.test != Test::carmichael;
  const NumberStream next = part.list->numbers_in(part.range);
  for (std::optional<u128> n = next(); n;) {
    std::vector<u128> batch;
    for (; n && batch.size() < batch_size; n = next()) batch.push_back(*n);
    keep_passing(batch, plain);
    for (const u128 passing : batch) {
      if (needs_factors && !confirm(plain, passing)) continue;
      if (has_had_trial || !has_factor_up_to(plain.trial_limit, passing)) take(passing);
    }
    if (n && caller.should_stop()) return false;
  }
  return true;
}

SearchResult Survey::filter_lists(const Caller& caller, const OnNumber& take) const {
  SearchResult result;
  result.finished = true;
  for (const Part& part : parts_) {
    const Known& list = *part.list;
    result.finished = result.finished && filter(part, caller, [&](u128 n) {
                        ++result.count;
                        take(n);
                      });
    add_new(result.theorems,
            {fmt::format("{} has all {} from {}.", list.name, describe(list.criterion), describe(part.range))});
    add_new(result.theorems, list.theorems);
    add_new(result.builds, list.builds);
    add_new(result.known, {list.name});
    result.rests_on_baillie_psw |= list.rests_on_baillie_psw;
    result.rests_on_a_list |= list.is_plain_list;
  }
  return result;
}

SearchResult Survey::run(const Caller& caller, const OnNumber& take) const {
  SearchResult result = filter_lists(caller, take);
  if (!search_left_ || !result.finished) return result;
  const SearchRequest& left = *search_left_;
  join_results(result, search(left, caller, [&](const Pseudoprime& find) { take(find.n); }).result);
  result.finds.clear();
  if (left.store) {
    const RecordStream next = StoreReader(*left.store).records(left.range);
    for (const Pseudoprime* record = next(); record != nullptr; record = next()) take(record->n);
  }
  return result;
}

void join_results(SearchResult& whole, const SearchResult& more) {
  whole.finished = whole.finished && more.finished;
  whole.finds.insert(whole.finds.end(), more.finds.begin(), more.finds.end());
  std::ranges::sort(whole.finds, {}, &Pseudoprime::n);
  whole.finds.resize(std::min(whole.finds.size(), kLeastFinds));
  whole.count += more.count;
  add_new(whole.theorems, more.theorems);
  whole.rests_on_baillie_psw |= more.rests_on_baillie_psw;
  whole.rests_on_a_list |= more.rests_on_a_list;
  add_new(whole.builds, more.builds);
  add_new(whole.engines, more.engines);
}

}  // namespace psphunt::tasks
