// A rung is wrong for the primes that it rejects, which are few and known beforehand, and for the composites that pass
// it, which a survey lists.
#include "tasks/verify/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "arith/digest.hpp"
#include "criteria/base_table.hpp"
#include "criteria/conditions.hpp"
#include "model/wording.hpp"
#include "primality/base_divisors.hpp"
#include "primality/confirm.hpp"
#include "primality/factor.hpp"
#include "tasks/known/survey.hpp"
#include "tasks/search/search.hpp"
#include "tasks/verify/refute.hpp"

namespace psphunt::tasks {
namespace {

using Obstacle = RungVerdict::Obstacle;

// Gives false if that could be neither shown nor refuted.
bool keeps_within_table(const Routine& routine, const Rung& rung) {
  const std::optional<BaseTable>& table = rung.criterion.table;
  if (!table) return true;
  const Hash hash(table->hash());
  const HashReach reach = reach_of(hash, table->rows().size(), {low_word(rung.range.from), low_word(rung.range.to)},
                                   [&](u64 n) { return n > 1 && meets_test(routine, rung, n); });
  if (!reach.stray) return reach.is_settled;
  const std::optional<u64> row = hash.of(*reach.stray);
  if (!row)
    throw InputError(rung.origin, fmt::format("for n = {} it divides by 0, or shifts by 64 or more", *reach.stray));
  throw InputError(rung.origin, fmt::format("n = {} gets the row {}, but the table has only {} rows, counted from 0",
                                            *reach.stray, *row, table->rows().size()));
}

// A name that follows from the search, so that an edited routine finds the stores of the rungs that it has kept.
std::string store_name_for(const SearchRequest& search) {
  Digest digest;
  u64 place = 0;
  for (const unsigned char letter : describe(search.criterion) + describe(search.range)) digest.add(place++, letter);
  return fmt::format("rung-{:016x}.h5", digest.value());
}

void keep_least(std::vector<Counterexample>& counterexamples) {
  std::ranges::stable_sort(counterexamples, {}, &Counterexample::n);
  counterexamples.resize(std::min(counterexamples.size(), kLeastFinds));
}

bool is_forgone(const RungVerdict& verdict) {
  return verdict.obstacle == Obstacle::out_of_reach || verdict.obstacle == Obstacle::beyond_2_128;
}

class Verifier {
 public:
  // `searches` has one for each rung, which says how to search it. The request's own engine is not used.
  Verifier(const RoutineRequest& request, const std::vector<SearchRequest>& searches, const Knowledge& knowledge,
           const Caller& caller)
      : request_(request), routine_(request.routine), caller_(caller) {
    for (std::size_t i = 0; i < searches.size(); ++i) prepare(routine_.rungs[i], searches[i], knowledge);
  }

  Verdict run() {
    // The cheapest go first, so that a stop leaves as few unsettled as can be.
    std::vector<std::size_t> order(routine_.rungs.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {},
                             [&](std::size_t i) { return verdict_.rungs[i].core_seconds.value_or(HUGE_VAL); });
    for (const std::size_t i : order) check_rung(i);
    conclude();
    return std::move(verdict_);
  }

 private:
  void prepare(const Rung& rung, const SearchRequest& search, const Knowledge& knowledge) {
    RungVerdict& verdict = verdict_.rungs.emplace_back();
    std::optional<Survey>& survey = surveys_.emplace_back();
    if (!keeps_within_table(routine_, rung)) verdict.obstacle = Obstacle::hash_may_leave_table;
    may_leave_table_.push_back(verdict.obstacle != Obstacle::none);
    if (!rung.begins_high()) survey.emplace(search, knowledge, caller_);
    verdict.core_seconds = rung.high || stop_after_grace_() ? std::nullopt : std::optional(survey->choose_engine());
    if (verdict.core_seconds > request_.reach_seconds * caller_.thread_count()) {
      verdict.obstacle = Obstacle::out_of_reach;
    }
    if (rung.high) verdict.obstacle = Obstacle::beyond_2_128;
  }

  void check_rung(std::size_t index) {
    const Rung& rung = routine_.rungs[index];
    RungVerdict& verdict = verdict_.rungs[index];
    const Refutation refutation = refute_first(index);
    if (const auto primes = surveys_[index] ? rejected_primes(routine_, rung, stop_after_grace_) : std::nullopt) {
      for (const u128 prime : *primes) verdict_.counterexamples.push_back({prime, {prime}});
      verdict.search = survey_rung(index);
      verdict.count = primes->size() + verdict.search.count;
    }
    if (!verdict.search.finished || rung.high) {
      enter(refutation, index);
    } else if (refutation.found && verdict.search.count == 0) {
      throw std::runtime_error("the search or its store lacks the counterexample " + refutation.found->n.get_str());
    }
    if (verdict.search.finished || verdict.obstacle != Obstacle::none) return;
    verdict.obstacle = Obstacle::stopped;
    is_stopped_ = true;
  }

