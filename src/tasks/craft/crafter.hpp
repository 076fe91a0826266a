// Crafting on the caller's team: which families to try, at which length and for how long. It serves `craft`, `verify`,
// `first` and the test vectors.
#pragma once

#include <cmath>
#include <functional>
#include <set>

#include "cluster/wire.hpp"
#include "families/window.hpp"
#include "tasks/driver.hpp"

namespace psphunt::families {

struct WindowTerms {
  Window window;
  Criterion criterion;
  u64 seed = 0;
  u64 first_unit = 0;
  u64 wanted = 0;  // a unit ends with so many finds
};

struct Member {
  mpz_class x;
};

PSPHUNT_SERIALIZE(Factor, k, sign)
PSPHUNT_SERIALIZE(Congruence, modulus, residues)
PSPHUNT_SERIALIZE(Family, factors, twos, congruences, chance, prime_boost)
PSPHUNT_SERIALIZE(Window, family, first_x, last_x, wheel_size, row_length, rows_a_unit, sieve_depth)
PSPHUNT_SERIALIZE(WindowTerms, window, criterion, seed, first_unit, wanted)
PSPHUNT_SERIALIZE(Member, x)

}  // namespace psphunt::families

namespace psphunt::tasks {

class WindowWork final : public cluster::TypedWork<families::WindowTerms, std::vector<families::Member>> {
 public:
  using TypedWork::TypedWork;

  [[nodiscard]] std::string kernel() const override;
  [[nodiscard]] double memory_bytes(unsigned threads) const override;
  [[nodiscard]] std::optional<Outcome> compute(u64 ticket, const StopFlag& stop) const override;

 private:
  families::WindowSieve sieve_{terms().window, terms().criterion, terms().seed};
};

// A composite with its ascending factors, which are probable primes.
struct Product {
  bool operator<(const Product& other) const { return n < other.n; }

  mpz_class n;
  std::vector<mpz_class> factors;
};

Product factored(u128 n);
CraftedNumber in_digits(const Product& product);

struct CraftingAim {
  Criterion criterion;  // its bases are factored; without a test, any product passes
  u64 count = 1;
  u64 seed = 1;
  // Crafting ends after so many core-seconds, by the model: the finds must not depend on a clock.
  double budget = HUGE_VAL;
  // The budget stretches for a find that is as good as sure, and costs at most this.
  double worth_of_a_sure_find = 0;
  std::function<bool(const families::Family&)> is_usable = [](const families::Family& /*family*/) { return true; };
  std::function<bool(const mpz_class&)> is_wanted = {};
};

// The finds follow from the aim alone, on any number of threads.
class Crafter {
 public:
  Crafter(CraftingAim aim, const Caller& caller);

  [[nodiscard]] bool has_families() const { return !families_.empty(); }

  // Finds that are as small as a short search can make them.
  void craft_small(const BigRange& range);
  // Finds from all over the range, by the families that take at most so long for one.
  void craft_anywhere(const BigRange& range, double most_seconds_a_find);
  // For a number that was found another way.
  void take(Product product);

  // The core-seconds of a find, where there are plenty; infinite if there are not.
  [[nodiscard]] double seconds_a_sure_find(const BigRange& range) const;

  [[nodiscard]] const std::set<Product>& finds() const { return finds_; }
  [[nodiscard]] u64 lacking() const { return aim_.count - finds_.size(); }
  [[nodiscard]] bool is_stopped() const { return is_stopped_; }

 private:
  struct Lead {
    families::Prospect prospect;
    u64 next_unit = 0;
  };

  [[nodiscard]] bool is_over() const { return is_stopped_ || lacking() == 0 || aim_.budget <= 0; }
  [[nodiscard]] std::vector<Lead> leads_in(const BigRange& range, double most_seconds_a_find) const;
  bool follow(Lead& lead, double patience);

  CraftingAim aim_;
  const Caller& caller_;
  std::vector<families::Family> families_;
  Driver driver_;
  std::set<Product> finds_;
  bool is_stopped_ = false;
  bool has_told_cost_ = false;
};

// The numbers of from `fewest` to `most` bits.
BigRange numbers_of_bits(u64 fewest, u64 most);

}  // namespace psphunt::tasks
