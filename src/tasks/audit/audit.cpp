// An audit from end to end: the ledger, every record, and a replayed sample.
#include "tasks/audit/audit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <primecount.hpp>

#include "arith/big.hpp"
#include "model/ledger.hpp"
#include "model/wording.hpp"
#include "primality/base_divisors.hpp"
#include "primality/confirm.hpp"
#include "tasks/driver.hpp"

namespace psphunt::tasks {
namespace {

using IntervalsBySegment = std::vector<std::vector<AuditedInterval>>;

// Empty if nothing is wrong. GMP's own test is a second opinion beside the proofs of confirm().
std::string_view flaw_in(const Criterion& criterion, const Pseudoprime& record) {
  mpz_class product = 1;
  std::vector<u64> known_primes;
  for (const u128 factor : record.factors) {
    const mpz_class big = to_big(factor);
    if (mpz_probab_prime_p(big.get_mpz_t(), 1) == 0) return "has a factor that is not prime";
    product *= big;
    if (high_word(factor) == 0) known_primes.push_back(low_word(factor));
  }
  if (product != to_big(record.n)) return "is not the product of its factors";
  const std::optional<Pseudoprime> confirmed = confirm(criterion, record.n, known_primes);
  if (!confirmed) return "is no pseudoprime of the kind sought";
  return *confirmed == record ? "" : "is wrong about the tests that it passes, or the order of its factors";
}

// Gives whether the record has a finished owner in each segment that holds it. After a merge there may be several.
bool file_under_owners(const Ledger& ledger, const Pseudoprime& record, IntervalsBySegment& intervals) {
  const auto first = std::ranges::partition_point(
      ledger.segments, [&](const Segment& segment) { return segment.job.range.to < record.n; });
  auto segment = first;
  for (; segment != ledger.segments.end() && segment->job.range.contains(record.n); ++segment) {
    auto& candidates = intervals[static_cast<std::size_t>(segment - ledger.segments.begin())];
    const std::optional<std::size_t> owner = owner_among(candidates, segment->job, record);
    if (!owner) return false;
    candidates[*owner].stored += {1, low_word(record.n)};
  }
  return segment != first;
}

void check_records(const StoreReader& store, const AuditSettings& settings, IntervalsBySegment& intervals,
                   AuditResult& audit, Faults& faults) {
  const RecordStream next = store.records();
  for (const Pseudoprime* record = next(); record != nullptr; record = next()) {
    if (settings.should_stop()) {
      audit.stopped = true;
      return;
    }
    ++audit.records;
    std::string_view flaw = flaw_in(criterion_of(store.ledger()), *record);
    if (flaw.empty() && !file_under_owners(store.ledger(), *record, intervals)) flaw = "belongs to no finished unit";
    if (!flaw.empty()) faults.add(fmt::format("the record {} {}", record->n, flaw));
  }
}

// Enters the counts into `audit`, and gives the faults.
Faults check_store(const StoreReader& store, const AuditSettings& settings, AuditResult& audit) {
  const Ledger& ledger = store.ledger();
  Faults faults;
  if (store.edited()) faults.add("another program has rewritten the store since psphunt saved it");

  IntervalsBySegment intervals;
  std::vector<bool> is_tiled;
  for (std::size_t i = 0; i < ledger.segments.size(); ++i) {
    const Segment& segment = ledger.segments[i];
    const u64 faults_before = faults.count;
    check_tiling(segment, faults);
    is_tiled.push_back(faults.count == faults_before);
    // Units that are out of place may be no valid work at all.
    if (is_tiled[i] && segment.job.cover() == Cover::pivots) audit.pivots += check_pivots(segment, faults);
    audit.units += segment.finished.size();
    intervals.push_back(intervals_of(segment));
  }

  try {
    if (store.keeps_records()) check_records(store, settings, intervals, audit, faults);
  } catch (const DamagedStore& error) {
    if (!store.edited()) throw;
    faults.add(error.what());
    return faults;
  }

  // A replay's engine needs the factors of the bases, and its making cannot be stopped.
  audit.stopped = audit.stopped || !factor_bases(criterion_of(ledger).bases, settings.should_stop);
  std::mt19937_64 random(settings.seed);
  std::size_t recounted_segments = 0;
  for (std::size_t i = 0; i < ledger.segments.size() && !audit.stopped; ++i) {
    const Segment& segment = ledger.segments[i];
    if (store.keeps_records()) {
      check_find_counts(intervals[i], faults);
    } else if (!agrees_with_units(total_of(segment.counts), ledger, segment)) {
      faults.add("the counts from " + describe(segment.job.range) + " are not those that its units reported");
    }
    if (!is_tiled[i]) continue;
    const ReplayTally tally = replay_sample(store, i, intervals[i], settings, random, faults);
    (tally.same_routes ? audit.replayed_in_full : audit.replayed_on_other_routes) += tally.replayed;
    audit.has_other_routes |= !tally.same_routes;
    audit.stopped = tally.replayed < tally.chosen;
    recounted_segments += tally.recounted ? 1 : 0;
  }
  audit.recounted = recounted_segments == ledger.segments.size();
  return faults;
}

std::vector<ComputedUnit> compute_on_team(const Job& job, const std::vector<Unit>& units, const Caller& caller) {
  const SearchWork work({.job = job, .replayed = units});
  std::vector<ComputedUnit> computed;
  cluster::Observer observer;
  Driver driver(caller, {.total = static_cast<double>(units.size())});
  observer.finished = [&](std::size_t /*rank*/, cluster::Completion done) {
    driver.count_finds(computed.emplace_back(work.take_unit(done)).result.finds.size());
  };
  driver.run(work, work.tickets(), 1, observer);
  return computed;
}

}  // namespace

AuditResult audit_store(const StoreReader& store, const AuditSettings& settings) {
  AuditResult result;
  Faults faults = check_store(store, settings, result);
  result.fault_count = faults.count;
  result.faults = std::move(faults.first);
  result.missing = missing_work(store.ledger());
  result.complete = is_complete(store.ledger());
  result.seed = settings.seed;
  result.keep = store.ledger().keep;
  result.claim = statement_of(store.ledger(), store.count());
  result.theorems = theorems_of(store.ledger());
  return result;
}

AuditResult audit(const AuditRequest& request, const Caller& caller) {
  const bool is_share = request.sample >= 0 && request.sample <= 1;
  if (!is_share) throw InputError("the sample of an audit is a share from 0 to 1");
  primecount::set_num_threads(static_cast<int>(caller.threads.front()));
  const auto compute = [&](const Job& job, const std::vector<Unit>& units) {
    return compute_on_team(job, units, caller);
  };
  const u64 seed = request.seed ? *request.seed : std::random_device()();
  return audit_store(StoreReader(request.store, EditedStore::accept),
                     {request.sample, seed, compute, caller.should_stop});
}

}  // namespace psphunt::tasks
