// Pools the units of each job, checks work that was done twice, and takes each find or its count once.
#include "store/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>
#include <numeric>
#include <set>
#include <tuple>

#include "model/ledger.hpp"
#include "model/wording.hpp"
#include "store/reader.hpp"
#include "store/records.hpp"

namespace psphunt {
namespace {

// The segments of one job and one cut, from any of the inputs.
struct Pool {
  Segment segment;
  std::vector<std::size_t> inputs;
  std::map<u64, std::pair<LedgerEntry, std::size_t>> units;  // by id, each with the first input that had it
  bool has_repeats = false;
};

// Inputs that between them must hold each record that a segment's finished units own.
struct CrossCheck {
  Owners owners;
  std::vector<std::size_t> inputs;
};

bool same_cut(const Segment& a, const Segment& b) {
  return a.job == b.job && a.algorithm_version == b.algorithm_version && a.unit_count == b.unit_count;
}

void add_to_pool(Pool& pool, const Segment& segment, std::size_t input, u32 first_contributor,
                 const std::vector<MergeInput>& inputs) {
  pool.inputs.push_back(input);
  for (LedgerEntry entry : segment.finished) {
    entry.contributor += first_contributor;
    const auto [place, is_new] = pool.units.try_emplace(entry.unit.id, entry, input);
    if (is_new) continue;
    pool.has_repeats = true;
    const auto& [earlier, earlier_input] = place->second;
    const bool sums_differ = earlier.has_sum() && entry.has_sum() && earlier.sum != entry.sum;
    if (earlier.unit != entry.unit || earlier.evidence != entry.evidence || earlier.finds != entry.finds ||
        sums_differ) {
      throw std::runtime_error(fmt::format("{} and {} disagree about unit {}; audit both", inputs[earlier_input].name,
                                           inputs[input].name, entry.unit.id));
    }
  }
}

std::vector<Pool> pools_of(const std::vector<MergeInput>& inputs) {
  std::vector<Pool> pools;
  u32 first_contributor = 0;
  for (std::size_t input = 0; input < inputs.size(); ++input) {
    const Ledger& ledger = inputs[input].ledger;
    for (const Segment& segment : ledger.segments) {
      auto pool = std::find_if(pools.begin(), pools.end(), [&](const Pool& p) { return same_cut(p.segment, segment); });
      if (pool == pools.end()) pool = pools.insert(pool, {segment, {}, {}});
      add_to_pool(*pool, segment, input, first_contributor, inputs);
    }
    first_contributor += static_cast<u32>(ledger.contributors.size());
  }
  for (Pool& pool : pools) {
    pool.segment.finished.clear();
    for (const auto& [id, unit] : pool.units) pool.segment.finished.push_back(unit.first);
  }
  return pools;
}

// The pools that add to the coverage, ascending. Of equal ranges it prefers the one that rests on proofs.
std::vector<const Pool*> needed_pools(const std::vector<Pool>& pools) {
  std::vector<const Pool*> sorted;
  sorted.reserve(pools.size());
  for (const Pool& pool : pools) sorted.push_back(&pool);
  const auto key = [](const Pool* pool) {
    const Job& job = pool->segment.job;
    return std::tuple(job.range.from, kMaxU128 - job.range.to, job.prime_rule);
  };
  std::stable_sort(sorted.begin(), sorted.end(), [&](const Pool* a, const Pool* b) { return key(a) < key(b); });

  std::vector<const Pool*> finished;
  std::vector<Range> covered;
  for (const Pool* pool : sorted) {
    const Range range = pool->segment.job.range;
    if (!pool->segment.complete() || (!covered.empty() && range.to <= covered.back().to)) continue;
    finished.push_back(pool);
    covered.push_back(range);
  }
  std::erase_if(sorted, [&](const Pool* pool) {
    return std::find(finished.begin(), finished.end(), pool) == finished.end() &&
           without_pieces(pool->segment.job.range, covered).empty();
  });
  return sorted;
}

// Requires one of the pool's inputs.
const Segment& segment_in(const MergeInput& input, const Pool& pool) {
  return *std::ranges::find_if(input.ledger.segments, [&](const Segment& own) { return same_cut(own, pool.segment); });
}

// The name of the pool's first input, and which shard it is. A store does not record that, but shard I/N has every N-th
// unit, so two of its units are enough to tell.
std::string name_with_shard(const Pool& pool, const std::vector<MergeInput>& inputs) {
  const MergeInput& input = inputs[pool.inputs.front()];
  const std::vector<LedgerEntry>& units = segment_in(input, pool).finished;
  u64 step = 0;
  for (const LedgerEntry& entry : units) step = std::gcd(step, entry.unit.id - units.front().unit.id);
  return step < 2 ? input.name : fmt::format("{} (shard {}/{})", input.name, units.front().unit.id % step + 1, step);
}

std::string_view why_cuts_differ(const Segment& a, const Segment& b) {
  if (a.job.range != b.job.range) return "their ranges differ";
  if (a.job.engine != b.job.engine) return "their engines differ";
  if (a.job.prime_rule != b.job.prime_rule) return "their prime rules differ";
  if (a.job.tuning != b.job.tuning)
    return "a different N in --shard I/N, or --tuning, has cut them into different units";
  return "different versions of psphunt have cut them into different units";
}

// Units belong to their job, so a segment cannot be trimmed; and only finished ones may overlap.
void require_no_unfinished_overlap(const std::vector<const Pool*>& pools, const std::vector<MergeInput>& inputs) {
  for (std::size_t i = 1; i < pools.size(); ++i) {
    const Pool& a = *pools[i - 1];
    const Pool& b = *pools[i];
    if (a.segment.job.range.to < b.segment.job.range.from || (a.segment.complete() && b.segment.complete())) continue;
    throw InputError(fmt::format(
        "{} and {} overlap, but are not shards of one job: {}. Such stores can be merged only once each is finished",
        name_with_shard(a, inputs), name_with_shard(b, inputs), why_cuts_differ(a.segment, b.segment)));
  }
}

// Keeps the contributors that have a unit, each once.
void gather_contributors(Ledger& merged, const std::vector<MergeInput>& inputs) {
  std::vector<Contributor> all;
  for (const MergeInput& input : inputs) {
    const std::vector<Contributor>& own = input.ledger.contributors;
    all.insert(all.end(), own.begin(), own.end());
  }
  const auto less = [](const Contributor& a, const Contributor& b) {
    return std::tie(a.started, a.rank, a.host, a.kernel, a.threads, a.version, a.commit) <
           std::tie(b.started, b.rank, b.host, b.kernel, b.threads, b.version, b.commit);
  };
  std::map<Contributor, u32, decltype(less)> places(less);
  for (Segment& segment : merged.segments) {
    for (LedgerEntry& entry : segment.finished) {
      const auto [place, is_new] = places.try_emplace(all[entry.contributor], static_cast<u32>(places.size()));
      if (is_new) merged.contributors.push_back(place->first);
      entry.contributor = place->second;
    }
  }
}

// Only work that was done twice has anything to be checked against.
std::vector<CrossCheck> cross_checks_of(const std::vector<Pool>& pools, const std::vector<MergeInput>& inputs) {
  std::vector<CrossCheck> checks;
  const auto has_records = [&](std::size_t input) { return inputs[input].keeps_records(); };
  const auto add = [&](const Segment& segment, const std::vector<std::size_t>& holders) {
    // A finished pivot may have left some of its finds to order units that are not finished.
    const bool shows_owners = segment.complete() || segment.job.cover() != Cover::pivots;
    if (!shows_owners || !std::ranges::all_of(holders, has_records)) return;
    checks.push_back({{segment.job, finished_intervals(segment)}, holders});
  };
  for (const Pool& pool : pools) {
    const auto overlaps = [&](const Pool& other) {
      return &other != &pool && overlap(other.segment.job.range, pool.segment.job.range);
    };
    if (std::any_of(pools.begin(), pools.end(), overlaps)) add(pool.segment, pool.inputs);
    if (!pool.has_repeats) continue;
    for (const std::size_t input : pool.inputs) add(segment_in(inputs[input], pool), {input});
  }
  return checks;
}

// The last n that was read from each input. When the merger gives an n, just the inputs that hold it show it here.
using LastRead = std::shared_ptr<std::vector<u128>>;

RecordStream checked_records(const std::vector<MergeInput>& inputs, std::vector<CrossCheck> checks,
                             const LastRead& last_read) {
  std::vector<RecordStream> streams;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    streams.emplace_back([last_read, i, next = inputs[i].records.stream()] {
      const Pseudoprime* record = next();
      if (record != nullptr) (*last_read)[i] = record->n;
      return record;
    });
  }
  return [&inputs, last_read, checks = std::move(checks), next = merge_streams(std::move(streams))] {
    const Pseudoprime* record = next();
    if (record == nullptr) return record;
    const auto holds = [&](std::size_t input) { return (*last_read)[input] == record->n; };
    for (const CrossCheck& check : checks) {
      if (!check.owners.own(*record) || std::any_of(check.inputs.begin(), check.inputs.end(), holds)) continue;
      const auto holder = std::find(last_read->begin(), last_read->end(), record->n) - last_read->begin();
      throw std::runtime_error(fmt::format("{} and {} disagree: only the first has {}; audit both",
                                           inputs[static_cast<std::size_t>(holder)].name,
                                           inputs[check.inputs.front()].name, to_string(record->n)));
    }
    return record;
  };
}

// An input's own segment of the job and the cut that are being merged.
struct SegmentCopy {
  std::size_t input = 0;
  const Segment* segment = nullptr;
};

struct CountSources {
  CountTable counts;                       // of the inputs that keep only counts
  std::vector<std::size_t> record_inputs;  // their distinct records in the segment's range are still to be added
};

// By unit id, an input that has the unit.
using UnitHolders = std::map<u64, std::size_t>;

void add_units(UnitHolders& holders, const SegmentCopy& copy) {
  for (const LedgerEntry& entry : copy.segment->finished) holders.try_emplace(entry.unit.id, copy.input);
}

bool has_all_units_of(const SegmentCopy& copy, const UnitHolders& holders) {
  return std::ranges::all_of(copy.segment->finished,
                             [&](const LedgerEntry& entry) { return holders.contains(entry.unit.id); });
}

void require_uncounted(const SegmentCopy& copy, const UnitHolders& counted, const std::vector<MergeInput>& inputs) {
  for (const LedgerEntry& entry : copy.segment->finished) {
    const auto holder = counted.find(entry.unit.id);
    if (holder == counted.end()) continue;
    const std::string& name = inputs[copy.input].name;
    throw InputError(fmt::format(
        "{} has counted some of the units of {}, such as unit {}, but not all, and counts cannot be taken apart: leave "
        "{} out, and let 'search --keep counts' do the units that are then missing",
        inputs[holder->second].name, name, entry.unit.id, name));
  }
}

// A find that two parts share is one record while they lie together, but would be counted again with a later part.
void require_whole_shared_intervals(const std::vector<SegmentCopy>& copies, const std::vector<MergeInput>& inputs) {
  UnitHolders held;
  for (const SegmentCopy& copy : copies) add_units(held, copy);
  std::set<u64> seen_intervals;
  for (const SegmentCopy& copy : copies) {
    for (const LedgerEntry& entry : copy.segment->finished) {
      const Unit& unit = entry.unit;
      const u64 first_id = unit.id - unit.part;
      if (!may_share_finds(inputs[copy.input].ledger, entry) || !seen_intervals.insert(first_id).second) continue;
      if (std::distance(held.lower_bound(first_id), held.lower_bound(first_id + unit.parts)) == unit.parts) continue;
      throw InputError(fmt::format(
          "{} has unit {} from a psphunt before 1.3, where the units {} to {} may share finds, so those can only be "
          "counted together: merge all the shards at once",
          inputs[copy.input].name, unit.id, first_id, first_id + unit.parts - 1));
    }
  }
}

// The segment that overlaps this one from below may have changed, and with it one cut.
void add_in_buckets(CountTable& table, const Segment& segment, const Buckets& buckets, const std::string& name) {
  for (auto [stored_kind, total] : segment.counts) {
    FindClass kind = stored_kind;
    const Range bucket = buckets.around(kind.from);
    if (kind.to > bucket.to) {
      throw InputError(
          fmt::format("{} overlaps another store from {}, and keeps only counts, which cannot be cut there", name,
                      describe(Range{buckets.range.from, bucket.to})));
    }
    kind.from = bucket.from;
    kind.to = bucket.to;
    table[kind] += total;
  }
}

// From which inputs a segment takes its counts, so that each find is counted once. Counts cannot be taken apart by
// unit. So an input is taken whole, or left out if others have all of its units; and where neither is right, this
// throws InputError.
CountSources count_sources(std::vector<SegmentCopy> copies, const Buckets& buckets,
                           const std::vector<MergeInput>& inputs) {
  const auto has_records = [&](const SegmentCopy& copy) { return inputs[copy.input].keeps_records(); };
  std::ranges::stable_sort(copies, std::greater(),
                           [](const SegmentCopy& copy) { return copy.segment->finished.size(); });
  UnitHolders recorded;
  for (const SegmentCopy& copy : copies) {
    if (has_records(copy)) add_units(recorded, copy);
  }

  CountSources sources;
  UnitHolders counted;
  for (const SegmentCopy& copy : copies) {
    if (has_records(copy) || has_all_units_of(copy, recorded) || has_all_units_of(copy, counted)) continue;
    require_uncounted(copy, counted, inputs);
    add_units(counted, copy);
    add_in_buckets(sources.counts, *copy.segment, buckets, inputs[copy.input].name);
  }

  std::erase_if(copies, [&](const SegmentCopy& copy) { return !has_records(copy) || has_all_units_of(copy, counted); });
  for (const SegmentCopy& copy : copies) {
    require_uncounted(copy, counted, inputs);
    sources.record_inputs.push_back(copy.input);
  }
  require_whole_shared_intervals(copies, inputs);
  return sources;
}

// The ledger's segments are those of the pools.
void count_finds(Ledger& ledger, const std::vector<const Pool*>& pools, const std::vector<MergeInput>& inputs,
                 const RecordStream& next, const LastRead& last_read) {
  std::vector<std::vector<std::size_t>> record_inputs;  // by segment
  for (std::size_t i = 0; i < pools.size(); ++i) {
    std::vector<SegmentCopy> copies;
    for (const std::size_t input : pools[i]->inputs) copies.push_back({input, &segment_in(inputs[input], *pools[i])});
    CountSources sources = count_sources(std::move(copies), buckets_of(ledger, i), inputs);
    ledger.segments[i].counts = std::move(sources.counts);
    record_inputs.push_back(std::move(sources.record_inputs));
  }
  std::size_t first = 0;
  while (const Pseudoprime* record = next()) {
    const auto holds = [&](std::size_t input) { return (*last_read)[input] == record->n; };
    while (first < pools.size() && ledger.segments[first].job.range.to < record->n) ++first;
    for (std::size_t i = first; i < pools.size() && ledger.segments[i].job.range.contains(record->n); ++i) {
      if (std::ranges::any_of(record_inputs[i], holds))
        add_find(ledger.segments[i].counts, buckets_of(ledger, i), *record);
    }
  }
}

// Once the records are gone, a lost one could be found only by repeating the work.
void require_counts_of_units(const Ledger& merged, const std::vector<MergeInput>& inputs) {
  for (const Segment& segment : merged.segments) {
    if (agrees_with_units(total_of(segment.counts), merged, segment)) continue;
    throw std::runtime_error(fmt::format("the finds from {} are not those that their units reported; audit the inputs",
                                         describe(segment.job.range)));
  }
  for (const MergeInput& input : inputs) {
    for (const Segment& segment : input.ledger.segments) {
      const std::optional<CountTable> counts = segment.complete() ? counts_in(merged, segment.job.range) : std::nullopt;
      if (!counts || agrees_with_units(total_of(*counts), input.ledger, segment)) continue;
      throw std::runtime_error(fmt::format("{} and another input disagree about the finds from {}; audit them",
                                           input.name, describe(segment.job.range)));
    }
  }
}

}  // namespace

MergeInput read_merge_input(const std::string& path, const std::shared_ptr<Spool>& spool) {
  const StoreReader store(path);
  return {path, store.ledger(), PackedRecords(store.keeps_records() ? store.records() : stream_of({}), spool)};
}

MergedStore merge_stores(const std::vector<MergeInput>& inputs, Keep keep) {
  const std::vector<Pool> pools = pools_of(inputs);
  const std::vector<const Pool*> needed = needed_pools(pools);
  require_no_unfinished_overlap(needed, inputs);

  Ledger ledger;
  for (const Pool* pool : needed) ledger.segments.push_back(pool->segment);
  gather_contributors(ledger, inputs);
  for (const MergeInput& input : inputs) {
    if (ledger.title.empty()) ledger.title = input.ledger.title;
  }
  ledger.keep = keep;
  const LastRead last_read = std::make_shared<std::vector<u128>>(inputs.size());
  RecordStream records = checked_records(inputs, cross_checks_of(pools, inputs), last_read);
  if (keep == Keep::records) return {std::move(ledger), std::move(records)};
  count_finds(ledger, needed, inputs, records, last_read);
  require_counts_of_units(ledger, inputs);
  return {std::move(ledger), stream_of({})};
}

}  // namespace psphunt
