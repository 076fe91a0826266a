// F7 (docs/method.md): Pollard's p − 1 method, or Williams's p + 1, with bounds that make it certain. It finds every
// prime r of a value for which the group mod r has s·j elements, with a known s and j ≤ J.
//
// It takes some 10 ns·√J for each bit of the value, most of that in GMP-ECM's stage 2.
#include <ecm.h>

#include <array>
#include <cmath>
#include <memory>
#include <numeric>
#include <primesieve.hpp>

#include "arith/big.hpp"
#include "engine/construct/listing/primes_by_order.hpp"
#include "model/stop.hpp"
#include "primality/factor.hpp"

namespace psphunt::construct {
namespace {

// Stage 2 would like so many bytes for each bit of the value and each unit of √J.
constexpr double kStageTwoBytes = 0.3;
// Stage 2 ends at its first factor, and must then be repeated. A pass that is this much shorter costs a tenth, and
// leaves the longer one a factor in only one value of five.
constexpr u64 kPassRatio = 100;
// Stage 1 alone serves a J up to this, which spares stage 2 the edge cases of a tiny range.
constexpr u64 kLeastStageOneBound = 1000;

// V(index) of the sequence (trace, 1), which is the trace of δ^index.
mpz_class trace_of_power(const mpz_class& trace, const mpz_class& index, const mpz_class& modulus) {
  std::array<mpz_class, 2> terms = {2, trace};
  mpz_class product;  // a temporary would be allocated at each step
  for (auto bit = bit_length(index); bit-- > 0;) {
    const auto is_set = static_cast<std::size_t>(mpz_tstbit(index.get_mpz_t(), bit));
    product = terms[0] * terms[1];
    terms[1 - is_set] = (product -= trace) % modulus;
    product = terms[is_set] * terms[is_set];
    terms[is_set] = (product -= 2) % modulus;
  }
  return (terms[0] + modulus) % modulus;
}

// One call of GMP-ECM. Its stage 1 counts as done.
struct StageTwo {
  void run() {
    ecm_params settings;
    ecm_init(settings);
    settings->method = method;
    settings->maxmem = most_bytes;
    settings->B1done = static_cast<double>(first);
    mpz_set(settings->x, element.get_mpz_t());
    mpz_set_ui(settings->B2min, first);
    mpz_set_ui(settings->B2, last);
    const int outcome = ecm_factor(factor.get_mpz_t(), value.get_mpz_t(), settings->B1done, settings);
    ecm_clear(settings);
    if (ECM_ERROR_P(outcome)) throw std::runtime_error("stage 2 of GMP-ECM failed, perhaps for lack of memory");
    if (outcome == ECM_NO_FACTOR_FOUND) factor = 1;
  }

  int method;
  mpz_class value;
  mpz_class element;
  u64 first;  // it tries every prime from here
  u64 last;   // to here
  double most_bytes;
  mpz_class factor = 1;
};

// Holds what is left of the value, and an element of the group mod that. For a sequence, the element δ is held as its
// trace δ + 1/δ.
class Pollard {
 public:
  Pollard(mpz_class value, const PollardGroup& group, const PollardBounds& bounds, const StopFlag& stop)
      : rest_(std::move(value)), group_(group), bounds_(bounds), stop_(stop) {}

  std::vector<mpz_class> run() {
    const u64 smooth_bound = std::max(square_root(bounds_.last_index), kLeastStageOneBound);
    take_shared(2);
    choose_element();
    run_stage_one(smooth_bound);
    u64 cleared = smooth_bound;
    for (const u64 shortening : {kPassRatio * kPassRatio, kPassRatio, u64{1}}) {
      for (const u64 end = bounds_.last_index / shortening; cleared < end && rest_ != 1;) {
        const u64 last = cleared + pass_length(end - cleared);
        if (!run_stage_two(cleared, last)) cleared = last;
      }
    }
    return std::move(primes_);
  }

 private:
  // Takes the primes of n out of the rest, with all their powers. None is dropped unproved: a piece may be composite
  // and pass for a prime to the base, and hide a small prime beside a large one.
  void take_shared(const mpz_class& n) {
    for (mpz_class piece = n; (piece = gcd(piece, rest_)) != 1;) take(piece);
    if (bits_in(rest_) <= bounds_.factored_bits) take(mpz_class(rest_));
  }
  void take(const mpz_class& piece) {
    std::ranges::move(all_prime_factors(piece, [this] { throw_if_stopped(stop_); }), std::back_inserter(primes_));
    rest_ /= piece;
  }

