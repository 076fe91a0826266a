// A selection put to one store.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "psphunt/requests.hpp"
#include "store/reader.hpp"

namespace psphunt {

// The number of prime factors, counted with repeats, and how many finds have so many.
using CountsByFactors = std::map<u64, u64>;

// A selection put to one store: its answer, and why that may be partial.
class Query {
 public:
  // Throws InputError if the selection is impossible, or asks for a test and there is no base to run it on; and
  // IncompleteStore if the store keeps only counts, and none of this selection.
  Query(StoreReader store, Selection selection) : Query(std::move(store), std::move(selection), nullptr) {}

  // Puts `more` to the numbers of this query, as to a store of its criterion. It throws as the constructor does.
  [[nodiscard]] Query narrowed(Selection more) const;

  [[nodiscard]] const Selection& selection() const { return selection_; }
  // The test and all the bases that the selected numbers pass, under the store's other rules.
  [[nodiscard]] const Criterion& criterion() const { return criterion_; }
  // The test that is run on bases that the store did not search.
  [[nodiscard]] Test base_test() const;
  // The reasons why numbers may be missing from the answer. With none it is whole.
  [[nodiscard]] std::vector<std::string> shortfalls() const;
  // No number below this is missing. Requires a shortfall.
  [[nodiscard]] u128 whole_below() const;
  // The part of the selection's range that lies within the store's, if any does.
  [[nodiscard]] std::optional<Range> stored_range() const;

  // Their `passed` and `passed_lucas` are for the bases and parameters of criterion(). The query must outlive the
  // stream. Throws IncompleteStore if the store keeps only counts.
  [[nodiscard]] RecordStream records() const { return records_in(selection_.range); }
  // The same, without the first `skipped`.
  [[nodiscard]] RecordStream records_after(u64 skipped) const;
  // For these three, `range` lies within the selection's.
  [[nodiscard]] RecordStream records_in(Range range) const;
  [[nodiscard]] u64 count(Range range) const;
  [[nodiscard]] CountsByFactors count_by_factors(Range range) const;

  // The composites that divide a base of criterion(), and would be selected if that base were skipped. Ascending.
  [[nodiscard]] std::vector<u128> divisors_of_bases() const;

 private:
  class Filter;

  Query(StoreReader store, Selection selection, std::shared_ptr<const Query> wider);

  [[nodiscard]] const Criterion& searched() const;
  [[nodiscard]] Test asked_test() const { return selection_.test.value_or(searched().test); }
  [[nodiscard]] std::vector<Criterion> criteria_asked() const;
  [[nodiscard]] std::vector<std::string> kinds_left_out() const;
  [[nodiscard]] bool needs_numbers() const;
  [[nodiscard]] bool wants_class(const FindClass& kind) const;
  [[nodiscard]] bool wants_factors(const Pseudoprime& record) const;
  void ask_bases();
  void ask_lucas_test();
  void keep_by_powers(std::vector<u128>& numbers) const;

  StoreReader store_;
  std::shared_ptr<const Query> wider_;  // whose numbers stand in for the store's; null unless this was narrowed
  Selection selection_;
  Criterion criterion_;
  std::vector<u64> further_bases_;
  RecordShape shape_;
  bool runs_lucas_test_ = false;  // the records do not tell whether they pass it
};

}  // namespace psphunt
