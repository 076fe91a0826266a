// Clearing a range from its start upwards, by known results and by ever wider searches, until a composite passes.
#include "tasks/first/first.hpp"

#include <fmt/format.h>

#include <chrono>

#include "arith/lists.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "engine/engine.hpp"
#include "model/wording.hpp"
#include "primality/confirm.hpp"
#include "primality/factor.hpp"
#include "primality/methods.hpp"
#include "tasks/first/stages.hpp"
#include "tasks/known/survey.hpp"
#include "tasks/search/search.hpp"
#include "tasks/verify/verify.hpp"

namespace psphunt::tasks {
namespace {

// Finds the least composite that passes. It leaves the zero-base cases empty.
class StagedSearch {
 public:
  StagedSearch(const SearchRequest& claim, const Caller& caller, Knowledge knowledge)
      : claim_(claim), caller_(caller), knowledge_(std::move(knowledge)), staged_(claim.range) {
    if (claim.criterion.test == Test::carmichael && claim.criterion.most_factors < 3) {
      throw InputError("there is no first one: a Carmichael number has at least three prime factors");
    }
    knowledge_.defer_to(claim);
    first_.zero_base_cases.composites.emplace();
    first_.right_below = claim.range.from;
  }

  FirstFailure run() {
    try {
      const Outlook outlook(claim_);
      if (!knowledge_.given.empty() || outlook.core_seconds() >= kSecondsWorthAsking) ask_known_results();
      if (!is_over_) outlook.warn_if_out_of_reach(caller_);
      while (!is_over_) search_next_stage();
    } catch (const StoppedEarly&) {
      // What has been cleared is worth showing.
      if (first_.right_below == claim_.range.from) throw;
    }
    return first_;
  }

 private:
  using Clock = std::chrono::steady_clock;
  // A quicker search is over before the installed stores are open.
  static constexpr double kSecondsWorthAsking = 0.1;

  // They serve only from the start of what is left, as a store's segments must adjoin.
  void ask_known_results() {
    if (caller_.should_stop()) return;
    caller_.if_stores_are_free([&] {
      has_asked_ = true;
      SearchRequest rest = claim_;
      rest.range.from = first_.right_below;
      const std::optional<SearchRequest> unlisted = Survey(rest, knowledge_, caller_).search_left();
      if (unlisted && unlisted->range.from == rest.range.from) return;
      if (unlisted) rest.range.to = unlisted->range.from - 1;

      std::vector<Pseudoprime> least;
      SearchResult listed = Survey(rest, knowledge_, caller_).filter_lists(caller_, [&](u128 n) {
        least.push_back({n, prime_factors(n)});
        return false;
      });
      listed.finds = least;
      enter(listed, rest.range);
      staged_.from = first_.right_below;
    });
  }

  void search_next_stage() {
    // Choosing a stage makes dozens of engines, which takes seconds at great heights.
    const SecondsOf seconds_of = [&, should_stop = stop_after_grace(caller_)](Range range) {
      if (!should_stop()) return make_engine(job_for(claim_, range))->total_seconds();
      throw StoppedEarly(fmt::format("{} before it searched from {}", caller_.why_stopped(), first_.right_below));
    };
    SearchRequest stage = claim_;
    stage.range = {first_.right_below, next_stage_end(staged_, first_.right_below - 1, seconds_of)};
    Survey survey(stage, {}, caller_);
    const double core_seconds = survey.choose_engine();
    if (!has_asked_ && core_seconds >= kSecondsWorthAsking) {
      ask_known_results();
      if (has_asked_) return;
    }

    // Nobody has time to read about a shorter stage, or a shorter run.
    constexpr std::chrono::duration<double> kWorthShowing(2);
    const bool is_long = core_seconds >= kWorthShowing.count();
    if (is_long || Clock::now() - began_ >= kWorthShowing) {
      const Range cleared{claim_.range.from, stage.range.from - 1};
      caller_.remark(fmt::format("{}the next stage, up to {}, takes {}",
                                 cleared.from <= cleared.to ? "there is none from " + describe(cleared) + "; " : "",
                                 stage.range.to, time_in_words(core_seconds, caller_)));
    }
    enter(survey.run(is_long ? caller_ : caller_.muted()), stage.range);
  }

  // The range begins where the cleared numbers end.
  void enter(const SearchResult& result, Range range) {
    add_new(first_.theorems, result.theorems);
    add_new(first_.known, result.known);
    first_.rests_on_baillie_psw |= result.rests_on_baillie_psw;
    first_.rests_on_a_list |= result.rests_on_a_list;
    if (!result.finds.empty()) first_.found = {result.finds.front().n, result.finds.front().factors};

    if (result.finished) first_.right_below = first_.found ? first_.found->n : range.to + 1;
    first_.finished = result.finished && (first_.found || range.to == claim_.range.to);
    is_over_ = first_.finished || !result.finished;
  }

