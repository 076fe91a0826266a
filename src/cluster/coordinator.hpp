// Rank 0: the team that it leads, and its part in one run.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cluster/messages.hpp"
#include "cluster/scheduler.hpp"
#include "cluster/work.hpp"

namespace psphunt::cluster {

// The version and the commit, on which all ranks must agree.
std::string this_build();

// All the ranks of a launch, as rank 0 sees them.
class Team {
 public:
  // This process alone.
  explicit Team(Machine machine = this_machine());
  // Waits for every worker's Hello.
  explicit Team(Link& link, const Invocation& own = {});

  [[nodiscard]] bool launched() const { return link_ != nullptr; }
  // By rank.
  [[nodiscard]] const std::vector<Machine>& machines() const { return machines_; }
  // Describes a worker that was told to do something else than rank 0; empty if there is none.
  [[nodiscard]] const std::string& odd_invocation() const { return odd_invocation_; }

  // From now on, what the workers say about earlier runs is dropped. Throws if some worker is another build.
  void begin_run();
  void send(std::size_t rank, decltype(Message::body) body);
  std::optional<Envelope> receive();

  // Tells the workers to leave, and gives the ranks that have not answered in time.
  std::vector<std::size_t> dismiss(std::chrono::milliseconds patience);

 private:
  Link* link_ = nullptr;
  std::vector<Machine> machines_;
  std::string odd_build_;  // describes a worker whose build differs
  std::string odd_invocation_;
  u64 run_ = 0;
};

// Called on the coordinator's thread, which hands out no work meanwhile.
struct Observer {
  // Before any of that rank's results.
  std::function<void(std::size_t rank, const std::string& kernel)> joined = [](std::size_t, const std::string&) {};
  // Once a ticket.
  std::function<void(std::size_t rank, Completion)> finished;
  // Many times a second.
  std::function<bool()> should_stop = [] { return false; };
};

// Rank 0 during one run: it hands out the work, takes the results, and computes too.
class Coordinator {
 public:
  // `threads` has an element a rank.
  Coordinator(Team& team, const Work& work, Tickets tickets, std::vector<unsigned> threads, Observer observer);

  // Whether all was finished, and not stopped by the observer or by a signal to a worker. Throws if a rank fails. It
  // does not wait for abandoned units, so save before destroying the coordinator, which does.
  bool run();

 private:
  void coordinate();
  void end_run();
  bool read_messages();
  void take_results(std::size_t rank, std::vector<Completion> completions);
  void hand_out(std::size_t rank);
  [[nodiscard]] double now() const;

  Team& team_;
  const Work& work_;
  std::vector<unsigned> threads_;
  Observer observer_;
  Scheduler scheduler_;
  ComputePool pool_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  bool interrupted_ = false;
};

}  // namespace psphunt::cluster
