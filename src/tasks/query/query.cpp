// Which records a selection wants, and whether the store has all of them.
#include "tasks/query/query.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "arith/big.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "criteria/lucas_rules.hpp"
#include "criteria/names.hpp"
#include "criteria/plain_tests.hpp"
#include "model/ledger.hpp"
#include "model/wording.hpp"
#include "primality/base_divisors.hpp"
#include "primality/flint.hpp"

namespace psphunt {
namespace {

// Afterwards `lucas` is the Lucas test that is asked for, be it the store's own.
Selection checked_selection(Selection selection, const Criterion& searched) {
  if (!selection.test && !selection.lucas) selection.lucas = searched.lucas;
  if (selection.lucas || selection.test == Test::none) {
    const Test test = selection.test == Test::carmichael ? Test::carmichael : Test::none;
    checked(Criterion{.test = test, .bases = {}, .lucas = selection.lucas});
  }
  selection.range = checked(selection.range);
  for (std::vector<u64>* bases : {&selection.bases, &selection.exposing_bases}) {
    if (!bases->empty()) *bases = checked(Criterion{Test::strong, *bases}).bases;
  }
  if (selection.divisor == 0) throw InputError("nothing is divisible by 0");
  return selection;
}

std::vector<u128> passing_baillie_psw(std::vector<u128> numbers) {
  keep_passing(numbers, Test::strong, {2});
  std::erase_if(numbers, [](u128 n) { return !flint::passes_baillie_psw(to_big(n)); });
  return numbers;
}

std::vector<u64> bases_not_among(const std::vector<u64>& bases, const std::vector<u64>& others) {
  std::vector<u64> rest;
  std::set_difference(bases.begin(), bases.end(), others.begin(), others.end(), std::back_inserter(rest));
  return rest;
}

}  // namespace

// Works on batches, since the power kernels do.
class Query::Filter {
 public:
  Filter(const Query& query, RecordStream source) : query_(&query), source_(std::move(source)) {}

  const Pseudoprime* operator()() {
    while (next_ == kept_.size()) {
      if (exhausted_) return nullptr;
      refill();
    }
    return &record_of(kept_[next_++]);
  }

 private:
  void refill() {
    constexpr std::size_t kBatch = 1024;
    kept_.clear();
    next_ = 0;
    batch_.resize(kBatch);
    while (kept_.size() < kBatch && !exhausted_) {
      const Pseudoprime* record = source_();
      exhausted_ = record == nullptr;
      if (exhausted_ || !query_->shape_.admits(record->passed, record->passed_lucas, record->factors.size())) continue;
      if (!query_->wants_factors(*record)) continue;
      batch_[kept_.size()] = *record;
      kept_.push_back(record->n);
    }
    batch_.resize(kept_.size());
    query_->keep_by_powers(kept_);
    if (query_->runs_lucas_test_) keep_by_lucas_test(*query_->selection_.lucas);
    if (!query_->further_bases_.empty()) restate_tests();
  }

  Pseudoprime& record_of(u128 n) {
    return *std::partition_point(batch_.begin(), batch_.end(), [n](const Pseudoprime& record) { return record.n < n; });
  }

  void keep_by_lucas_test(const LucasCriterion& lucas) {
    for (const u128 n : kept_) record_of(n).passed_lucas = lucas_tests_passed_in_words(lucas.parameters, n);
    std::erase_if(kept_, [&](u128 n) { return !record_of(n).passes(lucas.test); });
  }

  // Makes each kept record's `passed` hold for the further bases too.
  void restate_tests() {
    constexpr TestSet kAllFourTests = bit_of(Test::strong) | traits_of(Test::strong).implied;
    if (!has_bases(query_->searched().test)) {
      for (const u128 n : kept_) record_of(n).passed |= kAllFourTests;
    }
    std::vector<u128> passing = kept_;
    for (const Test test : kTestsWithBases) {
      if (implies(query_->base_test(), test)) continue;
      keep_passing(passing, test, query_->further_bases_, query_->criterion_.zero_base);
      const auto others = static_cast<TestSet>(~bit_of(test));
      for (const u128 n : kept_) {
        if (!std::binary_search(passing.begin(), passing.end(), n)) record_of(n).passed &= others;
      }
    }
  }

