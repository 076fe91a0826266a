// A walk from the top down: its outer wheel, its stretches, their classes, and the lanes of the inner wheel.
#include "engine/construct/walk/walker.hpp"

#include <algorithm>
#include <cassert>

#include "model/stop.hpp"

namespace psphunt::construct {
namespace {

u32 period_of(const Characters& characters, u32 classes, u32 chosen) {
  assert(std::has_single_bit(classes) && chosen >> Wheel::kMostPrimes == 0);
  for (; chosen != 0; chosen &= chosen - 1) classes *= characters.primes()[std::countr_zero(chosen)].patterns.prime();
  return classes;
}

// 1 mod the factor, and 0 mod the rest of the period.
u32 unit_for(u32 factor, u32 period) {
  const u32 rest = period / factor;
  return rest * static_cast<u32>(solve_congruence(rest % factor, 1 % factor, factor)->least);
}

// Shorter walks do not repay setting up the patterns.
constexpr u32 kShortestSieved = 24;
// Indices within a stretch fit 32 bits.
constexpr u32 kLongestStretch = u32{1} << 30;
// Short lanes are listed several stripes at a time, up to about this many in all.
constexpr std::size_t kStripesAtOnce = 1024;
// A spoke of the outer wheel must repay setting up its sieving primes. If it is made for a character, it must also be
// long enough for the whole inner wheel.
constexpr std::array<u32, 5> kOuterSievingPrimes = {3, 5, 7, 11, 13};
constexpr u128 kShortestSievedSpoke = 1 << 16;
constexpr u128 kShortestSpoke = kLongestStretch / 4;
constexpr u64 kDividesStep = kMaxU64;

u32 stripes_for(u32 bits) { return (bits + kStripeBits - 1) / kStripeBits; }

ResiduePatterns::Kind kind_with_sign(bool negative) {
  static_assert(ResiduePatterns::squares == 0 && ResiduePatterns::nonsquares == 1);
  return static_cast<ResiduePatterns::Kind>(negative);
}

}  // namespace

Wheel::Wheel(const Characters& characters, u32 classes, u32 chosen)
    : period_(period_of(characters, classes, chosen)), class_unit_(unit_for(classes, period_)) {
  for (std::size_t i = 0; i < characters.primes().size(); ++i) {
    const auto& [patterns, users, alone, pair] = characters.primes()[i];
    const u32 q = patterns.prime();
    slopes_.push_back(period_ % q == 0 ? 0 : patterns.slope_for(period_));
    symbols_.push_back(period_ % q != 0 && patterns.has(ResiduePatterns::nonsquares, period_ % q) ? users : 0);
    if (period_ % q != 0) continue;
    Spoke& spoke = spokes_.emplace_back(Spoke{i, users, unit_for(q, period_), {}});
    for (const auto kind : {ResiduePatterns::squares, ResiduePatterns::nonsquares}) {
      for (u32 x = 0; x < q; ++x) {
        if (patterns.has(kind, x)) spoke.multiples[kind].push_back(x * spoke.unit % period_);
      }
    }
  }
}

// By the Chinese remainder theorem, a lane is a sum of one multiple of each unit.
void Wheel::list_lanes(u32 residue, std::span<const u64> origins, Signs negative, std::vector<u32>& lanes) const {
  const u32 period = period_;
  // The difference wraps round unless it is wanted.
  const auto reduced = [period](u32 n) { return std::min(n, n - period); };
  u64 start = u64{residue} * class_unit_;
  std::size_t count = 1;
  for (const Spoke& spoke : spokes_) {
    start += origins[spoke.index] * (period - spoke.unit);
    count *= spoke.multiples[0].size();
  }
  lanes.resize(count);
  u32* const listed = lanes.data();
  listed[0] = static_cast<u32>(start % period);
  count = 1;
  for (const Spoke& spoke : spokes_) {
    const std::vector<u32>& multiples = spoke.multiples[(negative & spoke.users) != 0 ? 1 : 0];
    // Downwards, so that the lanes so far are overwritten last.
    for (std::size_t m = multiples.size(); m-- > 0;) {
      const u32 multiple = multiples[m];
      for (std::size_t i = 0; i < count; ++i) listed[m * count + i] = reduced(listed[i] + multiple);
    }
    count *= multiples.size();
  }
}

Walker::Walker(const Facts& facts, const Characters& characters, const CostModel& costs, const PowerKernel& kernel,
               CandidateTester& tester, const StopFlag& stop)
    : facts_(facts),
      characters_(characters),
      costs_(costs),
      sieve_(bit_sieve_for(kernel)),
      lists_(list_routines_for(kernel)),
      tester_(tester),
      stop_(stop),
      wheels_(std::size_t{3} << Wheel::kMostPrimes),  // for 1, 2 or 4 classes, and each set of primes
      origins_(characters.primes().size()) {}

void Walker::enter(const LucasClass& lucas_class) {
  const std::size_t shift = characters_.bases().size();
  class_signs_.assign(1, lucas_class.negative << shift);
  if (lucas_class.flipped != 0) class_signs_.push_back((lucas_class.negative ^ lucas_class.flipped) << shift);
}

void Walker::walk(Goal goal, u128 k, const PrimeOrder& pivot, Progression terms) {
  assert(k % pivot.prime == 0 && (terms.count <= 1 || terms.step % pivot.lambda == 0));
  goal_ = goal;
  k_ = k;
  pivot_twos_ = two_adic(pivot.lambda);
  symbols_of_k_ = characters_.symbols(k);
  odd_t_symbols_ = pivot.key;

  if (goal == Goal::last_prime && terms.first <= kLargestSievingPrime) {
    // These terms may be sieving primes themselves.
    test_each(terms.up_to(kLargestSievingPrime));
    terms = terms.above(kLargestSievingPrime);
  }
  if (terms.count < kShortestSieved) return test_each(terms);
  walk_on_outer_wheel(terms);
}

// No multiple of the prime is wanted, unless its zeros pass. Where it has a character, set_clauses() turns away half of
// the other residues.
void Walker::walk_on_outer_wheel(const Progression& terms) {
  if (const u32 q = outer_prime(terms); q != 0) {
    for (u32 index = 0; index < q; ++index) {
      if (terms.at(index) % q != 0 || (goal_ == Goal::cofactor && characters_.lenient() != 0))
        walk_on_outer_wheel(terms.among({index, q}));
    }
    return;
  }
  for (u128 begin = 0; begin < terms.count; begin += kLongestStretch) {
    terms_ = terms.slice(begin, begin + std::min<u128>(terms.count - begin, kLongestStretch));
    sieve_stretch();
  }
}

u32 Walker::outer_prime(const Progression& terms) const {
  if (terms.count < 3 * kShortestSievedSpoke || (goal_ == Goal::last_prime && !costs_.splits_walks())) return 0;
  const auto& primes = characters_.primes();
  for (const u32 q : kOuterSievingPrimes) {
    const auto is_on_inner_wheel = [q](const auto& prime) { return prime.alone && prime.patterns.prime() == q; };
    if (goal_ == Goal::last_prime && terms.count / q >= kShortestSievedSpoke && terms.step % q != 0 &&
        std::ranges::none_of(primes, is_on_inner_wheel)) {
      return q;
    }
  }
  for (const Characters::Prime& prime : primes) {
    const u32 q = prime.patterns.prime();
    if (prime.alone && q > Wheel::kLargestPrime && terms.count / q >= kShortestSpoke && terms.step % q != 0) return q;
  }
  return 0;
}

Signs Walker::required_symbols(u128 candidate) const {
  return symbols_of_k_ ^ (((k_ * candidate - 1) >> pivot_twos_) % 2 == 1 ? odd_t_symbols_ : 0);
}

// A lenient symbol may be 0, which the tables do not show.
bool Walker::has_allowed_symbols(u128 candidate) const {
  const Signs found = characters_.symbols(candidate) ^ required_symbols(candidate);
  const Signs strict = ~characters_.lenient();
  return ((found ^ class_signs_.front()) & strict) == 0 || ((found ^ class_signs_.back()) & strict) == 0;
}

void Walker::test_each(const Progression& terms) {
  u128 candidate = terms.first;
  for (u64 i = 0; i < terms.count; ++i, candidate += terms.step) {
    if (characters_.empty() || has_allowed_symbols(candidate)) tester_.test(goal_, k_, candidate);
  }
}

void Walker::sieve_stretch() {
  const int step_twos = two_adic(terms_.step);
  classes_ = step_twos == 0 ? 2 : 1;
  // F4 makes 2 a square mod a last prime r with v(r − 1) > v(k − 1). Where F3 applies, it says as much.
  const bool skips_5_mod_8 =
      goal_ == Goal::last_prime && characters_.bases().empty() && facts_.has_base_2() && k_ % 4 == 3;
  if (characters_.needs_residues_mod_8() || skips_5_mod_8) classes_ = step_twos == 1 ? 4 : 2;
  find_origins();
  choose_wheel();
  add_sieving_primes();
  for (u32 residue = 0; residue < classes_ && residue < terms_.count; ++residue) {
    const u128 candidate = terms_.at(residue);
    if (goal_ == Goal::last_prime && candidate % 2 == 0) continue;
    if (skips_5_mod_8 && candidate % 8 == 5) continue;
    for (const Signs class_signs : class_signs_) {
      const Signs wanted =
          (required_symbols(candidate) ^ class_signs ^ characters_.signs_mod_8(candidate) ^ constant_) & ~void_;
      if (!set_clauses(wanted)) continue;
      wheel_->list_lanes(residue, origins_, wanted, lanes_);
      sieve_lanes();
    }
  }
}

// The symbol of a term mod a prime is that of `first` if the prime divides the step, else the step's times that of
// origin + u.
void Walker::find_origins() {
  Signs constant = 0;
  Signs varying = 0;
  void_ = 0;
  u64* origin = origins_.data();
  for (const Characters::Prime& prime : characters_.primes()) {
    const ResiduePatterns& patterns = prime.patterns;
    const u32 step = patterns.modulus().of(terms_.step);
    const u32 first = patterns.modulus().of(terms_.first);
    if ((prime.users & characters_.lenient()) != 0 && (patterns.modulus().of(k_) == 0 || (step | first) == 0)) {
      void_ |= prime.users;
      *origin++ = kDividesStep;
      continue;
    }
    constant ^= prime.users * Signs{patterns.has(ResiduePatterns::nonsquares, step != 0 ? step : first)};
    varying |= step != 0 ? prime.users : 0;
    *origin++ = step != 0 ? u64{first} * patterns.inverse(step) : kDividesStep;
  }
  constant_ = constant;
  varying_ = varying;
}

// A wheel prime q leaves (q − 1)/2 lanes for one, each 1/q as long. It pays while that makes fewer stripes.
void Walker::choose_wheel() {
  const auto& primes = characters_.primes();
  u32 chosen = 0;
  u32 length = static_cast<u32>(terms_.count) / classes_ + 1;
  for (std::size_t i = 0; i < primes.size(); ++i) {
    if (origins_[i] == kDividesStep || !primes[i].alone) continue;
    const u32 q = primes[i].patterns.prime();
    if (q > Wheel::kLargestPrime || (q - 1) / 2 * stripes_for(length / q + 1) >= stripes_for(length)) break;
    length = length / q + 1;
    chosen |= 1U << i;
  }
  std::optional<Wheel>& wheel = wheels_[classes_ / 2 << Wheel::kMostPrimes | chosen];
  if (!wheel) wheel.emplace(characters_, classes_, chosen);
  wheel_ = &*wheel;
  // In a lane, origin + u runs through period·(… + x): the symbol of the period joins the constant ones.
  for (std::size_t i = 0; i < primes.size(); ++i) constant_ ^= origins_[i] == kDividesStep ? 0 : wheel_->symbols(i);
}

void Walker::add_sieving_primes() {
  sieving_patterns_.clear();
  sieving_multiples_.clear();
  if (goal_ != Goal::last_prime) return;
  const auto [limit, by_patterns] = costs_.sieving(k_, terms_, wheel_->period() / classes_);
  auto known = characters_.primes().begin();
  for (const ResiduePatterns& patterns : sieving_patterns()) {
    if (patterns.prime() > limit) break;
    while (known != characters_.primes().end() && known->patterns.prime() < patterns.prime()) ++known;
    if (known != characters_.primes().end() && known->patterns.prime() == patterns.prime() && known->alone) continue;
    const u32 step = patterns.modulus().of(terms_.step);
    if (step == 0) continue;
    const u32 origin = patterns.modulus().of(terms_.first) * patterns.inverse(step);
    if (by_patterns) {
      sieving_patterns_.push_back(
          patterns.pattern(ResiduePatterns::units, origin, patterns.slope_for(wheel_->period())));
    } else {
      sieving_multiples_.push_back(patterns.multiples().shifted(origin));
    }
  }
}

// `wanted` is what the varying factors of each symbol must multiply to. False if no term of the class can meet it.
bool Walker::set_clauses(Signs wanted) {
  if ((wanted & ~varying_) != 0) return false;
  const auto& primes = characters_.primes();
  const auto pattern_of = [&](std::size_t i, ResiduePatterns::Kind kind) {
    return primes[i].patterns.pattern(kind, origins_[i], wheel_->slope(i));
  };
  const auto kind_of = [&](std::size_t i) { return kind_with_sign((wanted & primes[i].users) != 0); };
  const auto needs_pattern = [&](std::size_t i) { return origins_[i] != kDividesStep && wheel_->slope(i) != 0; };
  single_ = sieving_patterns_;
  for (std::size_t i = 0; i < primes.size(); ++i) {
    if (!primes[i].alone) continue;
    const Signs negative = wanted & primes[i].users;
    // All bases of the prime have one symbol, so no term suits a mix of signs. One product makes one branch of two.
    const Signs positive = negative ^ primes[i].users;
    if (u64{negative} * positive != 0) return false;
    if (!needs_pattern(i)) continue;
    const Pattern pattern = pattern_of(i, kind_of(i));
    if (primes[i].with_previous && needs_pattern(i - 1)) {
      single_.back() = primes[i].with_previous->both(single_.back(), kind_of(i - 1), pattern, kind_of(i));
    } else {
      single_.push_back(pattern);
    }
  }

  // The exclusive or of the non-squares marks a product of −1; with the squares for one of them, it marks +1.
  parity_.clear();
  for (const Characters::Product& product : characters_.products()) {
    const std::size_t start = parity_.size();
    const bool negative = (wanted & product.sign) != 0;
    for (const std::size_t i : product.primes) {
      if (origins_[i] == kDividesStep) continue;
      if (parity_.size() > start) parity_.back().ends_clause = false;
      parity_.push_back(pattern_of(i, kind_with_sign(negative || parity_.size() > start)));
    }
  }
  return true;
}

// A row is one stripe of each lane. A stripe's key is the index of its first term.
void Walker::sieve_lanes() {
  const auto count = static_cast<u32>(terms_.count);
  const u32 period = wheel_->period();
  for (u32 row = 0; row < count;) {
    throw_if_stopped(stop_);
    std::size_t size = 0;
    for (; row < count && size < kStripesAtOnce; row += period * kStripeBits) {
      if (stripes_.size() < size + lanes_.size()) stripes_.resize(size + lanes_.size());
      const u32 whole_turns = (count - row) / period;
      const u32 rest = (count - row) % period;
      for (const u32 lane : lanes_)
        stripes_[size++] = {row + lane, std::min(whole_turns + (lane < rest ? 1 : 0), kStripeBits)};
    }
    for (std::span<const Stripe> left(stripes_.data(), size); !left.empty();) {
      std::span<u32> survivors = sieve_({single_, parity_}, left, {1, period}, room_);
      if (!sieving_multiples_.empty())
        survivors = survivors.first(lists_.drop_multiples(survivors, sieving_multiples_));
      tester_.test(goal_, k_, terms_, survivors);
    }
  }
}

}  // namespace psphunt::construct
