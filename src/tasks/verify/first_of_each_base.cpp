// The least pseudoprime to one base mostly has three or four digits, and testing every composite up to it takes less
// time than starting an engine. So the engines get only the bases that no small composite passes.
#include "tasks/verify/first_of_each_base.hpp"

#include <algorithm>

#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "criteria/test_kinds.hpp"
#include "primality/confirm.hpp"
#include "primality/methods.hpp"
#include "tasks/request.hpp"
#include "tasks/verify/first.hpp"

namespace psphunt::tasks {
namespace {

// Testing all the composites up to here takes about as long as the first stage of a search.
constexpr u64 kLastSmallNumber = 1 << 20;

// The composites of a range up to kLastSmallNumber, in batches that are listed when a base first needs them.
class SmallComposites {
 public:
  explicit SmallComposites(Range range)
      : unlisted_{std::max(range.from, kLeastComposite), std::min<u128>(range.to, kLastSmallNumber)} {}

  std::optional<Pseudoprime> least_passing(const Criterion& criterion) {
    for (std::size_t i = 0; i < batches_.size() || list_next_batch(); ++i) {
      std::vector<u128> numbers = batches_[i];
      keep_passing(numbers, criterion.test, criterion.bases);
      for (const u128 n : numbers) {
        if (auto record = confirm(criterion, n)) return record;
      }
    }
    return std::nullopt;
  }

 private:
  bool list_next_batch() {
    constexpr std::size_t kBatch = 512;
    if (unlisted_.from > unlisted_.to) return false;
    std::vector<u128>& batch = batches_.emplace_back();
    for (u128& n = unlisted_.from; n <= unlisted_.to && batch.size() < kBatch; ++n) {
      if (!is_prime_by_trial(low_word(n))) batch.push_back(n);
    }
    return true;
  }

  Range unlisted_;
  std::vector<std::vector<u128>> batches_;
};

FirstFailure first_of_one_base(SearchRequest request, SmallComposites& small, const Caller& caller) {
  FirstFailure first;
  if (const std::optional<Pseudoprime> record = small.least_passing(request.criterion)) {
    first.found = {record->n, record->factors};
  }
  first.finished = first.found || request.range.to <= kLastSmallNumber;
  if (first.finished) return first;
  request.range.from = std::max<u128>(request.range.from, kLastSmallNumber + 1);
  try {
    return first_pseudoprime(request, caller);
  } catch (const StoppedEarly&) {
    return first;  // the answers for the earlier bases are worth showing
  }
}

}  // namespace

FirstOfEachBase first_of_each_base(const SearchRequest& request, const Caller& caller) {
  SearchRequest one_base = checked(request);
  if (!has_bases(one_base.criterion.test)) throw InputError("--each-base needs a test with bases");
  if (one_base.store)
    throw InputError("--each-base takes no --store, since a store holds the search for one list of bases");
  one_base.criterion.zero_base = ZeroBase::fail;
  const std::vector<u64> bases = std::move(one_base.criterion.bases);

  // The progress counts the bases, also during the search for one of them.
  Tally tally{.total = static_cast<double>(bases.size())};
  const std::unique_ptr<ProgressView> view = caller.start_progress();
  Caller searcher = caller.muted();
  searcher.should_stop = [&] {
    view->refresh(tally);
    return caller.should_stop();
  };

  SmallComposites small(one_base.range);
  FirstOfEachBase result;
  for (auto base = bases.begin(); base != bases.end() && !searcher.should_stop(); ++base) {
    one_base.criterion.bases = {*base};
    const FirstFailure first = first_of_one_base(one_base, small, searcher);
    if (!first.finished) break;
    result.answers.push_back({*base, first.found});
    result.rests_on_baillie_psw |= first.rests_on_baillie_psw;
    ++tally.done_now;
    if (first.found) ++tally.finds;
  }
  view->finish(tally);
  result.finished = result.answers.size() == bases.size();
  return result;
}

}  // namespace psphunt::tasks
