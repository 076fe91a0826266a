// Dividing a range between known results and a search, and gathering the finds of both.
#include "tasks/known/survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "arith/lists.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "engine/engine.hpp"
#include "model/wording.hpp"
#include "primality/base_divisors.hpp"
#include "primality/composites.hpp"
#include "primality/confirm.hpp"
#include "primality/factor.hpp"
#include "primality/methods.hpp"
#include "store/reader.hpp"
#include "tasks/search/search.hpp"

namespace psphunt::tasks {
namespace {

// Counts all the finds that it is given, and holds the least kLeastFinds.
class LeastFinds {
 public:
  void add(const Pseudoprime& find) {
    if (++count_ > kLeastFinds && find.n > least_.rbegin()->first) return;
    least_.emplace(find.n, find);
    if (least_.size() > kLeastFinds) least_.erase(std::prev(least_.end()));
  }

  [[nodiscard]] SearchResult result() const {
    SearchResult result;
    result.finished = true;
    result.count = count_;
    for (const auto& [n, find] : least_) result.finds.push_back(find);
    return result;
  }

 private:
  u64 count_ = 0;
  std::map<u128, Pseudoprime> least_;
};

// Trial division alone leaves no composite below this.
u128 square_of_next_prime(u64 trial_limit) {
  const u128 prime = prime_from(u128{trial_limit} + 1, 1).value();
  return saturating_product(prime, prime);
}

// A sieve takes the words. Above them each number is factored or proved prime.
double scan_seconds(const SearchRequest& request) {
  const bool sieve_suffices = request.criterion.trial_limit <= kTrialLimit;
  const double seconds_a_number = high_word(request.range.to) != 0 ? 1e-3 : sieve_suffices ? 1e-8 : 1e-6;
  return as_double(request.range.to - request.range.from) * seconds_a_number;
}

// The composites that trial division leaves. Gives whether it finished.
bool scan_composites(const SearchRequest& request, const Caller& caller, const OnFind& take) {
  const ShouldStop should_stop = stop_after_grace(caller);
  const u64 limit = request.criterion.trial_limit;
  const Range range = request.range;
  if (high_word(range.to) != 0) {
    for (u128 n = range.from; range.contains(n); ++n) {
      if (should_stop()) return false;
      if (!has_factor_up_to(limit, n) && !is_proved_prime(n)) take({n, {}});
    }
    return true;
  }
  for (CompositeScan scan(range, limit); !scan.is_done();) {
    if (should_stop()) return false;
    for (const u128 n : scan.next()) {
      if (limit <= kTrialLimit || !has_factor_up_to(limit, n)) take({n, {}});
    }
  }
  return true;
}

}  // namespace

// Lists take from both ends of the range. One that lay wholly inside would save a search next to nothing.
Survey::Survey(SearchRequest request, const Knowledge& knowledge, const Caller& caller) : request_(std::move(request)) {
  const std::vector<const Known*> lists = knowledge.lists_for(request_, caller);
  Range open = request_.range;
  if (!has_test(request_.criterion))
    open.from = std::max(open.from, square_of_next_prime(request_.criterion.trial_limit));
  if (open.from > open.to) return;
  while (true) {
    std::optional<Part> part = part_at(open.from, open, lists);
    if (!part) part = part_at(open.to, open, lists);
    if (!part) break;
    parts_.push_back(*part);
    if (part->range == open) return;
    open = part->range.from == open.from ? Range{part->range.to + 1, open.to} : Range{open.from, part->range.from - 1};
  }
  search_left_ = request_;
  search_left_->range = open;
}

// The list that covers most of the open range from this end of it; of equals, the shortest.
std::optional<Survey::Part> Survey::part_at(u128 end, Range open, const std::vector<const Known*>& lists) {
  const auto merit = [](const Part& part) { return std::pair(part.range.to - part.range.from, ~part.list->count); };
  std::optional<Part> best;
  for (const Known* list : lists) {
    for (const Range held : list->complete_in) {
      const Part part{list, {std::max(held.from, open.from), std::min(held.to, open.to)}};
      // Every store covers the numbers below the least composite.
      if (held.contains(end) && held.to >= kLeastComposite && (!best || merit(part) > merit(*best))) best = part;
    }
  }
  return best;
}

double Survey::choose_engine() {
  if (!search_left_) return 0;
  if (!has_test(request_.criterion)) return scan_seconds(*search_left_);
  const Job job = job_for(*search_left_, search_left_->range);
  chosen_engine_ = job.engine;
  return make_engine(job)->total_seconds();
}

// The list has all that pass by the mathematics. The others divide a base, and are listed from the bases. Gives false
// at a stop.
bool Survey::filter(const Part& part, const Caller& caller, const WantsMore& take) const {
  Criterion plain = request_.criterion;
  plain.zero_base = ZeroBase::fail;
  std::optional divisors = std::vector<Pseudoprime>();
  if (request_.criterion.zero_base == ZeroBase::pass) {
    divisors = composites_passing_by_zero_bases(request_.criterion, part.range, stop_after_grace(caller));
    if (!divisors) return false;
  }

  const Criterion& listed = part.list->criterion;
  const bool needs_factors = limits_factors(plain) || (plain.test == Test::carmichael && listed.test != plain.test);
  const auto fails_by_its_factors = [&](u128 n) {
    if (needs_factors) return !confirm(plain, n);
    return plain.trial_limit > listed.trial_limit && has_factor_up_to(plain.trial_limit, n);
  };
  // A table wants many numbers in each of its rows.
  const std::size_t batch_size =
      plain.table ? kMostHeldRecords : std::max<std::size_t>(64, 65536 / (plain.bases.size() + 1));
  const NumberStream next = part.list->numbers_in(part.range);
  auto divisor = divisors->begin();
  for (std::optional<u128> n = next();;) {
    std::vector<u128> batch;
    for (; n && batch.size() < batch_size; n = next()) batch.push_back(*n);
    keep_passing(batch, plain);
    std::erase_if(batch, fails_by_its_factors);
    for (; divisor != divisors->end() && (!n || divisor->n < *n); ++divisor) batch.push_back(divisor->n);
    std::ranges::sort(batch);
    if (!std::ranges::all_of(batch, take) || !n) return true;
    if (caller.should_stop()) return false;
  }
}

SearchResult Survey::filter_lists(const Caller& caller, const WantsMore& take) const {
  SearchResult result;
  result.finished = true;
  bool wants_more = true;
  for (auto part = parts_.begin(); part != parts_.end() && wants_more; ++part) {
    const Known& list = *part->list;
    result.finished = result.finished && filter(*part, caller, [&](u128 n) { return wants_more = take(n); });
    add_new(result.theorems,
            {fmt::format("{} has all {} from {}.", list.name, describe(list.criterion), describe(part->range))});
    add_new(result.theorems, list.theorems);
    add_new(result.builds, list.builds);
    add_new(result.known, {list.name});
    result.rests_on_baillie_psw |= list.rests_on_baillie_psw;
    result.rests_on_a_list |= list.is_plain_list;
  }
  return result;
}

SearchResult Survey::run(const Caller& caller, const IsCounted& is_counted) const {
  LeastFinds least;
  const OnFind take = [&](const Pseudoprime& find) {
    if (!is_counted || is_counted(find.n)) least.add(find);
  };
  SearchResult result = filter_lists(caller, [&](u128 n) {
    take({n, {}});
    return true;
  });

  if (search_left_ && (forgoes_search_ || !result.finished)) {
    result.finished = false;
  } else if (search_left_ && !has_test(request_.criterion)) {
    result.finished = scan_composites(*search_left_, caller, take);
  } else if (search_left_) {
    SearchRequest left = *search_left_;
    // A store may have been begun with another engine.
    if (chosen_engine_ && !left.store) left.engine = chosen_engine_;
    SearchResult searched = search(left, caller, take).result;
    // With a store, the search has not called `take`. It gives the count and the least finds without a pass through
    // all.
    const bool is_counted_by_store = left.store && !is_counted;
    if (left.store && !is_counted_by_store) {
      const RecordStream next = StoreReader(*left.store).records(left.range);
      while (const Pseudoprime* record = next()) take(*record);
    }
    if (!is_counted_by_store) {
      searched.finds.clear();
      searched.count = 0;
    }
    join_results(result, searched);
  }
  join_results(result, least.result());
  return result;
}

Survey::Listed Survey::list(const Caller& caller) const {
  Listed listed;
  listed.result = run(caller, [&](u128 n) {
    listed.numbers.push_back(n);
    return false;
  });
  std::ranges::sort(listed.numbers);
  return listed;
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
  add_new(whole.known, more.known);
  add_new(whole.builds, more.builds);
  add_new(whole.engines, more.engines);
}

Swept sweep_upwards(const Criterion& criterion, Range range, const Knowledge& knowledge, const Caller& caller,
                    const WantsMore& take, double most_seconds_a_stage) {
  Swept swept{range.from - 1, {}};
  // Without a test the first numbers mostly pass, and above the words each one is dear.
  for (u128 width = has_test(criterion) ? 1 << 16 : 16; swept.last != range.to; width = saturating_product(width, 16)) {
    const SearchRequest stage{criterion, {swept.last + 1, swept.last + std::min(width, range.to - swept.last)}};
    Survey survey(has_test(criterion) ? checked(stage) : stage, knowledge, caller);
    if (survey.choose_engine() > most_seconds_a_stage) break;
    const auto [numbers, result] = survey.list(caller.muted());
    if (!result.finished || caller.should_stop())
      throw StoppedEarly(caller.why_stopped() + " while looking for composites that pass");
    if (!std::ranges::all_of(numbers, take)) break;
    swept.last = stage.range.to;
    join_results(swept.search, result);
  }
  return swept;
}

}  // namespace psphunt::tasks