  // The element has a prime that neither the base nor γ has. Else its powers might meet 1 mod the whole value at once.
  void choose_element() {
    if (!group_.sequence) {
      u64 start = 3;
      while (std::gcd(start, group_.base) != 1) ++start;
      element_ = start;
      return take_shared(element_);
    }
    // δ = (u + √D)/(u − √D) has the norm 1, as γ has.
    const mpz_class discriminant = group_.sequence->discriminant();
    const mpz_class known_primes = 2 * discriminant * group_.sequence->q;
    const auto has_new_prime = [&](const mpz_class& n) { return n != 0 && power_mod(known_primes, 64, abs(n)) != 0; };
    mpz_class u = 1;
    while (!has_new_prime(u * u - discriminant)) ++u;
    mpz_class divisor = u * u - discriminant;
    take_shared(divisor * u * discriminant);
    mpz_invert(divisor.get_mpz_t(), divisor.get_mpz_t(), rest_.get_mpz_t());
    element_ = 2 * (u * u + discriminant) * divisor;
  }

  // The exponent comes in short pieces. Then a stop is seen soon, and the primes mostly come out one at a time.
  void run_stage_one(u64 smooth_bound) {
    constexpr double kPieceBits = 2048;
    mpz_class exponent = bounds_.step;
    primesieve::iterator source(0, smooth_bound);
    for (u64 q = source.next_prime(); q <= smooth_bound && rest_ != 1; q = source.next_prime()) {
      u64 power = q;
      while (power <= bounds_.last_index / q) power *= q;
      exponent *= power;
      if (bits_in(exponent) >= kPieceBits) raise(std::exchange(exponent, 1));
    }
    raise(exponent);
  }

  void raise(const mpz_class& exponent) {
    throw_if_stopped(stop_);
    element_ = group_.sequence ? trace_of_power(element_, exponent, rest_) : power_mod(element_, exponent, rest_);
    take_shared(element_ - (group_.sequence ? 2 : 1));
  }

  // Cuts a range evenly into passes that about fit in memory. GMP-ECM would cut a longer pass itself, but version 7.0.5
  // may then choose parameters for which it overruns a buffer, or find none.
  [[nodiscard]] u64 pass_length(u64 range) const {
    const double root = bounds_.most_bytes / kStageTwoBytes / bits_in(rest_);
    return range / static_cast<u64>(1 + static_cast<double>(range) / root / root);
  }

  // Gives whether it found a factor.
  bool run_stage_two(u64 first, u64 last) {
    const auto pass = std::make_shared<StageTwo>(
        StageTwo{group_.sequence ? ECM_PP1 : ECM_PM1, rest_, element_ % rest_, first, last, bounds_.most_bytes});
    if (!run_on_side_thread([pass] { pass->run(); }, stop_)) throw Stopped();
    if (pass->factor == 1) return false;
    if (gcd(pass->factor, rest_) == 1) throw std::runtime_error("GMP-ECM gave a factor that is none");
    take_shared(pass->factor);
    return true;
  }

  mpz_class rest_;
  mpz_class element_;
  const PollardGroup& group_;
  const PollardBounds& bounds_;
  const StopFlag& stop_;
  std::vector<mpz_class> primes_;
};

}  // namespace

std::vector<mpz_class> primes_by_pollard(mpz_class value, const PollardGroup& group, const PollardBounds& bounds,
                                         const StopFlag& stop) {
  return Pollard(std::move(value), group, bounds, stop).run();
}

// A product of long numbers costs more than their length. Short of memory, stage 2 grows like J.
double pollard_cost(const PollardGroup& group, double bits, double last_index) {
  constexpr double kSetUpCost = 2e6;
  constexpr double kBitCost = 6.5;
  constexpr double kBitsThatDoubleIt = 3000;
  constexpr double kSequenceFactor = 1.7;
  const double size = bits * std::sqrt(last_index);
  const double crowding = std::max(kStageTwoBytes * size / kMostStageTwoBytes / 2, 1.0);
  return kSetUpCost +
         size * kBitCost * (1 + bits / kBitsThatDoubleIt) * crowding * (group.sequence ? kSequenceFactor : 1);
}

double pollard_bytes(double bits, double last_index) {
  return 1.5 * std::min(kStageTwoBytes * bits * std::sqrt(last_index), kMostStageTwoBytes);
}

}  // namespace psphunt::construct
