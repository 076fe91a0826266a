// The rule of a Lucas test is a list of classes (docs/lucas.md). The class of a turn holds the n for which the rule
// stops there, so they share one sequence. The open class of a turn holds all n for which it has not stopped before. In
// either, the symbols of n modulo the least primes are known.
//
// Fixed parameters have a class for each value of (D/n). A search without a Lucas test has only the open class.
#pragma once

#include <optional>
#include <vector>

#include "arith/lucas_chain.hpp"
#include "engine/construct/facts/characters.hpp"

namespace psphunt::construct {

struct LucasClass {
  // The sequence, unless γ is rational. Then it may depend on a base, and their gcd would be too long to factor.
  [[nodiscard]] std::optional<LucasSequence> independent_sequence() const;

  std::optional<LucasSequence> sequence = std::nullopt;  // an open class has none
  int epsilon = 1;                                       // (D/n)
  u64 turn = 0;
  u32 symbols = 0;     // so many of LucasClasses::symbols() are known:
  Signs negative = 0;  // these are −1, and the others are +1,
  Signs flipped = 0;   // or else all of these have the other sign
};

class LucasClasses {
 public:
  // More symbols would leave a walk no shorter.
  static constexpr std::size_t kMostSymbols = 24;

  // The list reaches as far as helps a search up to the bound. At most `room` symbols are used.
  LucasClasses(const Facts& facts, u128 bound, std::size_t room);

  [[nodiscard]] std::size_t size() const { return turns_.size(); }
  [[nodiscard]] LucasClass at(std::size_t index) const;
  // All that is in none of the first `count` classes, and perhaps more.
  [[nodiscard]] LucasClass open_after(std::size_t count) const;

  // Splitting off more classes than this tells no more symbols of the open one.
  [[nodiscard]] std::size_t thinning_count() const { return thinning_count_; }
  // The number of classes that hold all the multiples of a prime, if the list is that long.
  [[nodiscard]] std::optional<std::size_t> count_for_multiples(u64 prime) const;
  // Whether an odd prime may divide a find of the class.
  [[nodiscard]] bool admits(const LucasClass& lucas_class, u64 prime) const;

  [[nodiscard]] const std::vector<Characters::Symbol>& symbols() const { return symbols_; }

 private:
  void list_fixed_classes(std::size_t room);
  void list_turns(u64 last_prime, std::size_t room);
  [[nodiscard]] bool may_meet_zero_before(u64 turn) const;
  [[nodiscard]] u64 first_zero_of(u64 prime) const;
  [[nodiscard]] LucasClass with_symbols_before(u64 turn) const;

  std::optional<LucasParameters> parameters_;
  u64 trial_limit_;
  std::vector<u64> turns_;  // of the classes that may hold a find, ascending
  std::vector<Characters::Symbol> symbols_;
  std::vector<u64> symbol_turns_;  // at which each becomes known
  std::size_t thinning_count_ = 0;
};

}  // namespace psphunt::construct
