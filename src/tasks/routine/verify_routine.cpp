#include "tasks/routine/verify_routine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "arith/digest.hpp"
#include "criteria/base_table.hpp"
#include "model/claim.hpp"
#include "primality/composites.hpp"
#include "primality/factor.hpp"
#include "tasks/known/survey.hpp"
#include "tasks/request.hpp"
#include "tasks/verify/claims.hpp"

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
    throw InputError(fmt::format("{}: for n = {} it divides by 0, or shifts by 64 or more", rung.origin, *reach.stray));
  throw InputError(fmt::format("{}: n = {} gets the row {}, but the table has only {} rows, counted from 0",
                               rung.origin, *reach.stray, *row, table->rows().size()));
}

// A name that follows from the search, so that an edited routine finds the stores of the rungs that it has kept.
std::string store_name_for(const SearchRequest& search) {
  Digest digest;
  u64 place = 0;
  for (const unsigned char letter : describe(search.criterion) + describe(search.range)) digest.add(place++, letter);
  return fmt::format("rung-{:016x}.h5", digest.value());
}

class RoutineCheck {
 public:
  RoutineCheck(const RoutineRequest& request, const Caller& caller, const Knowledge& knowledge)
      : request_(request), routine_(request.routine), caller_(caller), known_(knowledge.all(caller)) {
    if (!request.store_folder) return;
    for (Known& store : known_stores_in(*request.store_folder, caller)) {
      // An unfinished one is to be resumed, and so must keep its range.
      if (store.is_finished) known_.push_back(std::move(store));
    }
  }

  RoutineVerdict run() {
    for (const Rung& rung : routine_.rungs) prepare(rung);
    // The cheapest go first, so that a stop leaves as few unsettled as can be.
    std::vector<std::size_t> order(routine_.rungs.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return verdict_.rungs[i].core_seconds; });
    for (const std::size_t i : order) check_rung(i);

