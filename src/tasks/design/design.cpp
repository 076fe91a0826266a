// A design from end to end: the suspects, tries until one succeeds, and the verification of its routine.
#include "tasks/design/design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <limits>
#include <map>

#include "arith/lists.hpp"
#include "criteria/conditions.hpp"
#include "criteria/names.hpp"
#include "model/wording.hpp"
#include "primality/composites.hpp"
#include "primality/methods.hpp"
#include "tasks/design/tries.hpp"
#include "tasks/driver.hpp"
#include "tasks/known/survey.hpp"
#include "tasks/search/search.hpp"
#include "tasks/verify/verify.hpp"

namespace psphunt::tasks {
namespace {

using Aim = DesignRequest::Aim;

constexpr u64 kMostFurtherBases = 40;
constexpr u64 kMostDesignedRows = 1 << 17;
// Up to here all the composites are few enough to try bases on.
constexpr u64 kLastForAllComposites = 1 << 21;

void require_possible(const DesignRequest& request) {
  if (request.last < 3) throw InputError("a routine is for the odd numbers from 3 up, so its bound is at least 4");
  if (request.trial_limit > kTrialLimit)
    throw InputError(fmt::format("a design's trial limit is at most {}", kTrialLimit));
  const u64 most = request.aim == Aim::table ? kMostDesignedRows : kMostFurtherBases;
  if (request.size >= 1 && request.size <= most) return;
  throw InputError(fmt::format("{} must be from 1 to {}", request.aim == Aim::table ? "--table" : "--more", most));
}

// Takes the outcomes of the units in any order, and picks the try with the lowest number that succeeds. So the result
// does not depend on which rank is the quickest.
template <class Outcome>
class Tries {
 public:
  explicit Tries(u64 units_a_try) : units_a_try_(units_a_try) {}

  void add(u64 ticket, Outcome outcome) {
    outcomes_[ticket / units_a_try_][ticket] = std::move(outcome);
    while (!has_succeeded() && outcomes_[failed_].size() == units_a_try_) {
      u64 shortfall = 0;
      for (const auto& [unit, done] : outcomes_[failed_]) shortfall += done.shortfall;
      least_shortfall_ = std::min(least_shortfall_, shortfall);
      if (!has_succeeded()) outcomes_.erase(failed_++);
    }
  }

  // The number of tries before the current one, which all have failed.
  [[nodiscard]] u64 failed() const { return failed_; }
  [[nodiscard]] u64 least_shortfall() const { return least_shortfall_; }
  [[nodiscard]] bool has_succeeded() const { return least_shortfall_ == 0; }

  // Those units of the current try that have succeeded, in their order.
  [[nodiscard]] std::vector<Outcome> successes() {
    std::vector<Outcome> successes;
    for (const auto& [unit, done] : outcomes_[failed_]) {
      if (done.shortfall == 0) successes.push_back(done);
    }
    return successes;
  }

 private:
  u64 units_a_try_;
  u64 failed_ = 0;
  u64 least_shortfall_ = kMaxU64;
  std::map<u64, std::map<u64, Outcome>> outcomes_;  // by try and ticket, from the current try on
};

class Designer {
 public:
  Designer(DesignRequest request, const Caller& caller, const Knowledge& knowledge)
      : request_(std::move(request)), caller_(caller), knowledge_(knowledge) {
    // Further bases are tried on the pseudoprimes to a first one, and 2 is the quickest to test and to search.
    if (request_.aim == Aim::more_bases && request_.fixed_bases.empty() && request_.last > kLastForAllComposites) {
      request_.fixed_bases = {2};
      --request_.size;
    }
    sort_distinct(request_.fixed_bases);
    criterion_ = {Test::strong, request_.fixed_bases, ZeroBase::pass, std::max<u64>(request_.trial_limit, 2)};
  }

  std::optional<DesignedRoutine> run() {
    std::optional<std::vector<u64>> suspects = !criterion_.bases.empty()    ? pseudoprimes_to_fixed_bases()
                                               : request_.aim == Aim::table ? sampled_pseudoprimes()
                                                                            : all_composites();
    if (!suspects) return std::nullopt;
    if (request_.size == 0 && !suspects->empty()) {
      caller_.warn(fmt::format("one base is looked for only up to {}", kLastForAllComposites));
      return std::nullopt;
    }
    sort_distinct(*suspects);
    caller_.remark(fmt::format("{} composites are to be exposed", suspects->size()));
    DesignTerms terms = terms_with(std::move(*suspects));
    return request_.aim == Aim::table ? with_table(TableTries(std::move(terms)))
                                      : with_bases(BaseTries(std::move(terms)));
  }

 private:
  [[nodiscard]] Range range() const { return {3, request_.last}; }

  [[nodiscard]] std::optional<std::vector<u64>> pseudoprimes_to_fixed_bases() const {
    const auto [numbers, result] =
        Survey(checked_claim({criterion_, range()}, caller_), knowledge_, caller_).list(caller_);
    for (const std::string& name : result.known) caller_.remark("the pseudoprimes were taken from " + name);
    return result.finished ? std::optional(std::vector<u64>(numbers.begin(), numbers.end())) : std::nullopt;
  }

  [[nodiscard]] std::optional<std::vector<u64>> all_composites() const {
    std::vector<u64> numbers;
    for (CompositeScan scan(range(), criterion_.trial_limit); !scan.is_done();) {
      for (const u128 n : scan.next()) numbers.push_back(low_word(n));
    }
    return numbers;
  }