  // In what the known results leave of the rung, if its search is forgone or long.
  Refutation refute_first(std::size_t index) {
    constexpr double kSecondsWorthRefuting = 100;
    constexpr double kMostPatience = 300;
    const Rung& rung = routine_.rungs[index];
    RungVerdict& verdict = verdict_.rungs[index];
    if (is_stopped_ || (!is_forgone(verdict) && verdict.core_seconds < kSecondsWorthRefuting)) return {};

    BigRange open = whole_range_of(rung);
    if (const std::optional<Survey>& survey = surveys_[index]) {
      const std::optional<SearchRequest>& left = survey->search_left();
      open.from = left ? to_big(left->range.from) : to_big(rung.range.to) + 1;
      if (!rung.high) open.to = to_big(left.value().range.to);
    }
    // A user who would wait longer for a search would wait longer for this too.
    const double patience = is_forgone(verdict) ? request_.reach_seconds / RoutineRequest{}.reach_seconds : 1;
    Refutation refutation =
        refute(routine_, rung, open, kUsualEffort * std::clamp(patience, 1.0, kMostPatience), caller_);
    // Then the reach was shorter than a try at refuting, and the rung's own search is as quick.
    if (refutation.cleared && to_big(refutation.cleared->last) == open.to)
      verdict.obstacle = may_leave_table_[index] ? Obstacle::hash_may_leave_table : Obstacle::none;
    if (!refutation.found || is_forgone(verdict)) return refutation;

    // A plain claim has no reach, but nobody waits a day only to count the counterexamples, without a store for them.
    const bool is_saved = surveys_[index]->search_left()->store.has_value();
    if (request_.reach_seconds == HUGE_VAL && !is_saved && takes_over_a_day(*verdict.core_seconds, caller_)) {
      verdict.obstacle = Obstacle::out_of_reach;
    } else {
      caller_.remark(fmt::format("the claim fails for {}; the search goes on, for all the counterexamples",
                                 refutation.found->n.get_str()));
    }
    return refutation;
  }

  // For a rung that is left unfinished.
  void enter(const Refutation& refutation, std::size_t index) {
    RungVerdict& verdict = verdict_.rungs[index];
    // A search that was stopped may have counted the same number.
    if (refutation.found && (is_forgone(verdict) || verdict.search.count == 0)) {
      const auto& [n, factors] = *refutation.found;
      ++verdict.count;
      verdict.is_crafted = refutation.is_crafted;
      if (fits_u128(n)) {
        verdict_.counterexamples.push_back({to_u128(n), prime_factors(to_u128(n))});
      } else {
        large_counterexamples_.insert(*refutation.found);
      }
    }
    // A stop may have cut short the filtering of the known results, which lie below what was cleared.
    if (verdict.count > 0 || !refutation.cleared || may_leave_table_[index] || caller_.should_stop()) return;
    verdict.right_up_to = refutation.cleared->last;
    join_results(verdict.search, refutation.cleared->search);
  }

  // The composites that the rung calls prime.
  SearchResult survey_rung(std::size_t index) {
    const Rung& rung = routine_.rungs[index];
    const RungVerdict& verdict = verdict_.rungs[index];
    Survey& survey = surveys_[index].value();
    IsCounted is_counted;
    if (!routine_.further_trial_primes.empty() || !rung.exceptions.empty() || !rung.shapes.empty()) {
      is_counted = [&](u128 n) { return !is_turned_away(routine_, rung, n); };
    }

    if (!survey.search_left()) return survey.run(caller_, is_counted);
    if (is_forgone(verdict) || is_stopped_) {
      survey.forgo_search();
    } else if (request_.store_folder && rung.has_test()) {
      survey.save_search_in(made_store_folder() / store_name_for(*survey.search_left()));
    }
    if (routine_.rungs.size() == 1) return survey.run(caller_, is_counted);

    constexpr double kSecondsWorthShowing = 2;
    const bool is_long =
        verdict.obstacle == Obstacle::none && !is_stopped_ && verdict.core_seconds >= kSecondsWorthShowing;
    if (is_long) caller_.remark(fmt::format("rung {}: searching {}", index + 1, describe(survey.search_left()->range)));
    return survey.run(is_long ? caller_ : caller_.muted(), is_counted);
  }

