#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "cluster/coordinator.hpp"
#include "cluster/worker.hpp"

namespace psphunt::testing {

// Real workers as threads of this process, joined by queues in place of MPI, which ThreadSanitizer cannot see into.
class LocalRanks {
 public:
  struct Behaviour {
    cluster::WorkMaker make_work;
    std::function<bool()> interrupted = [] { return false; };
  };

  explicit LocalRanks(const std::vector<Behaviour>& workers) : inboxes_(workers.size() + 1) {
    for (std::size_t rank = 0; rank < inboxes_.size(); ++rank) links_.emplace_back(*this, rank);
    for (std::size_t i = 0; i < workers.size(); ++i) {
      threads_.emplace_back([&link = links_[i + 1], behaviour = workers[i]] {
        cluster::Worker(link, behaviour.make_work, behaviour.interrupted).serve();
      });
    }
    team_ = std::make_unique<cluster::Team>(links_.front());
  }
  ~LocalRanks() {
    team_->dismiss(std::chrono::milliseconds(0));
    for (std::thread& thread : threads_) thread.join();
  }
  LocalRanks(const LocalRanks&) = delete;
  LocalRanks& operator=(const LocalRanks&) = delete;

  cluster::Team& team() { return *team_; }

 private:
  class QueueLink : public cluster::Link {
   public:
    QueueLink(LocalRanks& ranks, std::size_t rank) : ranks_(ranks), rank_(rank) {}

    [[nodiscard]] std::size_t rank_count() const override { return ranks_.inboxes_.size(); }
    void send(std::size_t rank, const cluster::Message& message) override {
      const std::lock_guard lock(ranks_.mutex_);
      ranks_.inboxes_[rank].emplace_back(rank_, cluster::encode(message));
    }
    std::optional<cluster::Envelope> receive() override {
      const std::lock_guard lock(ranks_.mutex_);
      auto& inbox = ranks_.inboxes_[rank_];
      if (inbox.empty()) return std::nullopt;
      cluster::Envelope envelope{inbox.front().first, cluster::decode(inbox.front().second)};
      inbox.pop_front();
      return envelope;
    }

   private:
    LocalRanks& ranks_;
    std::size_t rank_;
  };

  std::mutex mutex_;
  std::vector<std::deque<std::pair<std::size_t, std::string>>> inboxes_;
  std::deque<QueueLink> links_;
  std::vector<std::thread> threads_;
  std::unique_ptr<cluster::Team> team_;
};

}  // namespace psphunt::testing
