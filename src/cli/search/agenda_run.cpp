#include "cli/search/agenda_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "cli/launch.hpp"
#include "cli/notice.hpp"
#include "cli/search/progress.hpp"
#include "cli/search/recorder.hpp"
#include "cli/search/run_control.hpp"
#include "cluster/coordinator.hpp"
#include "cluster/placement.hpp"
#include "psphunt/version.hpp"
#include "report/claim.hpp"

namespace psphunt::cli {
namespace {

double mean_unit_seconds(const Stage& stage) {
  const Engine& engine = *stage.engine.engine;
  return engine.total_seconds() / static_cast<double>(engine.unit_count());
}

// In the engines' estimated seconds.
Tally starting_tally(const std::vector<Stage>& stages, u64 finds) {
  Tally tally{.finds = finds};
  for (const Stage& stage : stages) {
    tally.total += mean_unit_seconds(stage) * static_cast<double>(stage.work.ticket_count);
    tally.done_before += mean_unit_seconds(stage) * static_cast<double>(stage.work.finished_before.size());
  }
  return tally;
}

void announce_engine(const Stage& stage, const SearchRequest& request) {
  const Job& job = stage.work.job;
  const bool is_as_asked =
      request.automatic_engine || (job.engine == request.job.engine && job.tuning == request.job.tuning);
  if (!is_as_asked) {
    notice(fmt::format("resuming with the {} engine and the tuning that began this search", name_of(job.engine)));
  } else if (!request.run.quiet && !stage.is_new) {
    notice(fmt::format("resuming with the {} engine", name_of(job.engine)));
  } else if (!request.run.quiet && request.automatic_engine) {
    notice(fmt::format("using the {} engine, estimated to be the cheaper", name_of(job.engine)));
  }
}

// Enters what the ranks do into the ledger and the progress line.
class Bookkeeper {
 public:
  Bookkeeper(const RunSettings& settings, const std::vector<unsigned>& threads, Recorder& recorder, Progress& progress)
      : settings_(settings),
        threads_(threads),
        recorder_(recorder),
        progress_(progress),
        contributors_(threads.size()) {}

  cluster::Observer observer_of(const Stage& stage) {
    return {.joined = [this](std::size_t rank, const std::string& kernel) { add_rank(rank, kernel); },
            .finished =
                [this, segment = stage.segment, work = mean_unit_seconds(stage)](std::size_t rank,
                                                                                 cluster::Completion completion) {
                  progress_.add(work, completion.task.unit, completion.result.finds);
                  add_unit(segment, rank, std::move(completion));
                },
            .should_stop =
                [this] {
                  progress_.refresh();
                  return stop_is_due(settings_) || recorder_.has_failed();
                }};
  }

 private:
  using Clock = std::chrono::system_clock;

  void add_rank(std::size_t rank, const std::string& kernel) {
    if (contributors_[rank]) return;
    contributors_[rank] = recorder_.add_contributor({.version = std::string(version()),
                                                     .commit = std::string(commit()),
                                                     .host = this_team().machines()[rank].host,
                                                     .kernel = kernel,
                                                     .rank = static_cast<u32>(rank),
                                                     .threads = threads_[rank],
                                                     .started = Clock::to_time_t(started_)});
  }

  void add_unit(std::size_t segment, std::size_t rank, cluster::Completion completion) {
    const LedgerEntry entry{
        .unit = completion.task.unit,
        .evidence = completion.result.evidence,
        .finds = completion.result.finds.size(),
        .contributor = contributors_[rank].value(),
        .core_seconds = static_cast<float>(completion.core_seconds),
        .finished = std::chrono::duration<float>(std::chrono::steady_clock::now() - began_).count()};
    recorder_.add_unit(segment, entry, std::move(completion.result.finds));
  }

  const RunSettings& settings_;
  const std::vector<unsigned>& threads_;
  Recorder& recorder_;
  Progress& progress_;
  std::vector<std::optional<u32>> contributors_;  // by rank
  Clock::time_point started_ = Clock::now();
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

// On a stop or a failure it saves before it waits for the compute threads: a launcher may allow only a second.
bool run_stage(Stage stage, const std::vector<unsigned>& threads, Bookkeeper& bookkeeper, Recorder& recorder) {
  cluster::Coordinator coordinator(this_team(), stage.engine, std::move(stage.work), threads,
                                   bookkeeper.observer_of(stage));
  try {
    if (coordinator.run()) return true;
  } catch (...) {
    recorder.finish();
    throw;
  }
  recorder.finish();
  return false;
}

}  // namespace

SearchOutcome run_agenda(Agenda agenda, const SearchRequest& request, StoreWriter* store) {
  const std::vector<unsigned> threads = threads_for(request.run);
  for (const Stage& stage : agenda.stages) {
    cluster::require_memory(*stage.engine.engine, this_team().machines(), threads);
  }
  for (const Stage& stage : agenda.stages) announce_engine(stage, request);
  const Tally tally = starting_tally(agenda.stages, store == nullptr ? 0 : store->count());
  warn_if_long(tally.total - tally.done_before, threads);

  Recorder recorder(std::move(agenda.ledger),
                    store == nullptr ? Recorder::Save() : std::bind_front(&StoreWriter::save, store));
  Progress progress(tally, request.run.quiet);
  Bookkeeper bookkeeper(request.run, threads, recorder, progress);
  bool finished = true;
  for (Stage& stage : agenda.stages) finished = finished && run_stage(std::move(stage), threads, bookkeeper, recorder);
  recorder.finish();
  progress.finish();
  return {finished, recorder.take_ledger(), recorder.take_unsaved_finds()};
}

}  // namespace psphunt::cli