  const Query* query_;
  RecordStream source_;
  bool exhausted_ = false;
  std::vector<Pseudoprime> batch_;
  std::vector<u128> kept_;
  std::size_t next_ = 0;
};

Query::Query(StoreReader store, Selection selection, std::shared_ptr<const Query> wider)
    : store_(std::move(store)),
      wider_(std::move(wider)),
      selection_(checked_selection(std::move(selection), searched())),
      criterion_(searched()),
      further_bases_(bases_not_among(selection_.bases, criterion_.bases)),
      shape_{std::nullopt, selection_.fewest_factors, selection_.most_factors} {
  criterion_.bases.insert(criterion_.bases.end(), further_bases_.begin(), further_bases_.end());
  std::sort(criterion_.bases.begin(), criterion_.bases.end());
  ask_bases();
  ask_lucas_test();
  if (store_.keeps_records()) return;
  if (needs_numbers()) {
    throw IncompleteStore(
        "the store keeps only counts, by the tests of its own bases and parameters and by the factors; this needs the "
        "numbers themselves");
  }
  static_cast<void>(store_.counts(selection_.range));
}

Query Query::narrowed(Selection more) const {
  // An end that is only the store's limits nothing, so that whoever asks beyond it is told so.
  const Range stored = range_of(store_.ledger());
  if (selection_.range.from != stored.from) more.range.from = std::max(more.range.from, selection_.range.from);
  if (selection_.range.to != stored.to) more.range.to = std::min(more.range.to, selection_.range.to);
  more.fewest_factors = std::max(more.fewest_factors, selection_.fewest_factors);
  more.most_factors = std::min(more.most_factors, selection_.most_factors);
  return {store_, std::move(more), std::make_shared<Query>(*this)};
}

void Query::ask_bases() {
  const Test asked = asked_test();
  const bool lists_carmichael_numbers =
      searched().test == Test::carmichael && !selection_.carmichael && !selection_.lucas;
  const bool has_no_base = criterion_.bases.empty() && !criterion_.table;
  if (has_bases(asked) && has_no_base && !lists_carmichael_numbers) {
    throw InputError(fmt::format("the {} test needs --bases, since this store has none", name_of(asked)));
  }
  selection_.carmichael = selection_.carmichael || asked == Test::carmichael;
  if (has_no_base) return;
  criterion_.test = base_test();
  if (has_bases(searched().test) && !implies(searched().test, criterion_.test)) shape_.passes = criterion_.test;
}

void Query::ask_lucas_test() {
  const std::optional<LucasCriterion>& asked = selection_.lucas;
  const std::optional<LucasCriterion>& stored = searched().lucas;
  if (!asked) return;
  criterion_.lucas = asked;
  if (criterion_.bases.empty() && !criterion_.table) criterion_.test = Test::none;
  runs_lucas_test_ = !stored || stored->parameters != asked->parameters;
  if (!runs_lucas_test_ && !implies(stored->test, asked->test)) shape_.passes_lucas = asked->test;
}

const Criterion& Query::searched() const { return wider_ ? wider_->criterion() : criterion_of(store_.ledger()); }

Test Query::base_test() const {
  if (has_bases(asked_test())) return asked_test();
  return has_bases(searched().test) ? searched().test : Test::strong;
}

// Every number that is asked for meets each of these. A question mostly narrows the store's own, and so keeps its
// bases, its table and its trial limit. But "all Carmichael numbers" and a test that fixes its bases stand by
// themselves.
std::vector<Criterion> Query::criteria_asked() const {
  const bool stands_alone = selection_.test == Test::carmichael || selection_.only_these_bases;
  Criterion asked{.test = asked_test(),
                  .bases = {},
                  .trial_limit = stands_alone ? 0 : searched().trial_limit,
                  .fewest_factors = selection_.fewest_factors,
                  .most_factors = selection_.most_factors};
  Criterion carmichael = asked;
  carmichael.test = Test::carmichael;
  asked.lucas = selection_.lucas;
  if (has_bases(asked.test)) {
    asked.bases = stands_alone ? selection_.bases : criterion_.bases;
    if (!stands_alone) asked.table = searched().table;
  }
  return selection_.carmichael ? std::vector{asked, carmichael} : std::vector{asked};
}

// The shortfalls that hold throughout the range.
std::vector<std::string> Query::kinds_left_out() const {
  const std::vector<Criterion> asked = criteria_asked();
  const auto has_all = [&](const Criterion& stored) {
    return std::ranges::any_of(asked, [&](const Criterion& one) { return implies(one, stored); });
  };
  std::vector<std::string> reasons = wider_ ? wider_->kinds_left_out() : std::vector<std::string>();
  if (!has_all(searched())) {
    Criterion of_any_factors = searched();
    of_any_factors.fewest_factors = 0;
    of_any_factors.most_factors = kMaxU64;
    const std::string lack = has_all(of_any_factors)            ? "and none with another number of them"
                             : asked_test() == Test::carmichael ? "not every Carmichael number"
                                                                : "not all " + describe(asked.front());
    reasons.push_back(
        fmt::format("the {} holds only {}, {}", wider_ ? "wider query" : "store", describe(searched()), lack));
  }
  if ((selection_.baillie_psw || selection_.lucas) && rests_on_baillie_psw(store_.ledger(), selection_.range)) {
    reasons.emplace_back("the search took numbers that pass Baillie-PSW for primes");
  }
  return reasons;
}

std::vector<std::string> Query::shortfalls() const {
  std::vector<std::string> reasons = kinds_left_out();
  const Ledger& ledger = store_.ledger();
  if (const std::vector<Range> gaps = gaps_in(ledger, selection_.range); !gaps.empty()) {
    const char* verb = is_complete(ledger) ? "does not cover" : "is unfinished, and does not yet cover";
    reasons.insert(reasons.begin(), fmt::format("the store {} {}", verb, describe(gaps)));
  }
  return reasons;
}

u128 Query::whole_below() const {
  return kinds_left_out().empty() ? gaps_in(store_.ledger(), selection_.range).at(0).from : selection_.range.from;
}

std::optional<Range> Query::stored_range() const {
  const Range stored = range_of(store_.ledger());
  const Range common{std::max(selection_.range.from, stored.from <= kLeastComposite ? 1 : stored.from),
                     std::min(selection_.range.to, stored.to)};
  return common.from <= common.to ? std::optional(common) : std::nullopt;
}

std::vector<u128> Query::divisors_of_bases() const {
  Query skipping = *this;
  skipping.criterion_.zero_base = ZeroBase::pass;
  const std::vector<Pseudoprime> divisors =
      composites_passing_by_zero_bases(criterion_, selection_.range, [] { return false; }).value();
  std::vector<u128> selected;
  for (Filter next(skipping, stream_of(divisors)); const Pseudoprime* record = next();) selected.push_back(record->n);
  return selected;
}

u64 Query::count(Range range) const {
  const Selection& wanted = selection_;
  const bool asks_carmichael = wanted.carmichael && searched().test != Test::carmichael;
  if (wider_ || asks_carmichael || wanted.not_carmichael || wanted.squarefree || wanted.not_squarefree ||
      needs_numbers()) {
    u64 count = 0;
    for (const auto& [factors, with_so_many] : count_by_factors(range)) count += with_so_many;
    return count;
  }
  return store_.count(range, shape_);
}

CountsByFactors Query::count_by_factors(Range range) const {
  CountsByFactors counts;
  if (store_.keeps_records()) {
    for (const RecordStream next = records_in(range); const Pseudoprime* record = next();)
      ++counts[record->factors.size()];
    return counts;
  }
  for (const auto& [kind, total] : store_.counts(range)) {
    if (wants_class(kind)) counts[kind.factors] += total.count;
  }
  return counts;
}

// Whether a filter asks for more than a find's class.
bool Query::needs_numbers() const {
  return selection_.divisor != 1 || selection_.baillie_psw || selection_.not_baillie_psw ||
         !selection_.exposing_bases.empty() || !further_bases_.empty() || runs_lucas_test_;
}

bool Query::wants_class(const FindClass& kind) const {
  return (!wider_ || wider_->wants_class(kind)) && shape_.admits(kind.passed, kind.passed_lucas, kind.factors) &&
         !(kind.carmichael != 0 ? selection_.not_carmichael : selection_.carmichael) &&
         !(kind.squarefree != 0 ? selection_.not_squarefree : selection_.squarefree);
}

RecordStream Query::records_in(Range range) const {
  return Filter(*this, wider_ ? wider_->records_in(range) : store_.records(range));
}

// To count is mostly much quicker than to read, so the range is halved until few records are left to skip.
RecordStream Query::records_after(u64 skipped) const {
  constexpr u64 kFewRecords = 1000;
  Range rest = selection_.range;
  for (u128 last = rest.to; skipped > kFewRecords && rest.from < last;) {
    const u128 middle = rest.from + (last - rest.from) / 2;
    if (const u64 below = count({rest.from, middle}); below <= skipped) {
      skipped -= below;
      rest.from = middle + 1;
    } else {
      last = middle;
    }
  }
  RecordStream next = records_in(rest);
  while (skipped > 0 && next() != nullptr) --skipped;
  return next;
}

bool Query::wants_factors(const Pseudoprime& record) const {
  const std::vector<u128>& factors = record.factors;
  const auto is_squarefree = [&] { return std::ranges::adjacent_find(factors) == factors.end(); };
  return (selection_.divisor == 1 || record.n % selection_.divisor == 0) &&
         (!selection_.not_squarefree || !is_squarefree()) && (!selection_.squarefree || is_squarefree()) &&
         (!selection_.carmichael || is_carmichael(record.n, factors)) &&
         (!selection_.not_carmichael || !is_carmichael(record.n, factors));
}

void Query::keep_by_powers(std::vector<u128>& numbers) const {
  if (!further_bases_.empty()) keep_passing(numbers, base_test(), further_bases_, criterion_.zero_base);
  const auto drop = [&](const std::vector<u128>& unwanted) {
    std::erase_if(numbers, [&](u128 n) { return std::ranges::binary_search(unwanted, n); });
  };
  if (!selection_.exposing_bases.empty()) {
    std::vector<u128> passing = numbers;
    keep_passing(passing, base_test(), selection_.exposing_bases, criterion_.zero_base);
    drop(passing);
  }
  if (selection_.baillie_psw) numbers = passing_baillie_psw(numbers);
  if (selection_.not_baillie_psw) drop(passing_baillie_psw(numbers));
}

}  // namespace psphunt
