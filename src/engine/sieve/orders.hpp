// F1 for one prime: if q divides a pseudoprime n, then n/q ≡ 1 modulo the order of every base mod q.
// Under a Lucas test, n/q ≡ (D/n)·(D/q) modulo the order of γ, which is called the rank.
// The orders come from the factors of q ∓ 1, in about a microsecond a prime.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "arith/modular.hpp"
#include "criteria/lucas_rules.hpp"

namespace psphunt::sieve {

// A Lucas test puts the odd numbers into classes, in each of which the sequence and the symbol ε = (D/n) are fixed. A
// common class holds enough numbers to be sieved by itself.
struct CommonClass {
  LucasChoice choice;
  double share;  // of the odd numbers, roughly
};

// The parameters, if the criterion implies no Fermat test. Any other criterion is sieved by its bases, which leave less
// to do.
std::optional<LucasParameters> sieving_parameters(const Criterion& criterion);

// Every class of fixed parameters. Of a rule, those that a fixed sample of numbers meets, in the order of their turns.
std::vector<CommonClass> common_classes(const LucasParameters& parameters);

// Tells a number's class, and a sequence's symbol and trace mod a number, mostly by tables. The common turns are a
// rule's first ones, while n mod 8·3·5·7·11·13 fixes their symbols, or the one turn of fixed parameters. All numbers
// are odd.
class ClassFinder {
 public:
  static constexpr std::size_t kMostCommonTurns = 15;

  explicit ClassFinder(const LucasParameters& parameters);

  [[nodiscard]] const LucasParameters& parameters() const { return parameters_; }
  [[nodiscard]] std::size_t common_turns() const { return std::max<std::size_t>(1, common_.size()); }

  // The turn of n if it has a class and that is common, or common_turns() if it is a later one.
  [[nodiscard]] std::size_t common_turn_of(u128 n) const {
    return common_.empty() ? 0 : std::countr_zero(negatives_[wheel_.of(n) / 2]);
  }

  // For n > 1: what choose_sequence() gives, if that is anything. It may overlook a rule's symbol of 0.
  [[nodiscard]] std::optional<LucasChoice> class_of(u128 n) const {
    const std::size_t turn = common_turn_of(n);
    if (turn < common_.size()) return LucasChoice{common_[turn].sequence, -1, turn};
    return class_beyond_table(n);
  }

  [[nodiscard]] bool has_negative_symbol(u64 turn, u64 m) const {
    if (turn < common_.size()) return (negatives_[wheel_.of(m) / 2] >> turn) % 2 != 0;
    if (turn < symbols_.size()) return symbols_[turn].is_negative(m);
    return jacobi_symbol(sequence_at(parameters_, turn).discriminant(), m) == -1;
  }

  // As trace_mod(), but 1 if m shares a factor with Q. No multiple of such an m passes, so any value will do.
  [[nodiscard]] u64 trace(u64 turn, u64 m) const {
    if (turn >= common_.size() || m < kLeastTabledModulus) return plain_trace(turn, m);
    const Line& line = common_[turn].traces[m % kTracePeriod];
    return m / kTracePeriod * line.slope + line.offset;
  }

 private:
  static constexpr u32 kWheel = 8 * 3 * 5 * 7 * 11 * 13;
  // The trace is (P² + j·m)/Q − 2, with a j that follows from m mod Q. So where Q divides this period, it is linear in
  // the m of one residue, once they exceed P².
  static constexpr u64 kTracePeriod = 12;
  static constexpr u64 kLeastTabledModulus = 100 * kTracePeriod;

  struct Line {
    u64 slope = 0;
    u64 offset = 0;  // mod 2^64
  };
  struct CommonTurn {
    LucasSequence sequence;
    std::array<Line, kTracePeriod> traces = {};
  };
  // (D/n) has the period 4·|D|.
  struct Symbols {
    explicit Symbols(LucasSequence of);
    [[nodiscard]] bool is_negative(u128 n) const { return negatives[period.of(n) / 2] != 0; }

    LucasSequence sequence;
    SmallModulus period;
    std::vector<std::uint8_t> negatives;
  };

  void add_common_turn(const Symbols& symbols);
  [[nodiscard]] u64 plain_trace(u64 turn, u64 m) const;
  [[nodiscard]] std::optional<LucasChoice> class_beyond_table(u128 n) const;

  LucasParameters parameters_;
  SmallModulus wheel_{kWheel};
  std::vector<Symbols> symbols_;    // of the turns that nearly all numbers stay within
  std::vector<CommonTurn> common_;  // neither is kept for fixed parameters
  // For each odd residue, a bit for each common turn with the symbol −1, and a set bit after them.
  std::vector<std::uint16_t> negatives_;
};

struct SievingPrime {
  u32 q = 0;
  u32 order = 0;  // 0 if q divides no pseudoprime
  bool square_allowed = false;
  bool is_reflected = false;  // the cofactor is −1 mod the order, not 1; only ever for odd numbers

  // The n = q·c of a parity with c ≡ ±1 (mod order), if there are any. Their period is even.
  [[nodiscard]] std::optional<ResidueClass> allowed_multiples(unsigned parity) const {
    if (order == 0 || (parity == 0 && order % 2 == 0)) return std::nullopt;
    const u64 period = order % 2 == 0 ? order : u64{2} * order;
    if (is_reflected) return ResidueClass{q * (period - 1), q * period};
    return ResidueClass{q * (parity == 1 ? 1 : (1 + order) % period), q * period};
  }
};

// The odd primes up to the limit, ascending.
std::vector<SievingPrime> sieving_primes(const Criterion& criterion, u32 limit);

// The orders that hold for all numbers, or the ranks that hold for one class of a Lucas test.
struct OrderTable {
  std::optional<CommonClass> lucas_class;
  std::vector<SievingPrime> primes;
};

// The ranks of the odd primes up to the limit.
OrderTable rank_table(LucasTest test, const CommonClass& lucas_class, u32 limit);

// The largest e such that 2^e may divide a pseudoprime.
int allowed_twos(const Criterion& criterion);

// A base to which every pseudoprime of the criterion is a Fermat pseudoprime.
u64 filter_base(const Criterion& criterion);

}  // namespace psphunt::sieve
