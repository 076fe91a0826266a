#include "tasks/design/design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <limits>

#include "arith/lists.hpp"
#include "cluster/placement.hpp"
#include "criteria/conditions.hpp"
#include "criteria/names.hpp"
#include "engine/errands/errand_engine.hpp"
#include "model/claim.hpp"
#include "model/quantities.hpp"
#include "primality/composites.hpp"
#include "primality/methods.hpp"
#include "tasks/design/tries.hpp"
#include "tasks/driver.hpp"
#include "tasks/known/survey.hpp"
#include "tasks/request.hpp"
#include "tasks/verify/claims.hpp"

namespace psphunt::tasks {
namespace {

using Aim = DesignRequest::Aim;
using Answers = Tries::Answers;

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

class Designer {
 public:
  Designer(DesignRequest request, const Caller& caller, const Knowledge& knowledge)
      : request_(std::move(request)), caller_(caller), knowledge_{knowledge.all(caller)} {
    // Further bases are tried on the pseudoprimes to a first one, and 2 is the quickest to test and to search.
    if (request_.aim == Aim::more_bases && request_.fixed_bases.empty() && request_.last > kLastForAllComposites) {
      request_.fixed_bases = {2};
      --request_.size;
    }
    sort_distinct(request_.fixed_bases);
    criterion_ = {Test::strong, request_.fixed_bases, ZeroBase::pass, std::max<u64>(request_.trial_limit, 2)};
  }

  std::optional<Design> run() {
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
    const std::optional<Answers> answer = first_success(std::move(*suspects));
    return answer ? verified(design_of(*answer)) : std::nullopt;
  }

 private:
  [[nodiscard]] Range range() const { return {3, request_.last}; }

  [[nodiscard]] std::optional<std::vector<u64>> pseudoprimes_to_fixed_bases() const {
    const Survey survey(checked_claim({criterion_, range()}, caller_), knowledge_.given);
    std::vector<u64> numbers;
    const SearchResult result = survey.run(caller_, [&](u128 n) { numbers.push_back(low_word(n)); });
    for (const std::string& name : result.known) caller_.remark("the pseudoprimes were taken from " + name);
    return result.finished ? std::optional(std::move(numbers)) : std::nullopt;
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
    cluster::Observer observer;
    observer.finished = [&](std::size_t /*rank*/, const cluster::Completion& done) {
      numbers.insert(numbers.end(), done.result.words.begin(), done.result.words.end());
    };
    Driver driver(caller_, {.total = static_cast<double>(bases)});
    const bool finished = run_errand(driver, {Errand::Kind::sample_pseudoprimes, request_.seed}, bases, observer);
    return finished ? std::optional(std::move(numbers)) : std::nullopt;
  }

  bool run_errand(Driver& driver, Errand errand, u64 tries, const cluster::Observer& observer) const {
    // The engine is for the searches with one base that a try may make.
    constexpr u64 kTypicalBase = 30011;
    Job job = job_for({{Test::strong, {kTypicalBase}}, range()}, range());
    job.criterion = criterion_;
    job.errand = std::move(errand);
    const cluster::CheckedEngine engine = cluster::make_checked_engine(job, "");
    cluster::require_memory(*engine.engine, caller_.team.machines(), caller_.threads);
    cluster::Work work = cluster::shard_work(job, *engine.engine);
    work.ticket_count = std::min(work.ticket_count, tries);
    return driver.run(engine, std::move(work), 1, observer);
  }

  [[nodiscard]] std::optional<Answers> first_success(std::vector<u64> suspects) const {
    const Errand::Kind kind = request_.aim == Aim::table ? Errand::Kind::find_table : Errand::Kind::find_bases;
    Errand errand{kind, request_.seed, request_.size, std::move(suspects)};
    Tries tries(units_a_try(errand));
    const auto began = std::chrono::steady_clock::now();
    double next_remark = 5;

    cluster::Observer observer;
    observer.finished = [&](std::size_t /*rank*/, cluster::Completion done) {
      tries.add(done.task.ticket, std::move(done.result.words));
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
    Driver driver(without_progress, {});
    run_errand(driver, std::move(errand), kMaxU64, observer);
    if (!tries.has_succeeded()) return std::nullopt;
    caller_.remark(fmt::format("try {} has succeeded; verifying the routine", tries.failed() + 1));
    return tries.answers();
  }

  [[nodiscard]] std::string progress_of(const Tries& tries) const {
    const bool is_table = request_.aim == Aim::table;
    std::string text = fmt::format("at try {}", tries.failed() + 1);
    if (is_table)
      text += fmt::format(", with {} of its {} groups of rows filled", tries.answers().size(),
                          DesignedHash{request_.size}.groups());
    if (tries.failed() == 0) return text;
    return text + fmt::format("; the best so far left {} {}", tries.least_shortfall(),
                              is_table ? "rows without a base" : "composites unexposed");
  }

  [[nodiscard]] Design design_of(const Answers& answers) const {
    Design design;
    Criterion criterion = criterion_;
    if (request_.aim == Aim::table) {
      design.hash = {request_.size, static_cast<u32>(answers.front()[0])};
      std::vector<std::vector<u64>> rows;
      for (std::size_t group = 0; group < answers.size(); ++group) {
        design.hash.seeds |= answers[group][1] << 8 * group;
        for (const u64 base : std::span(answers[group]).subspan(2)) rows.push_back({base});
      }
      criterion.table.emplace(design.hash.text(), std::move(rows));
    } else {
      criterion.bases.insert(criterion.bases.end(), answers.front().begin(), answers.front().end());
      if (criterion.bases.empty()) criterion.bases = {2};
    }
    design.routine.title =
        fmt::format("An is_prime for n <= {}, designed with the seed {}", request_.last, request_.seed);
    design.routine.rungs.push_back({range(), checked(criterion)});
    if (request_.covers_all_words && request_.last < kMaxU64) {
      constexpr std::size_t kPrimesForAllWords = 12;
      design.routine.rungs.push_back(
          {{request_.last + 1, kMaxU64},
           {Test::strong, first_primes(kPrimesForAllWords), ZeroBase::pass, criterion.trial_limit}});
    }
    return design;
  }

  [[nodiscard]] std::optional<Design> verified(Design design) const {
    design.verdict = verify_routine({design.routine, std::numeric_limits<double>::infinity()}, caller_, knowledge_);
    if (design.verdict.holds == false) {
      throw std::logic_error("the design fails its verification at " +
                             to_string(design.verdict.counterexamples.front().n));
    }
    return design.verdict.holds ? std::optional(std::move(design)) : std::nullopt;
  }

  DesignRequest request_;
  const Caller& caller_;
  const Knowledge knowledge_;
  Criterion criterion_;  // without what is to be found
};

}  // namespace

std::optional<Design> design(const DesignRequest& request, const Caller& caller, const Knowledge& knowledge) {
  require_possible(request);
  return Designer(request, caller, knowledge).run();
}

}  // namespace psphunt::tasks
