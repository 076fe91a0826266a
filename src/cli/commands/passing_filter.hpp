// `check --passing`: of a list of any length, the composites that pass.
#pragma once

#include "request/lists/row.hpp"
#include "tasks/verify/routine.hpp"

namespace psphunt::cli {

// Prints the composites that pass, one a line and in the order given, working in batches.
class PassingFilter {
 public:
  // A routine takes the place of the inquiry's test.
  PassingFilter(const Inquiry& inquiry, const std::optional<Routine>& routine) : inquiry_(inquiry), routine_(routine) {}

  void add(const request::ListedNumber& number);
  void flush();

  // Numbers from 2^128 up that pass, and were left out as primes on the word of Baillie-PSW.
  [[nodiscard]] u64 probable_primes() const { return probable_primes_; }
  // Numbers for which the routine has no answer, or from 2^128 up that could not be told Carmichael or not within the
  // time limit. Only the first few of the routine's are named in a notice.
  [[nodiscard]] u64 undecided() const { return undecided_; }

 private:
  void keep_pseudoprimes();
  bool is_large_pseudoprime(const mpz_class& n);
  void report_unanswered(const request::ListedNumber& number, const Routine& routine);

  const Inquiry& inquiry_;
  const std::optional<Routine>& routine_;
  std::vector<u128> batch_;
  u64 probable_primes_ = 0;
  u64 undecided_ = 0;
};

}  // namespace psphunt::cli
