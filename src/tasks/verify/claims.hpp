// What `verify` and `first` share. They ask about an is_prime routine, which can be wrong about a prime too.
#pragma once

#include <set>

#include "tasks/caller.hpp"

namespace psphunt::tasks {

// The request in its one form, with its bases factored. Throws InputError if it cannot settle a claim.
SearchRequest checked_claim(const SearchRequest& request, const Caller& caller);

// The primes that the criterion's own rule gets wrong, ascending.
std::vector<u64> rejected_primes(const Criterion& criterion, Range range, const Caller& caller);

ZeroBaseCases zero_base_cases(const Criterion& criterion, Range range, const Caller& caller);

// Holds the least kLeastFinds of the numbers that it is given.
class LeastNumbers {
 public:
  void add(u128 n) {
    numbers_.insert(n);
    if (numbers_.size() > kLeastFinds) numbers_.erase(std::prev(numbers_.end()));
  }
  [[nodiscard]] const std::set<u128>& numbers() const { return numbers_; }

 private:
  std::set<u128> numbers_;
};

// As a search into a store, it counts all the finds, but holds only the least.
SearchResult search_for_least(const SearchRequest& request, const Caller& caller);

}  // namespace psphunt::tasks
