// The ledger of a running search, and when it is saved.
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "model/ledger.hpp"

namespace psphunt::tasks {

// The time to let pass after a save that took `save_seconds` of CPU time, in a run of this age.
double seconds_between_saves(double save_seconds, double run_seconds);

// Keeps the account of a running search. It saves from a thread of its own, so that no rank waits for the disk.
class Recorder {
 public:
  // Is given the whole ledger, and the finds since the last call, unless the ledger counts them. It is never called
  // again after it has thrown, since a later ledger would vouch for the finds that were lost.
  using Save = std::function<void(const Ledger&, std::vector<Pseudoprime>)>;

  // A short step of work for the time between saves. Gives whether there is more.
  using Tidy = std::function<bool()>;

  // Saves once now, so that a full disk shows before the work. With an empty `save`, it keeps only the ledger.
  Recorder(Ledger ledger, Save save, Tidy tidy = {});
  ~Recorder();
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  // Gives the contributor's index.
  u32 add_contributor(Contributor contributor);
  void add_unit(std::size_t segment, const LedgerEntry& entry, std::vector<Pseudoprime> finds);

  [[nodiscard]] bool has_failed();
  // Saves what is left and ends the saving. Throws what any save threw.
  void finish();

  // For after finish().
  Ledger take_ledger() { return std::move(ledger_); }

 private:
  void keep_saving(double first_save_seconds);
  void end_saving();
  [[nodiscard]] bool must_save_now() const;

  Save save_;
  Tidy tidy_;
  std::mutex mutex_;
  std::condition_variable save_is_urgent_;
  Ledger ledger_;
  std::vector<Pseudoprime> finds_;
  bool changed_ = false;
  bool ended_ = false;
  std::exception_ptr failure_;
  std::thread saver_;
};

}  // namespace psphunt::tasks