  const SearchRequest& claim_;
  const Caller& caller_;
  Knowledge knowledge_;
  Range staged_;  // what the stages widen over: the claim's range, less what known results have cleared
  bool has_asked_ = false;
  bool is_over_ = false;
  FirstFailure first_;
  Clock::time_point began_ = Clock::now();
};

// The least pseudoprime to one base mostly has three or four digits, and testing every composite up to it takes less
// time than starting an engine. So the engines get only the bases that no small composite passes.
//
// Testing all the composites up to here takes about as long as the first stage of a search.
constexpr u64 kLastSmallNumber = 1 << 20;

// The composites of a range up to kLastSmallNumber, in batches that are listed when a base first needs them.
class SmallComposites {
 public:
  explicit SmallComposites(Range range)
      : unlisted_{std::max(range.from, kLeastComposite), std::min<u128>(range.to, kLastSmallNumber)} {}

  std::optional<Pseudoprime> least_passing(const Criterion& criterion) {
    for (std::size_t i = 0; i < batches_.size() || list_next_batch(); ++i) {
      std::vector<u128> numbers = batches_[i];
      keep_passing(numbers, criterion.test, criterion.bases);
      for (const u128 n : numbers) {
        if (auto record = confirm(criterion, n)) return record;
      }
    }
    return std::nullopt;
  }

 private:
  bool list_next_batch() {
    constexpr std::size_t kBatch = 512;
    if (unlisted_.from > unlisted_.to) return false;
    std::vector<u128>& batch = batches_.emplace_back();
    for (u128& n = unlisted_.from; n <= unlisted_.to && batch.size() < kBatch; ++n) {
      if (!is_prime_by_trial(low_word(n))) batch.push_back(n);
    }
    return true;
  }

  Range unlisted_;
  std::vector<std::vector<u128>> batches_;
};

FirstFailure first_of_one_base(SearchRequest request, SmallComposites& small, const Caller& caller,
                               const Knowledge& knowledge) {
  FirstFailure first;
  if (const std::optional<Pseudoprime> record = small.least_passing(request.criterion)) {
    first.found = {record->n, record->factors};
  }
  first.finished = first.found || request.range.to <= kLastSmallNumber;
  if (first.finished) return first;
  request.range.from = std::max<u128>(request.range.from, kLastSmallNumber + 1);
  try {
    return first_pseudoprime(request, caller, knowledge);
  } catch (const StoppedEarly&) {
    return first;  // the answers for the earlier bases are worth showing
  }
}

}  // namespace

FirstFailure first_failure(const SearchRequest& request, const Caller& caller, const Knowledge& knowledge) {
  SearchRequest claim = checked_claim(request, caller);
  const Routine routine = as_routine(claim);
  std::optional primes = std::vector<u128>();
  // A prime has only one factor.
  if (claim.criterion.fewest_factors < 2) primes = rejected_primes(routine, routine.rungs[0], stop_after_grace(caller));
  if (!primes) throw StoppedEarly(caller.why_stopped() + " while factoring the bases: the result is incomplete");
  if (!primes->empty()) claim.range.to = primes->front();

  FirstFailure first = StagedSearch(claim, caller, knowledge).run();
  if (!first.finished) return first;
  if (!first.found && !primes->empty()) {
    first.found = {primes->front(), {primes->front()}};
    first.right_below = primes->front();
  }
  const u128 last = first.found ? first.found->n : claim.range.to;
  first.zero_base_cases = zero_base_cases(claim.criterion, {claim.range.from, last}, caller);
  return first;
}

FirstFailure first_pseudoprime(const SearchRequest& request, const Caller& caller, const Knowledge& knowledge) {
  SearchRequest plain = request;
  plain.criterion.zero_base = ZeroBase::fail;
  return StagedSearch(checked_claim(plain, caller), caller, knowledge).run();
}

FirstOfEachBase first_of_each_base(const SearchRequest& request, const Caller& caller, const Knowledge& knowledge) {
  SearchRequest one_base = checked(request);
  if (!has_bases(one_base.criterion.test)) throw InputError("--each-base needs a test with bases");
  if (one_base.store)
    throw InputError("--each-base takes no --store, since a store holds the search for one list of bases");
  one_base.criterion.zero_base = ZeroBase::fail;
  const std::vector<u64> bases = std::move(one_base.criterion.bases);

  // The progress counts the bases, also during the search for one of them.
  Tally tally{.total = static_cast<double>(bases.size())};
  const std::unique_ptr<ProgressView> view = caller.start_progress();
  Caller searcher = caller.muted();
  searcher.should_stop = [&] {
    view->refresh(tally);
    return caller.should_stop();
  };

  SmallComposites small(one_base.range);
  FirstOfEachBase result;
  for (auto base = bases.begin(); base != bases.end() && !searcher.should_stop(); ++base) {
    one_base.criterion.bases = {*base};
    const FirstFailure first = first_of_one_base(one_base, small, searcher, knowledge);
    if (!first.finished) break;
    result.answers.push_back({*base, first.found});
    result.rests_on_baillie_psw |= first.rests_on_baillie_psw;
    result.rests_on_a_list |= first.rests_on_a_list;
    ++tally.done_now;
    if (first.found) ++tally.finds;
  }
  view->finish(tally);
  result.finished = result.answers.size() == bases.size();
  return result;
}

}  // namespace psphunt::tasks