    const auto is_settled = [](const RungVerdict& rung) { return rung.obstacle == Obstacle::none; };
    for (const RungVerdict& rung : verdict_.rungs) verdict_.count += rung.count;
    const bool is_whole = routine_.uncovered.empty() && std::ranges::all_of(verdict_.rungs, is_settled);
    if (verdict_.count > 0 || is_whole) verdict_.holds = verdict_.count == 0;
    for (const u128 n : least_.numbers()) verdict_.counterexamples.push_back({n, prime_factors(n)});
    return std::move(verdict_);
  }

 private:
  void prepare(const Rung& rung) {
    RungVerdict& verdict = verdict_.rungs.emplace_back();
    std::optional<Survey>& survey = surveys_.emplace_back();
    if (!keeps_within_table(routine_, rung)) verdict.obstacle = Obstacle::hash_may_leave_table;
    if (!rung.has_test()) return;
    SearchRequest search{rung.criterion, rung.range, std::nullopt, routine_.title};
    if (rung.criterion.table) search.engine = request_.engine;
    survey.emplace(checked_claim(search, caller_), known_);
    verdict.core_seconds = stop_after_grace_() ? std::nullopt : std::optional(survey->core_seconds());
    const double threads = std::accumulate(caller_.threads.begin(), caller_.threads.end(), 0.0);
    if (verdict.core_seconds > request_.reach_seconds * threads) verdict.obstacle = Obstacle::out_of_reach;
  }

  void check_rung(std::size_t index) {
    const Rung& rung = routine_.rungs[index];
    RungVerdict& verdict = verdict_.rungs[index];
    const auto add_counterexample = [&](u128 n) {
      ++verdict.count;
      least_.add(n);
    };
    const std::optional<std::vector<u128>> special = special_primes(rung, stop_after_grace_);
    if (!special) {
      if (verdict.obstacle == Obstacle::none) verdict.obstacle = Obstacle::stopped;
      return;
    }
    for (const u128 prime : rejected_primes_of(rung, *special)) add_counterexample(prime);
    const OnNumber take_passing = [&](u128 n) {
      if (!is_turned_away(routine_, rung, n)) add_counterexample(n);
    };

    std::optional<Survey>& survey = surveys_[index];
    if (!survey) {
      verdict.search.finished = scan_composites(rung, take_passing);
    } else if (verdict.obstacle == Obstacle::out_of_reach || !survey->search_left() || caller_.should_stop()) {
      verdict.search = survey->filter_lists(caller_, take_passing);
      verdict.search.finished &= !survey->search_left();
    } else {
      verdict.search = search_rung(index, *survey, take_passing);
    }
    if (!verdict.search.finished && verdict.obstacle == Obstacle::none) verdict.obstacle = Obstacle::stopped;
  }

  // Any other prime passes every test, and has no shape.
  [[nodiscard]] std::set<u128> rejected_primes_of(const Rung& rung, const std::vector<u128>& special) const {
    std::set<u128> primes(special.begin(), special.end());
    for (const u128 n : rung.exceptions) {
      if (rung.range.contains(n) && is_proved_prime(n)) primes.insert(n);
    }
    std::erase_if(primes, [&](u128 prime) { return calls_prime(routine_, rung, prime); });
    return primes;
  }

  [[nodiscard]] bool scan_composites(const Rung& rung, const OnNumber& take) const {
    for (CompositeScan scan(rung.range, rung.criterion.trial_limit); !scan.is_done();) {
      if (stop_after_grace_()) return false;
      for (const u128 n : scan.next()) take(n);
    }
    return true;
  }

  SearchResult search_rung(std::size_t index, Survey& survey, const OnNumber& take) const {
    if (const auto& folder = request_.store_folder) {
      std::error_code error;
      std::filesystem::create_directory(*folder, error);
      if (error) throw InputError(fmt::format("cannot make the folder {}: {}", folder->string(), error.message()));
      survey.save_search_in(*folder / store_name_for(*survey.search_left()));
    }
    constexpr double kSecondsWorthShowing = 2;
    const Caller listener = verdict_.rungs[index].core_seconds < kSecondsWorthShowing ? caller_.muted() : caller_;
    listener.remark(fmt::format("rung {}: searching {}", index + 1, describe(survey.search_left()->range)));
    return survey.run(listener, take);
  }

  const RoutineRequest& request_;
  const Routine& routine_;
  const Caller& caller_;
  const ShouldStop stop_after_grace_ = stop_after_grace(caller_);
  std::vector<Known> known_;
  std::vector<std::optional<Survey>> surveys_;  // by rung; none for a rung without a test
  LeastNumbers least_;
  RoutineVerdict verdict_;
};

}  // namespace

RoutineVerdict verify_routine(const RoutineRequest& request, const Caller& caller, const Knowledge& knowledge) {
  return RoutineCheck(request, caller, knowledge).run();
}

}  // namespace psphunt::tasks

namespace psphunt {

bool rests_on_a_list(const RoutineVerdict& verdict) {
  return std::ranges::any_of(verdict.rungs, [](const RungVerdict& rung) { return rung.search.rests_on_a_list; });
}

JudgedRoutine as_routine(const SearchRequest& claim, const Verdict& verdict) {
  Rung rung{claim.range, claim.criterion};
  rung.criterion.trial_limit = std::max<u64>(rung.criterion.trial_limit, 2);
  const auto obstacle = verdict.search.finished ? RungVerdict::Obstacle::none : RungVerdict::Obstacle::stopped;
  return {"",
          {claim.title, {}, {rung}},
          {verdict.holds,
           verdict.count,
           verdict.counterexamples,
           {{obstacle, verdict.count, verdict.search, verdict.core_seconds}}}};
}

RoutineVerdict joint_verdict(const std::vector<JudgedRoutine>& routines) {
  RoutineVerdict joint{true, 0, {}, {}};
  std::vector<Counterexample>& least = joint.counterexamples;
  for (const JudgedRoutine& judged : routines) {
    if (!judged.verdict.holds) joint.holds.reset();
    joint.count += judged.verdict.count;
    least.insert(least.end(), judged.verdict.counterexamples.begin(), judged.verdict.counterexamples.end());
  }
  if (joint.count > 0) joint.holds = false;
  std::ranges::stable_sort(least, {}, &Counterexample::n);
  least.resize(std::min(least.size(), kLeastFinds));
  return joint;
}

}  // namespace psphunt
