// Which rank computes which ticket.
#pragma once

#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "arith/integer.hpp"

namespace psphunt::cluster {

// Decides which rank computes what. It deals in tickets, the numbers 0 to count-1, and remembers only those that are
// out. It has no clock, threads or messages, so a simulation can drive it too.
class Scheduler {
 public:
  // `finished_before` is ascending and distinct; threads[rank] is at least 1.
  Scheduler(u64 ticket_count, std::vector<u64> finished_before, const std::vector<unsigned>& threads);

  // The tickets that the rank should be sent now. Ask after each of its reports, and for all ranks now and then.
  std::vector<u64> assign(std::size_t rank, double now);

  // Whether this is the ticket's first result. A later one must be dropped.
  bool finish(std::size_t rank, u64 ticket, double core_seconds);

  [[nodiscard]] bool done() const { return fresh_count_ == 0 && loans_.empty(); }

 private:
  struct Load {
    u64 threads = 0;
    u64 held = 0;
  };
  struct Loan {
    double since = 0;
    std::vector<std::size_t> holders;
  };

  [[nodiscard]] u64 spare_tickets(const Load& load) const;
  u64 take_fresh();
  void lend(u64 ticket, std::size_t rank, double since);
  void lend_overdue(std::size_t rank, double now, std::vector<u64>& tickets);

  std::vector<u64> finished_before_;
  std::size_t skipped_ = 0;  // how many of finished_before_ lie below next_fresh_
  u64 next_fresh_ = 0;
  u64 fresh_count_;

  std::vector<Load> loads_;
  u64 total_threads_ = 0;
  std::unordered_map<u64, Loan> loans_;
  std::set<std::pair<double, u64>> loans_by_age_;

  double typical_seconds_ = 0;
  double longest_seconds_ = 0;
};

}  // namespace psphunt::cluster
