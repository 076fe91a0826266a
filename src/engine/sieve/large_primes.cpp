// Three ways through the multiples of large primes: by their orders, by steps of a power, and by chains.
#include "engine/sieve/large_primes.hpp"

#include <algorithm>
#include <numeric>
#include <primesieve.hpp>

#include "arith/montgomery.hpp"
#include "engine/sieve/segment_sieve.hpp"

namespace psphunt::sieve {
namespace {

// Gathers candidates into batches for the kernel.
class CandidateQueue {
 public:
  explicit CandidateQueue(SurvivorTester& tester, Range least_factor = {2, kMaxU128})
      : tester_(tester), least_factor_(least_factor) {}

  void add(u128 n) {
    waiting_.push_back(n);
    if (waiting_.size() == kLength) flush();
  }

  void flush() {
    tester_.confirm_all(tester_.passers(waiting_), least_factor_);
    waiting_.clear();
  }

 private:
  static constexpr std::size_t kLength = 4096;

  SurvivorTester& tester_;
  Range least_factor_;
  std::vector<u128> waiting_;
};

// Follows base^(c−1) mod q along the odd cofactors c of a batch of primes.
class CofactorStepper {
 public:
  CofactorStepper(u64 base, Range least_factor, Range window, SurvivorTester& tester)
      : base_(base), window_(window), tester_(tester), allowed_(tester, least_factor) {}

  // Requires q² <= window.to.
  void add(u64 q) {
    const u128 start = std::max(window_.from, u128{q} * q);
    const u64 gap = distance_to_residue(start, q, 2 * q);
    if (gap > window_.to - start) return;
    const u128 first = start + gap;
    firsts_.push_back(first);
    // c − 1 ≡ n − 1 (mod q − 1), as q ≡ 1.
    batch_.add(distance_to_residue(1, low_word(first % (q - 1)), q - 1), q);
    if (batch_.size == kPrimeBatch) run_batch();
  }

  void finish() {
    run_batch();
    allowed_.flush();
  }

 private:
  static constexpr std::size_t kPrimeBatch = 512;
  static constexpr std::size_t kLanes = 4;  // independent chains of multiplications

  void run_batch() {
    const std::span<const u64> residues = tester_.powers(base_, batch_);
    for (std::size_t i = 0; i < batch_.size; ++i) {
      if (residues[i] == 1) allowed_.add(firsts_[i]);
    }
    for (std::size_t first = 0; first < batch_.size; first += kLanes) step_lanes(first);
    firsts_.clear();
    batch_.size = 0;
  }

  // Neighbouring primes have about as many multiples, so they step together; the steps past the window are ignored.
  void step_lanes(std::size_t first) {
    const auto index = [&](std::size_t lane) { return std::min(first + lane, batch_.size - 1); };
    u128 room = 0;
    for (std::size_t lane = 0; lane < kLanes; ++lane) room = std::max(room, window_.to - firsts_[index(lane)]);
    const u64 least_stride = 2 * batch_.moduli[first];
    if (room < least_stride) return;

    std::array<Montgomery<u64>, kLanes> rings;
    std::array<u64, kLanes> factors{};
    std::array<u64, kLanes> powers{};
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      rings[lane] = Montgomery<u64>(batch_.moduli[index(lane)]);
      const u64 base = rings[lane].to_form(base_);
      factors[lane] = rings[lane].multiply(base, base);
      // A plain residue times a factor in Montgomery form is a plain residue.
      powers[lane] = batch_.residues[index(lane)];
    }
    const u64 steps = low_word(std::min<u128>(room / least_stride, kMaxU64 - 1));
    for (u64 step = 1; step <= steps && !tester_.stopped(); ++step) {
#pragma GCC unroll 4
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        powers[lane] = rings[lane].multiply(powers[lane], factors[lane]);
        if (powers[lane] == 1) [[unlikely]] {
          allow(index(lane), step);
        }
      }
    }
    tester_.record_work(std::accumulate(powers.begin(), powers.end(), u64{0}));
  }

  [[gnu::noinline]] void allow(std::size_t i, u64 step) {
    const u128 distance = u128{step} * 2 * batch_.moduli[i];
    if (distance <= window_.to - firsts_[i]) allowed_.add(firsts_[i] + distance);
  }

  u64 base_;
  Range window_;
  SurvivorTester& tester_;
  CandidateQueue allowed_;
  PowerBatch<u64> batch_;     // its moduli are the primes
  std::vector<u128> firsts_;  // each prime's least odd multiple in the window, from its square on
};

// Asks whether V(c) of (t, 1) is t mod q, for the rough cofactors c of each prime, with the t of the class of q·c.
class CofactorChains {
 public:
  CofactorChains(Range least_factor, Range window, SurvivorTester& tester)
      : window_(window), tester_(tester), allowed_(tester, least_factor) {}

