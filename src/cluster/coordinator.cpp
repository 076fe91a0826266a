#include "cluster/coordinator.hpp"

#include <fmt/format.h>

#include <utility>

namespace psphunt::cluster {
namespace {

// With no workers to listen to, the coordinator wakes for its own threads' results, and this often to see to a stop.
constexpr std::chrono::milliseconds kLoneWait{50};

// How often idle ranks are offered overdue tickets.
constexpr double kSweepSeconds = 0.5;

// A flood of messages must not keep rank 0's own threads, or a stop, waiting.
constexpr int kMessagesATurn = 256;

}  // namespace

Coordinator::Coordinator(Team& team, const CheckedEngine& engine, Work work, std::vector<unsigned> threads,
                         Observer observer)
    : team_(team),
      engine_(engine),
      work_(std::move(work)),
      threads_(std::move(threads)),
      observer_(std::move(observer)),
      scheduler_(work_.ticket_count, std::move(work_.finished_before), threads_),
      pool_(*engine.engine, threads_.front()) {}

bool Coordinator::run() {
  team_.begin_run();
  observer_.joined(0, engine_.kernel);
  for (std::size_t rank = 1; rank < threads_.size(); ++rank) {
    team_.send(rank, Start{work_.job, work_.kernel, threads_[rank]});
  }
  try {
    coordinate();
  } catch (...) {
    end_run();
    throw;
  }
  end_run();
  return scheduler_.done();
}

void Coordinator::coordinate() {
  const std::chrono::milliseconds idle_wait = threads_.size() == 1 ? kLoneWait : kPollInterval;
  double next_sweep = 0;
  while (!scheduler_.done() && !interrupted_ && !observer_.should_stop()) {
    if (now() >= next_sweep) {
      for (std::size_t rank = 0; rank < threads_.size(); ++rank) hand_out(rank);
      next_sweep = now() + kSweepSeconds;
    }
    const bool heard = read_messages();
    take_results(0, pool_.collect(heard ? std::chrono::milliseconds(0) : idle_wait));
  }
}

void Coordinator::end_run() {
  pool_.stop();
  for (std::size_t rank = 1; rank < threads_.size(); ++rank) team_.send(rank, Stop{});
}

bool Coordinator::read_messages() {
  for (int count = 0; count < kMessagesATurn; ++count) {
    std::optional<Envelope> envelope = team_.receive();
    if (!envelope) return count > 0;
    const std::size_t rank = envelope->sender;
    auto& body = envelope->message.body;
    if (auto* report = std::get_if<Report>(&body)) {
      if (report->completions.empty()) team_.send(rank, Assign{});
      take_results(rank, std::move(report->completions));
    } else if (const auto* joined = std::get_if<Joined>(&body)) {
      observer_.joined(rank, joined->kernel);
    } else if (const auto* failed = std::get_if<Failed>(&body)) {
      throw std::runtime_error(fmt::format("rank {} on {}: {}", rank, team_.machines()[rank].host, failed->cause));
    } else if (std::holds_alternative<Interrupted>(body)) {
      interrupted_ = true;
    }
  }
  return true;
}

void Coordinator::take_results(std::size_t rank, std::vector<Completion> completions) {
  if (completions.empty()) return;
  for (Completion& completion : completions) {
    const bool is_first = scheduler_.finish(rank, completion.task.ticket, completion.core_seconds);
    if (is_first) observer_.finished(rank, std::move(completion));
  }
  hand_out(rank);
}

void Coordinator::hand_out(std::size_t rank) {
  std::vector<Task> tasks;
  for (const u64 ticket : scheduler_.assign(rank, now())) tasks.push_back({ticket, work_.unit_of(ticket)});
  if (rank == 0) {
    pool_.submit(tasks);
  } else if (!tasks.empty()) {
    team_.send(rank, Assign{std::move(tasks)});
  }
}

double Coordinator::now() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

}  // namespace psphunt::cluster
