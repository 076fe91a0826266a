// A survey: all the pseudoprimes of a request, filtered out of known results where those imply it, and searched for
// elsewhere.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "tasks/known/known.hpp"

namespace psphunt::tasks {

// Is given a composite that passes, and says whether it wants more.
using WantsMore = std::function<bool(u128)>;
// Is given a composite that passes, and says whether that is to be counted.
using IsCounted = std::function<bool(u128)>;

class Survey {
 public:
  // The request is checked already, or has no test: then every composite passes that trial division leaves. The
  // knowledge must outlive the survey.
  Survey(SearchRequest request, const Knowledge& knowledge, const Caller& caller);

  // The search for what no list covers.
  [[nodiscard]] const std::optional<SearchRequest>& search_left() const { return search_left_; }
  void save_search_in(std::filesystem::path store) { search_left_.value().store = std::move(store); }
  // The survey then has only the lists, and cannot finish.
  void forgo_search() { forgoes_search_ = true; }
  // Chooses the engine of that search, and gives its core-seconds by the model.
  double choose_engine();

  // Counts the pseudoprimes, in no particular order, and holds the least kLeastFinds. Those from a list lack factors.
  [[nodiscard]] SearchResult run(const Caller& caller, const IsCounted& is_counted = {}) const;
  // All of them, ascending, unless the result is unfinished.
  struct Listed {
    std::vector<u128> numbers;
    SearchResult result;
  };
  [[nodiscard]] Listed list(const Caller& caller) const;
  // Without the search, and without counting. If the lists cover the whole range, the numbers ascend.
  [[nodiscard]] SearchResult filter_lists(const Caller& caller, const WantsMore& take) const;

 private:
  struct Part {
    const Known* list;
    Range range;
  };

  [[nodiscard]] static std::optional<Part> part_at(u128 end, Range open, const std::vector<const Known*>& lists);
  [[nodiscard]] bool filter(const Part& part, const Caller& caller, const WantsMore& take) const;

  SearchRequest request_;
  std::vector<Part> parts_;
  std::optional<SearchRequest> search_left_;
  std::optional<EngineKind> chosen_engine_;
  bool forgoes_search_ = false;
};

// Makes `whole` the result of both, whose ranges are apart.
void join_results(SearchResult& whole, const SearchResult& more);

struct Swept {
  u128 last = 0;        // all up to here were taken; it is below the range if none was
  SearchResult search;  // what that rests on
};

// Gives the pseudoprimes of the range in ascending order, from the first on, as far as known results reach, and ever
// wider searches of at most so many core-seconds. Throws StoppedEarly.
Swept sweep_upwards(const Criterion& criterion, Range range, const Knowledge& knowledge, const Caller& caller,
                    const WantsMore& take, double most_seconds_a_stage = 2);

}  // namespace psphunt::tasks
