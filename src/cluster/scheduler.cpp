// Lending tickets: enough to hide the round trip, and again to another rank if one is overdue.
#include "cluster/scheduler.hpp"

#include <algorithm>
#include <cmath>

namespace psphunt::cluster {
namespace {

// A rank holds enough spare work to cover a report's way to the coordinator and the answer's way back.
constexpr double kRoundTripSeconds = 0.025;
constexpr double kMaxSparePerThread = 64;

// A ticket is overdue after this many times the longest unit so far, and never before kLeastPatienceSeconds.
constexpr double kPatienceFactor = 4;
constexpr double kLeastPatienceSeconds = 5;

}  // namespace

Scheduler::Scheduler(u64 ticket_count, std::vector<u64> finished_before, const std::vector<unsigned>& threads)
    : finished_before_(std::move(finished_before)), fresh_count_(ticket_count - finished_before_.size()) {
  for (const unsigned count : threads) {
    loads_.push_back({count, 0});
    total_threads_ += count;
  }
}

std::vector<u64> Scheduler::assign(std::size_t rank, double now) {
  const Load& load = loads_.at(rank);
  std::vector<u64> tickets;
  while (fresh_count_ > 0 && load.held < load.threads + spare_tickets(load)) {
    tickets.push_back(take_fresh());
    lend(tickets.back(), rank, now);
  }
  if (fresh_count_ == 0) lend_overdue(rank, now, tickets);
  return tickets;
}

bool Scheduler::finish(std::size_t rank, u64 ticket, double core_seconds) {
  --loads_.at(rank).held;
  const auto loan = loans_.find(ticket);
  if (loan == loans_.end()) return false;
  loans_by_age_.erase({loan->second.since, ticket});
  loans_.erase(loan);
  typical_seconds_ = typical_seconds_ == 0 ? core_seconds : 0.9 * typical_seconds_ + 0.1 * core_seconds;
  longest_seconds_ = std::max(longest_seconds_, core_seconds);
  return true;
}

// Spares dwindle as the work runs out, so that no ticket waits in one rank's queue while another rank idles.
u64 Scheduler::spare_tickets(const Load& load) const {
  const auto threads = static_cast<double>(load.threads);
  const double per_thread = typical_seconds_ == 0 ? 1 : kRoundTripSeconds / typical_seconds_;
  const double wanted = std::ceil(threads * std::min(per_thread, kMaxSparePerThread));
  const double rounds_left = static_cast<double>(fresh_count_) / static_cast<double>(total_threads_);
  return static_cast<u64>(std::clamp(threads * (rounds_left - 1) / 2, 0.0, wanted));
}

u64 Scheduler::take_fresh() {
  for (; skipped_ < finished_before_.size() && finished_before_[skipped_] == next_fresh_; ++skipped_) ++next_fresh_;
  --fresh_count_;
  return next_fresh_++;
}

void Scheduler::lend(u64 ticket, std::size_t rank, double since) {
  Loan& loan = loans_[ticket];
  loans_by_age_.erase({loan.since, ticket});
  loan.since = since;
  loan.holders.push_back(rank);
  loans_by_age_.emplace(since, ticket);
  ++loads_[rank].held;
}

// Only a thread with nothing else to do repeats another's work, so a false alarm delays nothing.
void Scheduler::lend_overdue(std::size_t rank, double now, std::vector<u64>& tickets) {
  const Load& load = loads_[rank];
  const double patience = std::max(kLeastPatienceSeconds, kPatienceFactor * longest_seconds_);
  for (auto oldest = loans_by_age_.begin(); oldest != loans_by_age_.end() && load.held < load.threads;) {
    const auto [since, ticket] = *oldest++;
    if (now - since < patience) return;
    const std::vector<std::size_t>& holders = loans_.at(ticket).holders;
    if (std::find(holders.begin(), holders.end(), rank) != holders.end()) continue;
    // Each further copy waits longer, since the unit may just be a long one.
    lend(ticket, rank, now + patience * static_cast<double>(holders.size()));
    tickets.push_back(ticket);
  }
}

}  // namespace psphunt::cluster