  // Requires q² <= window.to.
  void add(u64 q) {
    static const RoughCofactors rough;
    const u128 first = std::max<u128>(q, quotient_of(window_.from - 1, q) + 1) | 1;
    const u128 last = quotient_of(window_.to, q);
    if (first > last) return;
    const u64 count = low_word(std::min<u128>((last - first) / 2 + 1, kMaxU64 / 4));
    const ClassFinder& classes = tester_.classes();
    // The rank divides q − 1 or q + 1. A few bits of the index are not worth the divisions.
    const bool is_long = first / 16 > q;
    const u64 split_index = is_long ? remainder_of(first, q - 1) : low_word(first);
    const u64 inert_index = is_long ? remainder_of(first, q + 1) : low_word(first);
    const auto start_at = [&](u64 turn) {
      return Start{classes.trace(turn, q), is_long && classes.has_negative_symbol(turn, q) ? inert_index : split_index};
    };
    const std::size_t common_turns = classes.common_turns();
    for (std::size_t turn = 0; turn < common_turns; ++turn) starts_[turn] = start_at(turn);

    const u128 first_multiple = q * first;
    const auto add_multiple = [&](u64 step) {
      const u128 n = first_multiple + u128{q} * (2 * step);
      const std::size_t turn = classes.common_turn_of(n);
      if (turn == common_turns) [[unlikely]] {
        const std::optional<LucasChoice> choice = classes.class_of(n);
        if (!choice) return;
        starts_[turn] = start_at(choice->turn);
      }
      highs_[batch_.size()] = high_word(n);
      lows_[batch_.size()] = low_word(n);
      batch_.add(starts_[turn].trace, starts_[turn].index + 2 * step, q);
      if (batch_.size() == ChainBatch::kCapacity) run_batch();
    };
    rough.for_each(first, count, add_multiple, [this] { return !tester_.stopped(); });
  }

  void finish() {
    run_batch();
    allowed_.flush();
  }

 private:
  // What the multiples of q in one class share.
  struct Start {
    u64 trace = 0;
    u64 index = 0;  // the first cofactor, mod the rank
  };

  void run_batch() {
    const std::span<const u64> terms = tester_.chains(batch_);
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (terms[i] == batch_.trace(i)) allowed_.add(from_words(highs_[i], lows_[i]));
    }
    batch_.clear();
  }

  Range window_;
  SurvivorTester& tester_;
  CandidateQueue allowed_;
  std::array<Start, ClassFinder::kMostCommonTurns + 1> starts_;  // the last in use is for any later turn
  ChainBatch batch_;
  // The multiples in the batch. GCC would copy a u128 through the stack, and stall.
  std::array<u64, ChainBatch::kCapacity> highs_{};
  std::array<u64, ChainBatch::kCapacity> lows_{};
};

// Whether an odd n is of the table's class, and an allowed multiple of those of the least primes that divide it.
bool suits_class(u128 n, const OrderTable& table, const SurvivorTester& tester) {
  constexpr std::size_t kTrialPrimes = 10;  // more would cost more than the chains that they save
  const std::optional<LucasChoice> choice = tester.classes().class_of(n);
  const LucasChoice& wanted = table.lucas_class->choice;
  if (!choice || choice->turn != wanted.turn || choice->epsilon != wanted.epsilon) return false;
  return std::ranges::all_of(std::span(table.primes).first(kTrialPrimes), [n](const SievingPrime& prime) {
    if (remainder_of(n, prime.q) != 0) return true;
    const auto allowed = prime.allowed_multiples(1);
    return allowed && remainder_of(n, allowed->period) == allowed->least;
  });
}

// Hands the primes of a range, up to the square root of the window's end, to a stepper or to the chains.
template <typename Cofactors>
void go_through_primes(Range primes, Range window, const SurvivorTester& tester, Cofactors cofactors) {
  const u64 last = low_word(std::min<u128>(primes.to, square_root(window.to)));
  if (primes.from > last) return;
  // Some versions of primesieve start after the given number, and others at it.
  primesieve::iterator source(low_word(primes.from) - 1, last);
  for (u64 q = source.next_prime(); q <= last && !tester.stopped(); q = source.next_prime()) {
    if (q >= primes.from) cofactors.add(q);
  }
  cofactors.finish();
}

}  // namespace

void test_allowed_multiples(const OrderTable& table, unsigned parity, Range window, SurvivorTester& tester) {
  CandidateQueue queue(tester);
  for (const SievingPrime& prime : std::span(table.primes).subspan(kPatternPrimes)) {
    const u128 start = std::max<u128>(window.from, prime.q + 1);
    if (start > window.to) break;
    const auto allowed = prime.allowed_multiples(parity);
    if (!allowed) continue;
    const u64 gap = distance_to_residue(start, allowed->least, allowed->period);
    if (gap > window.to - start) continue;
    for (u128 n = start + gap; !tester.stopped(); n += allowed->period) {
      if (!table.lucas_class || suits_class(n, table, tester)) queue.add(n);
      if (window.to - n < allowed->period) break;
    }
  }
  queue.flush();
}

void test_multiples_by_steps(u64 base, Range primes, Range window, SurvivorTester& tester) {
  go_through_primes(primes, window, tester, CofactorStepper(base, primes, window, tester));
}

void test_multiples_by_chains(Range primes, Range window, SurvivorTester& tester) {
  go_through_primes(primes, window, tester, CofactorChains(primes, window, tester));
}

}  // namespace psphunt::sieve
