// Which finds belong to order units (docs/method.md, "Order units"). Such a unit lists the primes of one order from √B
// up to a bound, and owns every pseudoprime whose last prime is among them. The pivots keep the other finds.
//
// The interval of an order unit is made of places. The low word of a place is a prime, and the high word names its
// order.
#pragma once

#include <vector>

#include "model/job.hpp"

namespace psphunt::construct {

// An order of the bases; or for a Lucas test alone, a rank in the sequence of one turn.
struct OrderName {
  u32 turn;
  u32 order;

  [[nodiscard]] static OrderName at(u128 place) {
    return {static_cast<u32>(high_word(place) >> 32), static_cast<u32>(high_word(place))};
  }
  [[nodiscard]] u128 place_of(u64 prime) const { return from_words(u64{turn} << 32 | order, prime); }
};

// No pivot is as long as a word.
inline bool is_order_unit(const Unit& unit) { return high_word(unit.first) != 0; }

// The orders that have units, each with the bound of its list.
class Listing {
 public:
  void add(OrderName name, u64 bound);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool reaches(OrderName name, u64 prime) const {
    return name.turn < bounds_.size() && name.order < bounds_[name.turn].size() &&
           prime <= bounds_[name.turn][name.order];
  }
  [[nodiscard]] bool owns(const Job& job, const Pseudoprime& record) const;
  // In ascending order, with their ids from `first_id` on.
  [[nodiscard]] std::vector<Unit> units(const Job& job, u64 first_id) const;

 private:
  std::vector<std::vector<u64>> bounds_;  // by turn and order; 0 where there is no unit
  std::size_t size_ = 0;
};

}  // namespace psphunt::construct
