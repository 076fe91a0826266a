#include "engine/construct/walker.hpp"

#include <algorithm>

#include "engine/construct/stop.hpp"

namespace psphunt::construct {
namespace {

// Shorter walks do not repay setting up the patterns.
constexpr u32 kShortestSieved = 24;
// Indices within a stretch fit 32 bits.
constexpr u32 kLongestStretch = u32{1} << 30;
constexpr u32 kBitsAtOnce = 16 * kStripeBits;
constexpr u32 kLargestWheelPrime = 17;

u32 stripes_for(u32 bits) { return (bits + kStripeBits - 1) / kStripeBits; }

ResiduePatterns::Kind kind_with_sign(bool negative) {
  static_assert(ResiduePatterns::squares == 0 && ResiduePatterns::nonsquares == 1);
  return static_cast<ResiduePatterns::Kind>(negative);
}

}  // namespace

Walker::Walker(const Characters& characters, const CostModel& costs, BitSieve sieve, CandidateTester& tester,
               const StopFlag& stop)
    : characters_(characters),
      costs_(costs),
      sieve_(sieve),
      tester_(tester),
      stop_(stop),
      phases_(characters.primes().size()),
      room_(kBitsAtOnce / kStripeBits) {
  std::size_t most_cursors = characters.primes().size() + sieving_patterns().size();
  for (const Characters::Product& product : characters.products()) most_cursors += product.primes.size();
  cursors_.resize(most_cursors);
  cursor_phases_.resize(most_cursors);
}

void Walker::walk(Goal goal, u128 k, const PrimeOrder& pivot, Progression terms) {
  goal_ = goal;
  k_ = k;
  step_twos_ = two_adic(terms.step);
  symbols_of_k_ = characters_.symbols(k);
  // λ(k)/2 is an odd multiple of λ(p)/2, or else a multiple of λ(p).
  odd_t_symbols_ = step_twos_ == two_adic(pivot.lambda) ? pivot.key : 0;

  if (goal == Goal::last_prime && terms.first <= kLargestSievingPrime) {
    // These may be sieving primes themselves.
    test_each(terms.up_to(kLargestSievingPrime));
    terms = terms.above(kLargestSievingPrime);
  }
  if (terms.count < kShortestSieved) return test_each(terms);
  for (u128 begin = 0; begin < terms.count; begin += kLongestStretch) {
    terms_ = terms.slice(begin, begin + std::min<u128>(terms.count - begin, kLongestStretch));
    sieve_stretch();
  }
}

Signs Walker::required_symbols(u128 candidate) const {
  return symbols_of_k_ ^ (((k_ * candidate - 1) >> step_twos_) % 2 == 1 ? odd_t_symbols_ : 0);
}

void Walker::test_each(const Progression& terms) {
  u128 candidate = terms.first;
  for (u64 i = 0; i < terms.count; ++i, candidate += terms.step) {
    if (characters_.empty() || characters_.symbols(candidate) == required_symbols(candidate)) {
      tester_.test(goal_, k_, candidate);
    }
  }
}

void Walker::sieve_stretch() {
  classes_ = step_twos_ == 0 ? 2 : 1;
  if (!characters_.empty()) classes_ = step_twos_ == 1 ? 4 : 2;
  find_phases();
  choose_wheel();
  add_sieving_primes();
  for (u32 residue = 0; residue < classes_ && residue < terms_.count; ++residue) {
    const u128 candidate = terms_.at(residue);
    if (goal_ == Goal::last_prime && candidate % 2 == 0) continue;
    const Signs wanted = required_symbols(candidate) ^ characters_.signs_mod_8(candidate) ^ constant_;
    if (!set_clauses(wanted)) continue;
    list_lanes(residue, wanted);
    for (const u32 lane : residues_) sieve_lane(lane);
  }
}

// The symbol of a term mod a prime is that of `first` if the prime divides the step, else the step's times that of
// origin + u.
void Walker::find_phases() {
  Signs constant = 0;
  Signs varying = 0;
  Phase* phase = phases_.data();
  for (const Characters::Prime& prime : characters_.primes()) {
    const ResiduePatterns& patterns = prime.patterns;
    const u32 step = patterns.modulus().of(terms_.step);
    const u32 first = patterns.modulus().of(terms_.first);
    constant ^= prime.users * Signs{patterns.has(ResiduePatterns::nonsquares, step != 0 ? step : first)};
    varying |= step != 0 ? prime.users : 0;
    *phase++ = {step != 0 ? &patterns : nullptr, prime.users, patterns.quotient(first, step), 0, prime.alone};
  }
  constant_ = constant;
  varying_ = varying;
}

// A wheel prime q leaves (q − 1)/2 lanes for one, each 1/q as long. It pays while they still fill their stripes.
void Walker::choose_wheel() {
  wheel_.clear();
  lanes_ = classes_;
  for (std::size_t i = 0; i < phases_.size(); ++i) {
    if (phases_[i].patterns == nullptr || !phases_[i].alone) continue;
    const u32 q = phases_[i].patterns->prime();
    const u32 length = static_cast<u32>(terms_.count) / lanes_ + 1;
    if (q > kLargestWheelPrime || (q - 1) / 2 * (stripes_for(length / q + 1) + 1) > stripes_for(length)) break;
    lanes_ *= q;
    wheel_.push_back(phases_[i]);
  }
  // In a lane, origin + u runs through lanes·(… + x): the symbol of `lanes` joins the constant ones.
  for (Phase& phase : phases_) {
    if (phase.patterns == nullptr) continue;
    const SmallModulus& modulus = phase.patterns->modulus();
    const u32 lanes = modulus.of_short(lanes_);
    constant_ ^= phase.users * Signs{phase.patterns->has(ResiduePatterns::nonsquares, lanes)};
    phase.byte_factor = lanes == 0 ? 0 : phase.patterns->inverse(modulus.of_short(8 * lanes));
  }
}

void Walker::add_sieving_primes() {
  sieving_.clear();
  if (goal_ != Goal::last_prime) return;
  const u32 limit = costs_.sieving_limit(k_, terms_, lanes_ / classes_);
  auto known = characters_.primes().begin();
  for (const ResiduePatterns& patterns : sieving_patterns()) {
    if (patterns.prime() > limit) break;
    while (known != characters_.primes().end() && known->patterns.prime() < patterns.prime()) ++known;
    if (known != characters_.primes().end() && known->patterns.prime() == patterns.prime() && known->alone) continue;
    const u32 step = patterns.modulus().of(terms_.step);
    if (step == 0) continue;
    sieving_.push_back({&patterns, 0, patterns.quotient(patterns.modulus().of(terms_.first), step),
                        patterns.inverse(patterns.modulus().of_short(8 * lanes_)), true});
  }
}

// `wanted` is what the varying factors of each symbol must multiply to. False if no term of the class can meet it.
bool Walker::set_clauses(Signs wanted) {
  if ((wanted & ~varying_) != 0) return false;
  cursor_count_ = 0;
  const auto add_cursor = [this](const Phase& phase, ResiduePatterns::Kind kind) {
    cursors_[cursor_count_] = phase.patterns->cursor(kind);
    cursor_phases_[cursor_count_++] = &phase;
  };
  for (const Phase& phase : phases_) {
    if (!phase.alone) continue;
    const Signs negative = wanted & phase.users;
    // Neither none nor all of its bases; a product, as two branches would be mispredicted.
    if (u64{negative} * (negative ^ phase.users) != 0) return false;
    if (phase.byte_factor != 0) add_cursor(phase, kind_with_sign(negative != 0));
  }
  for (const Phase& phase : sieving_) add_cursor(phase, ResiduePatterns::units);
  single_clauses_ = cursor_count_;

  // The exclusive or of the non-squares marks a product of −1; with the squares for one of them, it marks +1.
  for (const Characters::Product& product : characters_.products()) {
    const std::size_t start = cursor_count_;
    const bool negative = (wanted & product.sign) != 0;
    for (const std::size_t i : product.primes) {
      if (phases_[i].patterns == nullptr) continue;
      if (cursor_count_ > start) cursors_[cursor_count_ - 1].ends_clause = false;
      add_cursor(phases_[i], kind_with_sign(negative || cursor_count_ > start));
    }
  }
  return true;
}

void Walker::list_lanes(u32 residue, Signs wanted) {
  residues_.assign(1, residue);
  u32 period = classes_;
  for (const Phase& phase : wheel_) {
    const ResiduePatterns& patterns = *phase.patterns;
    const auto kind = kind_with_sign((wanted & phase.users) != 0);
    spare_residues_.resize(residues_.size() * patterns.prime());
    std::size_t kept = 0;
    for (const u32 shorter : residues_) {
      for (u32 lane = shorter; lane < period * patterns.prime(); lane += period) {
        spare_residues_[kept] = lane;
        kept += patterns.has(kind, patterns.modulus().of_short(phase.origin + lane)) ? 1 : 0;
      }
    }
    spare_residues_.resize(kept);
    residues_.swap(spare_residues_);
    period *= patterns.prime();
  }
}

void Walker::sieve_lane(u32 residue) {
  const auto count = static_cast<u32>(terms_.count);
  if (residue >= count) return;
  for (std::size_t i = 0; i < cursor_count_; ++i) {
    const Phase& phase = *cursor_phases_[i];
    cursors_[i].offset = phase.patterns->modulus().of(u64{phase.origin + residue} * phase.byte_factor);
  }
  const Clauses clauses = {std::span(cursors_).first(single_clauses_),
                           std::span(cursors_).subspan(single_clauses_, cursor_count_ - single_clauses_)};
  const Progression lane = {terms_.at(residue), terms_.step * lanes_, (count - 1 - residue) / lanes_ + 1};
  for (u32 begin = 0; begin < lane.count; begin += kBitsAtOnce) {
    throw_if_stopped(stop_);
    const u32 bits = std::min(static_cast<u32>(lane.count) - begin, kBitsAtOnce);
    tester_.test(goal_, k_, lane.slice(begin, begin + bits), sieve_(clauses, bits, room_));
  }
}

}  // namespace psphunt::construct
