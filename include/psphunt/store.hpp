// Reading a store, whole or through filters.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <vector>

#include "psphunt/types.hpp"

#pragma GCC visibility push(default)
namespace psphunt {

struct Selection;  // in psphunt/requests.hpp

// The store has not searched all of the range that was asked about; or it keeps only counts, which do not hold the
// answer. In that case it is thrown even if a partial answer is accepted.
class IncompleteStore : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// One saved state of a store, which may be open while a search goes on. Use stores from one thread at a time.
class Store {
 public:
  enum class Partial : std::uint8_t { refuse, accept };

  // Throws InputError for a missing or foreign file, and std::runtime_error for a damaged one.
  explicit Store(const std::filesystem::path& path);

  [[nodiscard]] const Criterion& criterion() const;
  [[nodiscard]] Range range() const;
  // If not, it can count between powers of two or ten, by test and by factors, but visits nothing.
  [[nodiscard]] bool keeps_records() const;
  // The parts of a range in which the store may lack a pseudoprime, ascending.
  [[nodiscard]] std::vector<Range> gaps(Range range) const;

  // Both throw IncompleteStore if the range has a gap, unless a partial answer is accepted.
  [[nodiscard]] u64 count(Range range, Partial partial = Partial::refuse) const;
  // In ascending order and constant memory, until `visit` returns false.
  void for_each(Range range, const std::function<bool(const Pseudoprime&)>& visit,
                Partial partial = Partial::refuse) const;

  // The reasons why numbers may be missing from the answer to a selection, in words. With none it is whole.
  [[nodiscard]] std::vector<std::string> shortfalls(const Selection& selection) const;
  // As count() and for_each(), for the selected records. Both throw IncompleteStore if there is a shortfall, unless a
  // partial answer is accepted.
  [[nodiscard]] u64 count_selected(const Selection& selection, Partial partial = Partial::refuse) const;
  void for_each_selected(const Selection& selection, const std::function<bool(const Pseudoprime&)>& visit,
                         Partial partial = Partial::refuse) const;

 private:
  struct Contents;
  std::shared_ptr<const Contents> contents_;
};

}  // namespace psphunt
#pragma GCC visibility pop
