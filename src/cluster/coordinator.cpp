// Greeting and dismissing the workers, handing out tickets, and taking in their outcomes.
#include "cluster/coordinator.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <thread>
#include <utility>

#include "psphunt/version.hpp"

namespace psphunt::cluster {
namespace {

// Empty if it is the same task. A worker needs no command of its own, and another host may lack rank 0's folder.
std::string difference_of(const Invocation& worker, const Invocation& first, bool same_host) {
  if (worker.words.empty()) return "";
  if (worker.words != first.words) {
    return fmt::format("was given '{}', and rank 0 '{}'", fmt::join(worker.words, " "), fmt::join(first.words, " "));
  }
  if (!same_host || worker.folder == first.folder) return "";
  return fmt::format("runs in {}, and rank 0 in {}", worker.folder, first.folder);
}

// With no workers to listen to, the coordinator wakes for its own threads' results, and this often to see to a stop.
constexpr std::chrono::milliseconds kLoneWait{50};

// How often idle ranks are offered overdue tickets.
constexpr double kSweepSeconds = 0.5;

// A flood of messages must not keep rank 0's own threads, or a stop, waiting.
constexpr int kMessagesATurn = 256;

}  // namespace

std::string this_build() { return fmt::format("{} (commit {})", version(), commit()); }

Team::Team(Machine machine) : machines_{std::move(machine)} {}

Team::Team(Link& link, const Invocation& own) : link_(&link), machines_(link.rank_count()) {
  machines_.front() = this_machine();
  for (std::size_t heard = 1; heard < machines_.size();) {
    const std::optional<Envelope> envelope = link.receive();
    if (!envelope) {
      std::this_thread::sleep_for(kPollInterval);
      continue;
    }
    const auto& hello = std::get<Hello>(envelope->message.body);
    machines_.at(envelope->sender) = hello.machine;
    if (hello.build != this_build()) {
      odd_build_ = fmt::format("rank {} on {} runs psphunt {}", envelope->sender, hello.machine.host, hello.build);
    }
    const std::string difference = difference_of(hello.invocation, own, hello.machine.host == machines_.front().host);
    if (!difference.empty()) odd_invocation_ = fmt::format("rank {} {}", envelope->sender, difference);
    ++heard;
  }
}

void Team::begin_run() {
  if (!odd_build_.empty()) throw std::runtime_error(fmt::format("{}, but rank 0 runs {}", odd_build_, this_build()));
  ++run_;
}

void Team::send(std::size_t rank, decltype(Message::body) body) { link_->send(rank, {run_, std::move(body)}); }

std::optional<Envelope> Team::receive() {
  if (machines_.size() == 1) return std::nullopt;
  while (std::optional<Envelope> envelope = link_->receive()) {
    if (envelope->message.run == run_) return envelope;
  }
  return std::nullopt;
}

std::vector<std::size_t> Team::dismiss(std::chrono::milliseconds patience) {
  std::set<std::size_t> silent;
  for (std::size_t rank = 1; rank < machines_.size(); ++rank) {
    send(rank, Dismiss{});
    silent.insert(rank);
  }
  // Counting sleeps, not the clock, leaves out the time in which this process was itself held up.
  for (auto sleeps_left = patience / kPollInterval; !silent.empty() && sleeps_left > 0;) {
    if (const std::optional<Envelope> envelope = link_->receive()) {
      if (std::holds_alternative<Goodbye>(envelope->message.body)) silent.erase(envelope->sender);
    } else {
      std::this_thread::sleep_for(kPollInterval);
      --sleeps_left;
    }
  }
  return {silent.begin(), silent.end()};
}

Coordinator::Coordinator(Team& team, const Work& work, Tickets tickets, std::vector<unsigned> threads,
                         Observer observer)
    : team_(team),
      work_(work),
      threads_(std::move(threads)),
      observer_(std::move(observer)),
      scheduler_(tickets.count, std::move(tickets.finished_before), threads_),
      pool_(work, threads_.front()) {}

bool Coordinator::run() {
  team_.begin_run();
  observer_.joined(0, work_.kernel());
  const Brief brief = threads_.size() > 1 ? work_.brief() : Brief{};
  for (std::size_t rank = 1; rank < threads_.size(); ++rank) team_.send(rank, Start{brief, threads_[rank]});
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
    const bool is_first = scheduler_.finish(rank, completion.ticket, completion.core_seconds);
    if (is_first) observer_.finished(rank, std::move(completion));
  }
  hand_out(rank);
}

void Coordinator::hand_out(std::size_t rank) {
  std::vector<u64> tickets = scheduler_.assign(rank, now());
  if (rank == 0) {
    pool_.submit(tickets);
  } else if (!tickets.empty()) {
    team_.send(rank, Assign{std::move(tickets)});
  }
}

double Coordinator::now() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

}  // namespace psphunt::cluster
