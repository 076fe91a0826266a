// Checking a search request, and taking it to its store or through memory.
#include "tasks/search/search.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "criteria/conditions.hpp"
#include "engine/engine.hpp"
#include "model/ledger.hpp"
#include "model/wording.hpp"
#include "store/reader.hpp"
#include "tasks/search/agenda.hpp"

namespace psphunt::tasks {
namespace {

// A short job has few units, and would leave most shards without work. Up to 16 shards get the same finer cut, so
// that shards of different counts can still be merged.
std::string tuning_for_shards(const Job& job, u64 shards) {
  constexpr u64 kUnitsAShard = 4;
  const u64 wanted = kUnitsAShard * std::clamp<u64>(shards, 16, 1024);
  const std::unique_ptr<Engine> engine = make_engine(job);
  return engine->unit_count() >= std::min(shards, wanted) ? "" : engine->tuning_for_units(wanted);
}

// Without the finds.
SearchOutcome outcome_of(Ledger ledger, Range range, bool finished) {
  std::set<EngineKind> engines;
  for (const Segment& segment : ledger.segments) engines.insert(segment.job.engine);

  SearchResult result;
  result.finished = finished;
  result.complete = gaps_in(ledger, range).empty();
  result.theorems = theorems_of(ledger);
  result.rests_on_baillie_psw = rests_on_baillie_psw(ledger, range);
  result.builds = builds_of(ledger);
  result.engines.assign(engines.begin(), engines.end());
  return {std::move(result), std::move(ledger)};
}

SearchOutcome outcome_in(const StoreReader& store, Range range, bool finished) {
  SearchOutcome outcome = outcome_of(store.ledger(), range, finished);
  outcome.result.count = store.count(range);
  outcome.stored_count = store.count();
  if (!store.keeps_records()) return outcome;
  std::vector<Pseudoprime>& finds = outcome.result.finds;
  const RecordStream next = store.records(range);
  for (const Pseudoprime* record = next(); record != nullptr && finds.size() < kLeastFinds; record = next()) {
    finds.push_back(*record);
  }
  return outcome;
}

SearchOutcome search_in_memory(const SearchRequest& request, const Caller& caller, const OnFind& on_find) {
  std::vector<Pseudoprime> finds;
  u64 count = 0;
  const auto take = [&](const Pseudoprime& find) {
    ++count;
    on_find ? on_find(find) : finds.push_back(find);
  };
  factor_bases_of(request.criterion, caller);
  auto [finished, ledger] = run_agenda(make_agenda(nullptr, request), caller, nullptr, take);
  SearchOutcome outcome = outcome_of(std::move(ledger), request.range, finished);
  std::ranges::sort(finds, {}, &Pseudoprime::n);
  outcome.result.count = count;
  outcome.result.finds = std::move(finds);
  return outcome;
}

// A kill may come after the work, but before a finished store or shard is one file, or before its old runs are removed.
bool needs_tidying(const StoreReader& saved, const SearchRequest& request, const std::filesystem::path& path) {
  if (request.shard.count == 1 && !is_complete(saved.ledger())) return false;
  return saved.has_runs() ||
         !std::ranges::all_of(RunFolder(std::filesystem::canonical(path)).names(), RunFolder::is_run_name);
}

SearchOutcome search_in_store(const SearchRequest& request, const Caller& caller, const std::filesystem::path& path) {
  // A store that has the answer is only read, so it may be read-only or in use.
  if (std::error_code absent; std::filesystem::file_size(path, absent) > 0 && !absent) {
    const StoreReader saved(path);
    if (leaves_nothing_to_do(saved.ledger(), request) && !needs_tidying(saved, request, path)) {
      caller.remark(path.string() + " holds this work already");
      return outcome_in(saved, request.range, true);
    }
  }
  StoreWriter store(path, caller.warn);
  factor_bases_of(request.criterion, caller);
  const bool finished = run_agenda(make_agenda(store.ledger(), request), caller, &store, {}).finished;
  // A finished shard is to be carried to its merge.
  if (finished) store.join_runs();
  return outcome_in(StoreReader(path), request.range, finished);
}

}  // namespace

SearchRequest checked(SearchRequest request) {
  request.criterion = psphunt::checked(std::move(request.criterion));
  const Range range = psphunt::checked(request.range);
  request.range = {std::max<u128>(range.from, 1), std::max<u128>(range.to, 1)};
  if (request.shard.index < 1 || request.shard.index > request.shard.count) {
    throw InputError("a shard's index is from 1 to the number of shards");
  }
  if (request.criterion.lucas && request.prime_rule == PrimeRule::baillie_psw) {
    throw InputError("--prime-rule baillie-psw trusts a Lucas test, so a search of a Lucas test cannot use it");
  }
  if (request.criterion.table && high_word(request.range.to) != 0) throw InputError("a hash takes only n below 2^64");
  if (!request.engine && !request.tuning.empty()) {
    throw InputError("a tuning belongs to one engine, so it needs --engine construct, sieve or prefix");
  }
  return request;
}

Job job_for(const SearchRequest& request, Range range) {
  Job job{request.criterion, range, EngineKind::sieve, request.prime_rule, request.tuning};
  job.engine = request.engine ? *request.engine : cheaper_engine(job);
  // Such an engine never meets a prime, so its result must not be marked as resting on an unproved test.
  if (job.cover() == Cover::pivots || job.cover() == Cover::spellings) job.prime_rule = PrimeRule::proof;
  if (request.shard.count > 1 && job.tuning.empty()) job.tuning = tuning_for_shards(job, request.shard.count);
  return job;
}

void factor_bases_of(const Criterion& criterion, const Caller& caller) {
  if (factor_bases(criterion.bases, stop_after_grace(caller))) return;
  throw StoppedEarly(caller.why_stopped() + " while factoring the bases: the result is incomplete");
}

SearchOutcome search(const SearchRequest& request, const Caller& caller, const OnFind& on_find) {
  const SearchRequest sound = checked(request);
  if (sound.store) return search_in_store(sound, caller, *sound.store);
  if (sound.shard.count > 1) throw InputError("--shard needs --store, since one shard is no answer until merged");
  if (sound.drop_unfinished) throw InputError("--drop-unfinished needs --store");
  if (sound.keep == Keep::counts) throw InputError("--keep counts needs --store");
  return search_in_memory(sound, caller, on_find);
}

}  // namespace psphunt::tasks