  // Together they hold most of the pseudoprimes to any other base.
  [[nodiscard]] std::optional<std::vector<u64>> sampled_pseudoprimes() const {
    const u64 bases = std::min<u64>(8 * request_.size, 1024);
    caller_.remark(fmt::format("listing the pseudoprimes to {} random bases", bases));
    std::vector<u64> numbers;
    const SuspectSamples samples(terms_with({}));
    cluster::Observer observer;
    observer.finished = [&](std::size_t /*rank*/, cluster::Completion done) {
      std::ranges::copy(SuspectSamples::take_outcome(done), std::back_inserter(numbers));
    };
    const bool finished = Driver(caller_, {.total = static_cast<double>(bases)}).run(samples, {bases}, 1, observer);
    return finished ? std::optional(std::move(numbers)) : std::nullopt;
  }

  [[nodiscard]] DesignTerms terms_with(std::vector<u64> suspects) const {
    // The engine is for the searches with one base that a try may make.
    constexpr u64 kTypicalBase = 30011;
    Job job = job_for({{Test::strong, {kTypicalBase}}, range()}, range());
    job.criterion = criterion_;
    return {job, request_.seed, request_.size, std::move(suspects)};
  }

  // The outcomes of the first try to succeed; none if the caller's stop comes first.
  template <class Work>
  [[nodiscard]] std::vector<typename Work::Outcome> first_success(const Work& work) const {
    Tries<typename Work::Outcome> tries(work.units_a_try());
    const auto began = std::chrono::steady_clock::now();
    double next_remark = 5;
    cluster::Observer observer;
    observer.finished = [&](std::size_t /*rank*/, cluster::Completion done) {
      tries.add(done.ticket, Work::take_outcome(done));
    };
    observer.should_stop = [&] {
      const double elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
      if (elapsed >= next_remark) {
        next_remark = 1.5 * elapsed;
        caller_.remark(fmt::format("after {}: {}", format_duration(elapsed), progress_of(tries)));
      }
      return tries.has_succeeded();
    };
    const Caller without_progress = caller_.muted();
    Driver(without_progress, {}).run(work, {}, 1, observer);
    if (!tries.has_succeeded()) return {};
    caller_.remark(fmt::format("try {} has succeeded; verifying the routine", tries.failed() + 1));
    return tries.successes();
  }

  template <class Outcome>
  [[nodiscard]] std::string progress_of(Tries<Outcome>& tries) const {
    const bool is_table = request_.aim == Aim::table;
    std::string text = fmt::format("at try {}", tries.failed() + 1);
    if (is_table) {
      text += fmt::format(", with {} of its {} groups of rows filled", tries.successes().size(),
                          hunt::DesignedHash{request_.size}.groups());
    }
    if (tries.failed() == 0) return text;
    return text + fmt::format("; the best so far left {} {}", tries.least_shortfall(),
                              is_table ? "rows without a base" : "composites unexposed");
  }

  [[nodiscard]] std::optional<DesignedRoutine> with_bases(const BaseTries& work) const {
    const std::vector<TriedBases> found = first_success(work);
    if (found.empty()) return std::nullopt;
    Criterion criterion = criterion_;
    add_new(criterion.bases, found.front().bases);
    if (criterion.bases.empty()) criterion.bases = {2};
    return verified(criterion, {});
  }

  [[nodiscard]] std::optional<DesignedRoutine> with_table(const TableTries& work) const {
    const std::vector<hunt::FilledGroup> groups = first_success(work);
    if (groups.empty()) return std::nullopt;
    hunt::DesignedHash hash{request_.size, groups.front().multiplier};
    std::vector<std::vector<u64>> rows;
    for (std::size_t i = 0; i < groups.size(); ++i) {
      hash.seeds |= groups[i].seed << 8 * i;
      for (const u64 base : groups[i].bases) rows.push_back({base});
    }
    Criterion criterion = criterion_;
    criterion.table.emplace(hash.text(), std::move(rows));
    return verified(criterion, hash);
  }

  [[nodiscard]] std::optional<DesignedRoutine> verified(const Criterion& criterion, hunt::DesignedHash hash) const {
    DesignedRoutine design{{}, hash, {}};
    design.routine.title =
        fmt::format("An is_prime for n <= {}, designed with the seed {}", request_.last, request_.seed);
    design.routine.rungs.push_back({range(), psphunt::checked(criterion)});
    if (request_.form != DesignForm::toml && request_.last < kMaxU64) {
      constexpr std::size_t kPrimesForAllWords = 12;
      design.routine.rungs.push_back(
          {{request_.last + 1, kMaxU64},
           {Test::strong, first_primes(kPrimesForAllWords), ZeroBase::pass, criterion.trial_limit}});
    }

    design.verdict = verify_routine({design.routine, std::numeric_limits<double>::infinity()}, caller_, knowledge_);
    if (design.verdict.holds == false) {
      throw std::logic_error("the design fails its verification at " +
                             to_string(design.verdict.counterexamples.front().n));
    }
    return design.verdict.holds ? std::optional(std::move(design)) : std::nullopt;
  }

  DesignRequest request_;
  const Caller& caller_;
  const Knowledge& knowledge_;
  Criterion criterion_;  // without what is to be found
};

}  // namespace

std::optional<DesignedRoutine> design(const DesignRequest& request, const Caller& caller, const Knowledge& knowledge) {
  require_possible(request);
  return Designer(request, caller, knowledge).run();
}

}  // namespace psphunt::tasks
