// Computes a sample of a segment's units again, and compares.
#include "tasks/audit/audit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/engine.hpp"
#include "model/ledger.hpp"
#include "model/wording.hpp"
#include "store/record_sorter.hpp"

namespace psphunt::tasks {
namespace {

struct Replay {
  UnitEvidence evidence;
  FindTotal finds;
};
using Replays = std::map<u64, Replay>;  // by unit id

// Null if this build has another version of the engine, or does not know the tuning.
std::unique_ptr<Engine> engine_of_same_routes(const Segment& segment) {
  try {
    std::unique_ptr<Engine> engine = make_engine(segment.job, portable_kernel());
    return engine->algorithm_version() == segment.algorithm_version ? std::move(engine) : nullptr;
  } catch (const InputError&) {
    return nullptr;
  }
}

void check_cut(const Segment& segment, const Engine& engine, Faults& faults) {
  if (!has_units_of(segment, engine)) {
    faults.add(fmt::format("the units of {} are not those that version {} of the {} engine cuts",
                           describe(segment.job.range), segment.algorithm_version, name_of(segment.job.engine)));
  }
}

// On other routes the parts of an interval divide its work differently, so only whole intervals can be compared.
std::vector<LedgerEntry> choose_units(const std::vector<AuditedInterval>& intervals, bool same_routes, double fraction,
                                      std::mt19937_64& random) {
  std::vector<std::span<const LedgerEntry>> groups;
  for (const AuditedInterval& interval : intervals) {
    if (same_routes) {
      for (const LedgerEntry& entry : interval.entries) groups.emplace_back(&entry, 1);
    } else if (interval.is_whole()) {
      groups.push_back(interval.entries);
    }
  }
  std::vector<std::span<const LedgerEntry>> chosen;
  const auto count = static_cast<std::ptrdiff_t>(std::ceil(fraction * static_cast<double>(groups.size())));
  std::sample(groups.begin(), groups.end(), std::back_inserter(chosen), count, random);
  std::vector<LedgerEntry> entries;
  for (const auto group : chosen) entries.insert(entries.end(), group.begin(), group.end());
  return entries;
}

// In batches whose finds fit in memory. It ends early at a stop.
Replays replay(const Job& job, const std::vector<LedgerEntry>& entries, const ComputeUnits& compute,
               const std::function<void(const Pseudoprime&)>& take) {
  Replays replays;
  for (std::size_t next = 0; next < entries.size() && replays.size() == next;) {
    std::vector<Unit> batch;
    for (u64 finds = 0; next < entries.size() && finds < kMostHeldRecords; finds += entries[next++].finds) {
      batch.push_back(entries[next].unit);
    }
    for (const auto& [unit, result] : compute(job, batch)) {
      replays[unit.id] = {result.evidence, total_of(result.finds)};
      for (const Pseudoprime& find : result.finds) take(find);
    }
  }
  return replays;
}

void compare_evidence(const std::string& place, const UnitEvidence& stored, const UnitEvidence& replayed,
                      Faults& faults) {
  if (stored.pivots != replayed.pivots) faults.add("the replay of " + place + " counts other pivots");
  if (stored.order_digest != replayed.order_digest) faults.add("the replay of " + place + " has another order digest");
  if (stored.work_digest != replayed.work_digest) faults.add("the replay of " + place + " has another work digest");
}

// Gives whether all of its parts were replayed.
bool compare_interval(const AuditedInterval& interval, const Replays& replays, bool same_routes, Faults& faults) {
  UnitEvidence stored_total;
  UnitEvidence replayed_total;
  u32 parts = 0;
  for (const LedgerEntry& entry : interval.entries) {
    const auto replay = replays.find(entry.unit.id);
    if (replay == replays.end()) continue;
    ++parts;
    const UnitEvidence& evidence = replay->second.evidence;
    if (same_routes) compare_evidence(unit_in_words(entry.unit), entry.evidence, evidence, faults);
    stored_total.pivots += entry.evidence.pivots;
    stored_total.order_digest += entry.evidence.order_digest;
    replayed_total.pivots += evidence.pivots;
    replayed_total.order_digest += evidence.order_digest;
  }
  if (parts < interval.entries.front().unit.parts) return false;
  if (!same_routes) compare_evidence(describe(interval.range()), stored_total, replayed_total, faults);
  return true;
}

using Duty = std::function<bool(const Pseudoprime&)>;

void compare_finds(const RecordStream& stored, const RecordStream& found, const Duty& must_be_stored,
                   const Duty& must_be_found, Faults& faults) {
  const Pseudoprime* find = found();
  for (const Pseudoprime* record = stored(); record != nullptr || find != nullptr; record = stored()) {
    for (; find != nullptr && (record == nullptr || find->n < record->n); find = found()) {
      if (must_be_stored(*find)) faults.add(fmt::format("the store lacks {}", find->n));
    }
    if (find != nullptr && find->n == record->n) {
      find = found();
    } else if (record != nullptr && must_be_found(*record)) {
      faults.add(fmt::format("the replay does not find the record {}", record->n));
    }
  }
}

// Requires the same routes, since others divide the finds differently among the units.
void compare_totals(const Ledger& ledger, const std::vector<LedgerEntry>& entries, const Replays& replays,
                    Faults& faults) {
  for (const LedgerEntry& entry : entries) {
    const auto replay = replays.find(entry.unit.id);
    if (replay == replays.end() || may_share_finds(ledger, entry)) continue;
    const FindTotal found = replay->second.finds;
    if (found.count == entry.finds && (found.sum == entry.sum || !entry.has_sum())) continue;
    faults.add("the replay of " + unit_in_words(entry.unit) + " has other finds");
  }
}

void compare_counts(const CountTable& stored, const RecordStream& found, const Buckets& buckets, Faults& faults) {
  CountTable counted;
  while (const Pseudoprime* find = found()) add_find(counted, buckets, *find);
  if (counted != stored) faults.add("the replay gives other counts from " + describe(buckets.range));
}

}  // namespace

ReplayTally replay_sample(const StoreReader& store, std::size_t segment_index,
                          const std::vector<AuditedInterval>& intervals, const AuditSettings& settings,
                          std::mt19937_64& random, Faults& faults) {
  const Segment& segment = store.ledger().segments[segment_index];
  const std::unique_ptr<Engine> engine = engine_of_same_routes(segment);
  const bool same_routes = engine != nullptr;
  Job job = segment.job;
  if (same_routes) {
    check_cut(segment, *engine, faults);
  } else {
    // This build's order units are not the store's, so its pivots must keep all their finds.
    job.tuning.clear();
    job = without_order_units(job);
  }
  const std::vector<LedgerEntry> chosen = choose_units(intervals, same_routes, settings.fraction, random);
  const bool recounts =
      !store.keeps_records() && chosen.size() == segment.finished.size() && (same_routes || segment.complete());
  // On other routes the pivots also report the finds of order units, which an unfinished store need not have yet.
  const bool may_lack_order_units = !same_routes && !segment.complete() && may_have_order_units(segment.job);
  // It has each number once, so a recount also exposes a find that two units have reported.
  RecordSorter found;
  const Replays replays = replay(job, chosen, settings.compute, [&](const Pseudoprime& find) {
    if (store.keeps_records() || recounts) found.add(recounts || may_lack_order_units ? find : Pseudoprime{find.n, {}});
  });
  std::vector<bool> is_replayed_whole;
  is_replayed_whole.reserve(intervals.size());
  for (const AuditedInterval& interval : intervals) {
    is_replayed_whole.push_back(compare_interval(interval, replays, same_routes, faults));
  }
  if (!store.keeps_records()) {
    if (same_routes) compare_totals(store.ledger(), chosen, replays, faults);
    const bool recounted = recounts && replays.size() == chosen.size();
    if (recounted) compare_counts(segment.counts, found.sorted(), buckets_of(store.ledger(), segment_index), faults);
    return {chosen.size(), replays.size(), same_routes, recounted};
  }
  const auto must_be_found = [&](const Pseudoprime& record) {
    const std::optional<std::size_t> owner = owner_among(intervals, job, record);
    return owner && is_replayed_whole[*owner];
  };
  const auto must_be_stored = [&](const Pseudoprime& find) {
    return !may_lack_order_units || !order_place_of(job, find);
  };
  if (!replays.empty()) compare_finds(store.records(job.range), found.sorted(), must_be_stored, must_be_found, faults);
  return {chosen.size(), replays.size(), same_routes};
}

}  // namespace psphunt::tasks
