// Working through an agenda, and entering what the ranks do into the ledger.
#include "tasks/search/agenda.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <functional>

#include "cluster/machine.hpp"
#include "model/wording.hpp"
#include "psphunt/version.hpp"
#include "tasks/caller.hpp"
#include "tasks/driver.hpp"
#include "tasks/search/recorder.hpp"

namespace psphunt::tasks {
namespace {

double mean_unit_seconds(const Stage& stage) {
  const Engine& engine = stage.work->engine();
  return engine.total_seconds() / static_cast<double>(engine.unit_count());
}

// In the engines' estimated seconds.
Tally starting_tally(const std::vector<Stage>& stages, u64 finds) {
  Tally tally{.finds = finds};
  for (const Stage& stage : stages) {
    tally.total += mean_unit_seconds(stage) * static_cast<double>(stage.tickets.count);
    tally.done_before += mean_unit_seconds(stage) * static_cast<double>(stage.tickets.finished_before.size());
  }
  return tally;
}

void announce_engine(const Stage& stage, const Caller& caller) {
  const std::string_view engine = name_of(stage.work->terms().job.engine);
  switch (stage.choice) {
    case EngineChoice::as_asked:
      return;
    case EngineChoice::cheaper:
      return caller.remark(fmt::format("using the {} engine, estimated to be the cheaper", engine));
    case EngineChoice::resumed:
      return caller.remark(fmt::format("resuming with the {} engine", engine));
    case EngineChoice::resumed_against_request:
      return caller.warn(fmt::format("resuming with the {} engine and the tuning that began this search", engine));
  }
}

void warn_if_long(double core_seconds, const Caller& caller) {
  if (!takes_over_a_day(core_seconds, caller)) return;
  caller.warn(
      fmt::format("this will take {}; 'psphunt plan' gives a measured estimate", time_in_words(core_seconds, caller)));
}

// Only finished segments overlap, so the records in the range of a dropped one are all its own.
void drop_from_store(const Agenda& agenda, StoreWriter& store, const Caller& caller) {
  const auto is_dropped = [&](u128 n) {
    return std::ranges::any_of(agenda.dropped, [n](Range range) { return range.contains(n); });
  };
  store.keep_only(agenda.ledger, std::not_fn(is_dropped));
  caller.warn("dropped the unfinished search from " + describe(agenda.dropped));
}

// Enters what the ranks do into the ledger.
class Bookkeeper {
 public:
  Bookkeeper(const Caller& caller, Recorder& recorder)
      : caller_(caller), recorder_(recorder), contributors_(caller.threads.size()) {}

  void add_rank(std::size_t rank, const std::string& kernel) {
    if (contributors_[rank]) return;
    contributors_[rank] = recorder_.add_contributor({.version = std::string(version()),
                                                     .commit = std::string(commit()),
                                                     .host = caller_.team.machines()[rank].host,
                                                     .kernel = kernel,
                                                     .rank = static_cast<u32>(rank),
                                                     .threads = caller_.threads[rank],
                                                     .started = Clock::to_time_t(started_)});
  }

  void add_unit(std::size_t segment, std::size_t rank, ComputedUnit computed, double core_seconds) {
    const LedgerEntry entry{.unit = computed.unit,
                            .evidence = computed.result.evidence,
                            .finds = computed.result.finds.size(),
                            .contributor = contributors_[rank].value(),
                            .core_seconds = static_cast<float>(core_seconds),
                            .finished = std::chrono::duration<float>(std::chrono::steady_clock::now() - began_).count(),
                            .sum = total_of(computed.result.finds).sum};
    recorder_.add_unit(segment, entry, std::move(computed.result.finds));
  }

 private:
  using Clock = std::chrono::system_clock;

  const Caller& caller_;
  Recorder& recorder_;
  std::vector<std::optional<u32>> contributors_;  // by rank
  Clock::time_point started_ = Clock::now();
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

}  // namespace

AgendaOutcome run_agenda(Agenda agenda, const Caller& caller, StoreWriter* store, const OnFind& on_find) {
  for (const Stage& stage : agenda.stages) {
    cluster::require_memory(*stage.work, caller.team.machines(), caller.threads);
  }
  if (store != nullptr && !agenda.dropped.empty()) drop_from_store(agenda, *store, caller);
  for (const Stage& stage : agenda.stages) announce_engine(stage, caller);
  const Tally tally = starting_tally(agenda.stages, store == nullptr ? 0 : store->count());
  warn_if_long(tally.total - tally.done_before, caller);

  Recorder recorder(std::move(agenda.ledger),
                    store == nullptr ? Recorder::Save() : std::bind_front(&StoreWriter::save, store),
                    std::bind_front(&StoreWriter::tidy, store));
  Driver driver(caller, tally);
  Bookkeeper bookkeeper(caller, recorder);
  bool finished = true;
  for (auto next = agenda.stages.begin(); finished && next != agenda.stages.end(); ++next) {
    // Moved, so that each engine's tables are freed before the next makes its own.
    Stage stage = std::move(*next);
    const auto take_unit = [&](std::size_t rank, cluster::Completion done) {
      ComputedUnit computed = stage.work->take_unit(done);
      driver.count_finds(computed.result.finds.size());
      if (on_find) std::ranges::for_each(computed.result.finds, on_find);
      bookkeeper.add_unit(stage.segment, rank, std::move(computed), done.core_seconds);
    };
    const cluster::Observer observer{.joined = std::bind_front(&Bookkeeper::add_rank, &bookkeeper),
                                     .finished = take_unit,
                                     .should_stop = [&] { return recorder.has_failed(); }};
    const double unit_work = mean_unit_seconds(stage);
    finished = driver.run(*stage.work, std::move(stage.tickets), unit_work, observer, [&] { recorder.finish(); });
  }
  recorder.finish();
  driver.finish();
  return {finished, recorder.take_ledger()};
}

}  // namespace psphunt::tasks
