// The thread that saves a running search.
#include "tasks/search/recorder.hpp"

#include <algorithm>
#include <chrono>
#include <iterator>
#include <utility>

#include "model/ledger.hpp"
#include "model/stop.hpp"
#include "store/records.hpp"

namespace psphunt::tasks {

// Saving takes 1% of one core, and a kill loses a tenth of a young run, until either would risk over a minute.
double seconds_between_saves(double save_seconds, double run_seconds) {
  return std::clamp(std::max(100 * save_seconds, run_seconds / 10), 0.25, 60.0);
}

Recorder::Recorder(Ledger ledger, Save save, Tidy tidy)
    : save_(std::move(save)), tidy_(std::move(tidy)), ledger_(std::move(ledger)) {
  if (!save_) return;
  const double began = thread_cpu_seconds();
  save_(ledger_, {});
  saver_ = std::thread(&Recorder::keep_saving, this, thread_cpu_seconds() - began);
}

Recorder::~Recorder() { end_saving(); }

u32 Recorder::add_contributor(Contributor contributor) {
  const std::lock_guard lock(mutex_);
  ledger_.contributors.push_back(std::move(contributor));
  return static_cast<u32>(ledger_.contributors.size() - 1);
}

void Recorder::add_unit(std::size_t segment, const LedgerEntry& entry, std::vector<Pseudoprime> finds) {
  const std::lock_guard lock(mutex_);
  // Should memory run out, the ledger must not vouch for what is missing, nor count what a later run will count again.
  // So records go before the entry, and counts, whose adding cannot fail, after it.
  CountTable counts;
  if (ledger_.keep == Keep::counts) {
    const Buckets buckets = buckets_of(ledger_, segment);
    for (const Pseudoprime& find : finds) add_find(counts, buckets, find);
  } else if (save_) {
    finds_.insert(finds_.end(), std::make_move_iterator(finds.begin()), std::make_move_iterator(finds.end()));
  }
  ledger_.segments.at(segment).finished.push_back(entry);
  add_counts(ledger_.segments[segment].counts, std::move(counts));
  changed_ = true;
  if (must_save_now()) save_is_urgent_.notify_one();
}

bool Recorder::must_save_now() const { return ended_ || finds_.size() >= kMostHeldRecords; }

bool Recorder::has_failed() {
  const std::lock_guard lock(mutex_);
  return failure_ != nullptr;
}

void Recorder::finish() {
  end_saving();
  if (failure_) std::rethrow_exception(failure_);
}

void Recorder::end_saving() {
  {
    const std::lock_guard lock(mutex_);
    ended_ = true;
  }
  save_is_urgent_.notify_one();
  if (saver_.joinable()) saver_.join();
}

void Recorder::keep_saving(double first_save_seconds) {
  using Seconds = std::chrono::duration<double>;
  using Clock = std::chrono::steady_clock;
  const auto began = Clock::now();
  double save_seconds = first_save_seconds;
  try {
    for (bool is_last = false; !is_last;) {
      const auto due =
          Clock::now() + Seconds(seconds_between_saves(save_seconds, Seconds(Clock::now() - began).count()));
      std::unique_lock lock(mutex_);
      for (bool is_untidy = tidy_ != nullptr; is_untidy && !must_save_now() && Clock::now() < due; lock.lock()) {
        lock.unlock();
        is_untidy = tidy_();
      }
      save_is_urgent_.wait_until(lock, due, [&] { return must_save_now(); });
      is_last = ended_;
      if (!std::exchange(changed_, false)) continue;
      const double save_began = thread_cpu_seconds();
      const Ledger ledger = ledger_;
      std::vector<Pseudoprime> finds = std::exchange(finds_, {});
      lock.unlock();
      save_(ledger, std::move(finds));
      save_seconds = thread_cpu_seconds() - save_began;
    }
  } catch (...) {
    const std::lock_guard lock(mutex_);
    failure_ = std::current_exception();
  }
}

}  // namespace psphunt::tasks
