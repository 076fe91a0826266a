// How `first` widens its search. Starting higher saves the construct engine little, so each stage may cost as much as
// a whole search up to its end. If those costs double, all stages together cost two to four times a search up to the
// answer, and 2/ln 2 = 2.9 times on average; no other factor has a lower worst case.
#pragma once

#include <functional>

#include "tasks/caller.hpp"

namespace psphunt::tasks {

// The estimated cost of one search of a range. It must follow from the job alone, so that a resumed run has the same
// stages.
using SecondsOf = std::function<double(Range)>;

// The end of the next stage within `whole`, of which all up to `searched_to` is done: whole.from - 1 at the start.
u128 next_stage_end(Range whole, u128 searched_to, const SecondsOf& seconds_of);

// How far the stages are likely to go, by a rule of thumb. It never changes a result.
class Outlook {
 public:
  // Requires a checked request, which must outlive this.
  explicit Outlook(const SearchRequest& request);

  // Of one search that far.
  [[nodiscard]] double core_seconds() const { return core_seconds_; }
  // With a crafted upper bound, if there is one to be had at once.
  void warn_if_out_of_reach(const Caller& caller) const;

 private:
  const SearchRequest& request_;
  Range needed_;
  double core_seconds_ = 0;
};

}  // namespace psphunt::tasks
