// Works out at which turn of a rule the symbol of each prime becomes known.
#include "engine/construct/facts/lucas_classes.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <primesieve.hpp>

#include "criteria/lucas_rules.hpp"

namespace psphunt::construct {
namespace {

// The last number whose symbol a turn brings in: |D|, or P + 2.
u64 reach_of(LucasRule rule, u64 turn) { return 5 + (rule == LucasRule::baillie ? turn : 2 * turn); }

struct PrimeTurn {
  u64 prime;
  u64 turn;
};

// For each prime, the turn whose D first depends on its symbol; by ascending turn.
std::vector<PrimeTurn> turns_of_primes(LucasRule rule, u64 last_prime) {
  std::vector<u64> primes;
  primesieve::generate_primes(5, last_prime, &primes);
  std::vector<PrimeTurn> turns;
  turns.reserve(primes.size() + 2);
  if (rule == LucasRule::selfridge) turns = {{3, 5}};        // D = −15
  if (rule == LucasRule::baillie) turns = {{3, 1}, {2, 3}};  // D = 12 and 32
  if (rule == LucasRule::odd_p) turns = {{3, 1}};            // D = 21, together with 7
  for (const u64 prime : primes) turns.push_back({prime, (prime - 5) / (reach_of(rule, 1) - 5)});
  std::ranges::stable_sort(turns, {}, &PrimeTurn::turn);
  return turns;
}

// Under `baillie` the symbol of a prime q is (q/n). Under the other rules it is (n/q), which is that of ±q ≡ 1 (mod 4).
i64 discriminant_for(LucasRule rule, u64 prime) {
  return rule != LucasRule::baillie && prime % 4 == 3 ? -static_cast<i64>(prime) : static_cast<i64>(prime);
}

}  // namespace

std::optional<LucasSequence> LucasClass::independent_sequence() const {
  return sequence && !sequence->has_square_discriminant() ? sequence : std::nullopt;
}

LucasClasses::LucasClasses(const Facts& facts, u128 bound, std::size_t room)
    : parameters_(facts.lucas), trial_limit_(facts.trial_limit) {
  if (!parameters_) return;
  room = std::min(room, kMostSymbols);
  if (parameters_->rule == LucasRule::fixed) {
    list_fixed_classes(room);
  } else {
    // Only a pivot far below B^(1/3) takes all of its classes. Where zeros are skipped, none can.
    constexpr u64 kEnoughForTheSymbols = 200;
    constexpr u64 kLongestReach = u64{1} << 20;
    const u64 reach = parameters_->zero_symbol == ZeroSymbol::reject ? cube_root(bound) / 16 : 0;
    list_turns(std::clamp(reach, kEnoughForTheSymbols, kLongestReach), room);
  }
}

// The turn stands for ε here: 0 for +1, and 1 for −1.
void LucasClasses::list_fixed_classes(std::size_t room) {
  const LucasParameters& fixed = parameters_.value();
  if (fixed.jacobi != -1) turns_.push_back(0);
  if (fixed.jacobi != 1) turns_.push_back(1);
  const i64 discriminant = sequence_at(fixed, 0).discriminant();
  if (room != 0 && Characters::can_take(discriminant)) symbols_.push_back({discriminant, false});
}

void LucasClasses::list_turns(u64 last_prime, std::size_t room) {
  const LucasRule rule = parameters_.value().rule;
  u64 next = 0;
  for (const auto [prime, turn] : turns_of_primes(rule, last_prime)) {
    // The earlier symbols fix that of a turn without a new prime, unless one of them was 0.
    for (; next <= turn; ++next) {
      if (next == turn || may_meet_zero_before(next)) turns_.push_back(next);
    }
    const auto size = static_cast<u64>(std::abs(sequence_at(parameters_.value(), turn).discriminant()));
    const bool is_all_of_d = size >> two_adic(size) == prime >> two_adic(prime);
    const bool may_be_zero = may_meet_zero_before(turn + 1);
    if (symbols_.size() == room || (may_be_zero && !is_all_of_d)) continue;
    symbols_.push_back({discriminant_for(rule, prime), may_be_zero && prime > trial_limit_});
    symbol_turns_.push_back(turn);
    thinning_count_ = turns_.size();
  }
}

bool LucasClasses::may_meet_zero_before(u64 turn) const {
  const LucasParameters& rule = parameters_.value();
  return rule.zero_symbol == ZeroSymbol::skip && turn != 0 && reach_of(rule.rule, turn - 1) > trial_limit_;
}

// The first turn whose D an odd prime divides.
u64 LucasClasses::first_zero_of(u64 prime) const {
  const LucasRule rule = parameters_.value().rule;
  if (prime == 3) return rule == LucasRule::selfridge ? 2 : 1;
  return rule == LucasRule::baillie ? prime - 5 : (prime - 5) / 2;
}

LucasClass LucasClasses::with_symbols_before(u64 turn) const {
  LucasClass known = {.turn = turn};
  for (; known.symbols < symbol_turns_.size() && symbol_turns_[known.symbols] < turn; ++known.symbols) {
    const bool is_tied = parameters_.value().rule == LucasRule::odd_p && symbols_[known.symbols].discriminant < 0;
    known.flipped |= Signs{is_tied} << known.symbols;
  }
  return known;
}

LucasClass LucasClasses::at(std::size_t index) const {
  const LucasParameters& parameters = parameters_.value();
  const u64 turn = turns_.at(index);
  if (parameters.rule == LucasRule::fixed) {
    const auto symbols = static_cast<u32>(symbols_.size());
    return {sequence_at(parameters, 0), turn == 0 ? 1 : -1, turn, symbols, turn == 0 ? 0 : symbols};
  }
  LucasClass own = with_symbols_before(turn + 1);
  own.sequence = sequence_at(parameters, turn);
  own.epsilon = -1;
  own.turn = turn;
  // If the room ends between the 3 and the 7 of `odd-p`, the 3 is tied to nothing, and either sign of it will do.
  if (own.symbols != 0 && symbol_turns_[own.symbols - 1] == turn) own.negative = Signs{1} << (own.symbols - 1);
  return own;
}

LucasClass LucasClasses::open_after(std::size_t count) const {
  if (count == 0 || parameters_.value().rule == LucasRule::fixed) return {};
  return with_symbols_before(turns_.at(count - 1) + 1);
}

std::optional<std::size_t> LucasClasses::count_for_multiples(u64 prime) const {
  const LucasParameters& parameters = parameters_.value();
  if (parameters.rule == LucasRule::fixed) return size();
  if (parameters.zero_symbol == ZeroSymbol::skip || first_zero_of(prime) > turns_.back()) return std::nullopt;
  return std::ranges::lower_bound(turns_, first_zero_of(prime)) - turns_.begin();
}

bool LucasClasses::admits(const LucasClass& lucas_class, u64 prime) const {
  assert(prime % 2 == 1 || !parameters_);
  const auto divides = [prime](i64 n) { return static_cast<u64>(std::abs(n)) % prime == 0; };
  if (const auto& sequence = lucas_class.sequence;
      sequence && (divides(sequence->q) || divides(sequence->discriminant())))
    return false;
  if (!parameters_ || parameters_->rule == LucasRule::fixed || parameters_->zero_symbol == ZeroSymbol::skip)
    return true;
  return first_zero_of(prime) >= lucas_class.turn;
}

}  // namespace psphunt::construct
