#include "tasks/verify/first.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "arith/lists.hpp"
#include "engine/engine.hpp"
#include "model/claim.hpp"
#include "tasks/request.hpp"
#include "tasks/search/duration.hpp"
#include "tasks/verify/claims.hpp"
#include "tasks/verify/outlook.hpp"
#include "tasks/verify/stages.hpp"

namespace psphunt::tasks {
namespace {

// The result of the stage after `searched_to`, which it moves to that stage's end.
SearchResult search_next_stage(const SearchRequest& whole, u128& searched_to,
                               std::chrono::steady_clock::time_point began, const Caller& caller) {
  // Nobody has time to read about a shorter stage, or a shorter run.
  constexpr std::chrono::duration<double> kWorthShowing(2);
  // Choosing a stage makes dozens of engines, which takes seconds at great heights.
  const SecondsOf seconds_of = [&, should_stop = stop_after_grace(caller)](Range range) {
    if (!should_stop()) return make_engine(job_for(whole, range))->total_seconds();
    throw StoppedEarly(fmt::format("{} before it searched from {}", caller.why_stopped(), searched_to + 1));
  };
  SearchRequest stage = whole;
  stage.range = {searched_to + 1, next_stage_end(whole.range, searched_to, seconds_of)};
  const double core_seconds = seconds_of(stage.range);
  const bool is_long = core_seconds >= kWorthShowing.count();
  const std::string covered = searched_to < whole.range.from
                                  ? ""
                                  : "there is none from " + describe(Range{whole.range.from, searched_to}) + "; ";
  if (is_long || std::chrono::steady_clock::now() - began >= kWorthShowing) {
    caller.remark(fmt::format("{}the next stage, up to {}, takes {}", covered, stage.range.to,
                              time_in_words(core_seconds, caller)));
  }
  searched_to = stage.range.to;
  return search_for_least(stage, is_long ? caller : caller.muted());
}

// The least composite that passes. It leaves the zero-base cases empty.
FirstFailure search_in_stages(const SearchRequest& claim, const Caller& caller) {
  if (claim.criterion.test == Test::carmichael && claim.criterion.most_factors < 3) {
    throw InputError("there is no first one: a Carmichael number has at least three prime factors");
  }
  const auto began = std::chrono::steady_clock::now();
  warn_if_out_of_reach(claim, caller);

  FirstFailure first;
  first.zero_base_cases.composites.emplace();
  u128 searched_to = claim.range.from - 1;
  do {
    first.right_below = searched_to + 1;
    SearchResult stage;
    try {
      stage = search_next_stage(claim, searched_to, began, caller);
    } catch (const StoppedEarly&) {
      // What the earlier stages have cleared is worth showing.
      if (first.right_below == claim.range.from) throw;
    }
    add_new(first.theorems, stage.theorems);
    first.rests_on_baillie_psw |= stage.rests_on_baillie_psw;
    if (!stage.finds.empty()) first.found = {stage.finds.front().n, stage.finds.front().factors};
    if (!stage.finished) return first;
  } while (!first.found && searched_to != claim.range.to);

  first.finished = true;
  first.right_below = first.found ? first.found->n : claim.range.to + 1;
  return first;
}

}  // namespace

FirstFailure first_failure(const SearchRequest& request, const Caller& caller) {
  SearchRequest claim = checked_claim(request, caller);
  const std::vector<u64> primes = rejected_primes(claim.criterion, claim.range, caller);
  if (!primes.empty()) claim.range.to = primes.front();

  FirstFailure first = search_in_stages(claim, caller);
  if (!first.finished) return first;
  if (!first.found && !primes.empty()) {
    first.found = {primes.front(), {primes.front()}};
    first.right_below = primes.front();
  }
  const u128 last = first.found ? first.found->n : claim.range.to;
  first.zero_base_cases = zero_base_cases(claim.criterion, {claim.range.from, last}, caller);
  return first;
}

FirstFailure first_pseudoprime(const SearchRequest& request, const Caller& caller) {
  SearchRequest plain = request;
  plain.criterion.zero_base = ZeroBase::fail;
  return search_in_stages(checked_claim(plain, caller), caller);
}

}  // namespace psphunt::tasks
