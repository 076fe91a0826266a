#pragma once

#include <chrono>
#include <map>
#include <set>
#include <string>

#include "engine/unit.hpp"

namespace psphunt::cli {

// How far a run has come, in any one measure of work.
struct Tally {
  double total = 0;
  double done_before = 0;  // by earlier runs
  double done_now = 0;
  u64 finds = 0;
};

// Such as "37.5% done, 12 found, 1m 30s so far, about 2m 30s left".
std::string progress_text(const Tally& tally, double elapsed_seconds);

// The progress line on standard error: redrawn in place on a terminal, and a line now and then in a log.
class Progress {
 public:
  Progress(const Tally& start, bool quiet);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void add(double work, const Unit& unit, const std::vector<Pseudoprime>& finds);
  // Cheap; call it often.
  void refresh();
  // Leaves the last figures as a line of their own.
  void finish();

 private:
  // The parts of one interval may share finds.
  struct SharedInterval {
    u32 parts_seen = 0;
    std::set<u128> finds;
  };

  [[nodiscard]] double elapsed() const;
  void erase_line();

  Tally tally_;
  std::map<u128, SharedInterval> shared_intervals_;
  bool quiet_;
  bool on_terminal_;
  bool line_is_drawn_ = false;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  double next_refresh_;
};

}  // namespace psphunt::cli