  [[nodiscard]] const std::filesystem::path& made_store_folder() const {
    const std::filesystem::path& folder = request_.store_folder.value();
    std::error_code error;
    std::filesystem::create_directory(folder, error);
    if (error) throw InputError(fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
    return folder;
  }

  void conclude() {
    SearchResult& whole = verdict_.search;
    whole.finished = routine_.uncovered.empty();
    for (RungVerdict& rung : verdict_.rungs) {
      join_results(whole, rung.search);
      whole.finished = whole.finished && rung.obstacle == Obstacle::none;
      rung.search.finds.clear();
      verdict_.count += rung.count;
      verdict_.core_seconds += rung.core_seconds.value_or(0);
    }
    whole.complete = whole.finished;
    // One counterexample settles it, finished or not.
    if (verdict_.count > 0 || whole.finished) verdict_.holds = verdict_.count == 0;

    for (Pseudoprime& find : whole.finds) {
      const auto rung =
          std::ranges::lower_bound(routine_.rungs, find.n, {}, [](const Rung& one) { return one.range.to; });
      if (find.factors.empty()) find = confirm(rung->criterion, find.n).value();
      verdict_.counterexamples.push_back({find.n, find.factors});
    }
    keep_least(verdict_.counterexamples);
    for (const Product& large : large_counterexamples_) verdict_.large_counterexamples.push_back(in_digits(large));
  }

  const RoutineRequest& request_;
  const Routine& routine_;
  const Caller& caller_;
  const ShouldStop stop_after_grace_ = stop_after_grace(caller_);
  std::vector<std::optional<Survey>> surveys_;  // by rung; none for one that begins above 2^128
  std::vector<bool> may_leave_table_;           // by rung, whatever its obstacle
  std::set<Product> large_counterexamples_;
  bool is_stopped_ = false;
  Verdict verdict_;
};

}  // namespace

SearchRequest checked_claim(const SearchRequest& request, const Caller& caller) {
  SearchRequest claim = checked(request);
  if (claim.shard.count > 1) {
    throw InputError(
        "one --shard settles nothing: run the shards with 'search' and the same --zero-base, merge them, and give the "
        "result as --store");
  }
  if (claim.drop_unfinished) throw InputError("only a search takes --drop-unfinished");
  if (claim.keep == Keep::counts) throw InputError("only a search takes --keep counts: this needs the numbers");
  if (claim.criterion.test == Test::even) throw InputError("only a search takes --even: it is no test of primality");
  factor_bases_of(claim.criterion, caller);
  return claim;
}

Routine as_routine(const SearchRequest& claim) {
  const Rung rung{.range = claim.range,
                  .criterion = claim.criterion,
                  .origin = "the hash",
                  .includes_even = true,
                  .only_lucas_domain = true};
  return {claim.title, {}, {rung}};
}

ZeroBaseCases zero_base_cases(const Criterion& criterion, Range range, const Caller& caller) {
  const auto primes = primes_dividing_bases(criterion, range, stop_after_grace(caller));
  if (!primes) throw StoppedEarly(caller.why_stopped() + " while factoring the bases: the result is incomplete");
  ZeroBaseCases cases{*primes, std::nullopt};
  if (const auto records = composites_passing_by_zero_bases(criterion, range, stop_after_grace(caller))) {
    cases.composites.emplace();
    for (const Pseudoprime& record : *records) cases.composites->push_back(low_word(record.n));
  }
  return cases;
}

Verdict verify(const SearchRequest& request, const Caller& caller, Knowledge knowledge) {
  const SearchRequest claim = checked_claim(request, caller);
  if (limits_factors(claim.criterion)) {
    throw InputError("a verdict is about every number, so it takes no limit on the factors: use 'search' or 'first'");
  }
  knowledge.defer_to(claim);
  if (std::error_code absent; claim.store && std::filesystem::file_size(*claim.store, absent) > 0 && !absent) {
    Known saved = known_store(*claim.store);
    if (saved.criterion != claim.criterion) knowledge.given.push_back(std::move(saved));
  }

  const RoutineRequest at_any_cost{as_routine(claim), HUGE_VAL};
  Verdict verdict = Verifier(at_any_cost, {claim}, knowledge, caller).run();
  verdict.zero_base_cases = zero_base_cases(claim.criterion, claim.range, caller);
  return verdict;
}

Verdict verify_routine(const RoutineRequest& request, const Caller& caller, Knowledge knowledge) {
  RoutineRequest sound = request;
  sound.routine = checked(std::move(sound.routine));
  if (sound.store_folder) {
    for (Known& store : known_stores_in(*sound.store_folder, caller)) {
      // An unfinished one is to be resumed, and so must keep its range.
      if (store.is_finished) knowledge.given.push_back(std::move(store));
    }
  }

  std::vector<SearchRequest> searches;
  for (const Rung& rung : sound.routine.rungs) {
    SearchRequest search{.criterion = rung.criterion, .range = rung.range, .title = sound.routine.title};
    if (rung.criterion.table) search.engine = sound.engine;
    searches.push_back(rung.has_test() ? checked_claim(search, caller) : search);
  }
  return Verifier(sound, searches, knowledge, caller).run();
}

void join_verdicts(Verdict& whole, const Verdict& more) {
  whole.count += more.count;
  if (!more.holds) whole.holds.reset();
  if (whole.count > 0) whole.holds = false;
  whole.counterexamples.insert(whole.counterexamples.end(), more.counterexamples.begin(), more.counterexamples.end());
  keep_least(whole.counterexamples);
  std::vector<CraftedNumber>& large = whole.large_counterexamples;
  large.insert(large.end(), more.large_counterexamples.begin(), more.large_counterexamples.end());
  std::ranges::sort(large, {}, [](const CraftedNumber& number) { return mpz_class(number.n); });
}

}  // namespace psphunt::tasks
