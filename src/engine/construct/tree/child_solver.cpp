// child_terms() for many primes at once. Most children have no candidates, and finding that out takes two runs of
// Euclid's algorithm, which vectors of doubles do several times faster.
#include <algorithm>
#include <cmath>

#include "arith/power_kernel.hpp"
#include "arith/vector_targets.hpp"
#include "engine/construct/tree/node.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/construct/tree/child_solver.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h
#include <hwy/highway.h>

#include "arith/vector_modular.hpp"
#include "arith/vector_packing.hpp"

HWY_BEFORE_NAMESPACE();
namespace psphunt::construct::HWY_NAMESPACE {

u64 solve_one_by_one(const Node& parent, ChildBatch& batch) {
  u64 alive = 0;
  for (std::size_t i = 0; i < batch.size; ++i) {
    if (const auto terms = child_terms(parent, batch[i])) {
      batch.terms[i] = *terms;
      alive |= u64{1} << i;
    }
  }
  return alive;
}

#if PSPHUNT_EXACT_PRODUCTS

using namespace psphunt::HWY_NAMESPACE;

// Euclid's algorithm in vectors, on (m, 0) and (a, 1) with |a| <= m. Any whole quotients keep both congruences, and the
// determinant of the pair at ±m.
//
// Range. Let m be below 2^39 in doubles, or 2^22 in floats. A quotient s/t, once rounded, leaves a remainder within
// |t|/2 + |s|·2^−24 < |t|/2 + 1/4 even in floats, so it is a nearest integer. Then the remainders halve, no x exceeds
// 2m, and the fused multiply-adds are exact.
using Floats = hn::Repartition<float, Doubles>;

constexpr u64 kFloatEuclidLimit = u64{1} << 22;

// a·x ≡ r (mod m).
template <typename Tag>
struct Remainder {
  hn::Vec<Tag> r;
  hn::Vec<Tag> x;
};

template <typename Tag>
struct Euclid {
  Remainder<Tag> first;
  Remainder<Tag> second;
};

HWY_INLINE Euclid<Doubles> start_euclid(Vector a, Vector m) {
  return {{m, hn::Zero(Doubles())}, {a, hn::Set(Doubles(), 1.0)}};
}

template <typename Tag>
HWY_INLINE void reduce_by(Remainder<Tag>& larger, const Remainder<Tag>& smaller) {
  const auto quotient = hn::IfThenZeroElse(hn::Eq(smaller.r, hn::Zero(Tag())), hn::Round(hn::Div(larger.r, smaller.r)));
  larger = {hn::NegMulAdd(quotient, smaller.r, larger.r), hn::NegMulAdd(quotient, smaller.x, larger.x)};
}

template <typename Tag, std::size_t kRuns>
HWY_INLINE void run_to_the_end(std::array<Euclid<Tag>, kRuns>& runs) {
  const auto zero = hn::Zero(Tag());
  for (bool done = false; !done;) {
    auto unfinished = zero;
#pragma GCC unroll 8
    for (Euclid<Tag>& run : runs) reduce_by(run.first, run.second);
#pragma GCC unroll 8
    for (Euclid<Tag>& run : runs) {
      reduce_by(run.second, run.first);
      unfinished = hn::Or(unfinished, hn::Mul(run.first.r, run.second.r));
    }
    done = hn::AllTrue(Tag(), hn::Eq(unfinished, zero));
  }
#pragma GCC unroll 8
  for (Euclid<Tag>& run : runs) {
    const auto swapped = hn::Eq(run.first.r, zero);
    run = {{hn::Add(run.first.r, run.second.r), hn::IfThenElse(swapped, run.second.x, run.first.x)},
           {zero, hn::IfThenElse(swapped, run.first.x, run.second.x)}};
  }
}

HWY_INLINE hn::Vec<Floats> to_floats(Vector lower, Vector upper) {
  const hn::Half<Floats> half;
  return hn::Combine(Floats(), hn::DemoteTo(half, upper), hn::DemoteTo(half, lower));
}

HWY_INLINE void from_floats(hn::Vec<Floats> both, Vector& lower, Vector& upper) {
  const hn::Half<Floats> half;
  lower = hn::PromoteTo(Doubles(), hn::LowerHalf(half, both));
  upper = hn::PromoteTo(Doubles(), hn::UpperHalf(half, both));
}

// Leaves ±gcd in `first`, and in `second` an x of ±m/gcd. No m exceeds `largest_modulus`.
template <std::size_t kRuns>
HWY_INLINE void finish_euclids(std::array<Euclid<Doubles>, kRuns>& runs, u64 largest_modulus) {
  static_assert(kRuns % 2 == 0);
  if (largest_modulus >= kFloatEuclidLimit) return run_to_the_end(runs);
  std::array<Euclid<Floats>, kRuns / 2> pairs;
#pragma GCC unroll 4
  for (std::size_t c = 0; c < kRuns; c += 2) {
    pairs[c / 2] = {{to_floats(runs[c].first.r, runs[c + 1].first.r), hn::Zero(Floats())},
                    {to_floats(runs[c].second.r, runs[c + 1].second.r), hn::Set(Floats(), 1.0F)}};
  }
  run_to_the_end(pairs);
#pragma GCC unroll 4
  for (std::size_t c = 0; c < kRuns; c += 2) {
    from_floats(pairs[c / 2].first.r, runs[c].first.r, runs[c + 1].first.r);
    from_floats(pairs[c / 2].first.x, runs[c].first.x, runs[c + 1].first.x);
    from_floats(pairs[c / 2].second.x, runs[c].second.x, runs[c + 1].second.x);
  }
}

struct Ring {
  HWY_INLINE Ring() = default;
  HWY_INLINE explicit Ring(Vector m) : modulus(m), reciprocal(hn::Div(hn::Set(Doubles(), 1.0), m)) {}
  [[nodiscard]] HWY_INLINE Vector times(Vector x, Vector y) const { return multiply(x, y, modulus, reciprocal); }
  [[nodiscard]] HWY_INLINE Vector of(Vector x) const { return reduce(x, modulus, reciprocal); }

  Vector modulus;
  Vector reciprocal;
};

// The steps of child_terms(). All moduli are below 2^39, and every product is of a residue and a number below 2^41, or
// of 1 and a number up to 10^15: within the range of multiply().
template <std::size_t kEuclids>
HWY_NOINLINE u64 solve_group(const Node& parent, ChildBatch& batch, std::size_t start) {
  const auto broadcast = [](u128 n) HWY_ATTR { return hn::Set(Doubles(), static_cast<double>(low_word(n))); };
  const Vector k = broadcast(parent.k);
  const Vector first = broadcast(parent.candidates.first);
  const Vector step = broadcast(parent.candidates.step);
  const Vector one = broadcast(1);

  std::array<Ring, kEuclids> mod_q;
  std::array<Euclid<Doubles>, kEuclids> runs;
  const u64 largest_modulus = batch.primes[std::min(start + kEuclids * kLanes, batch.size) - 1];
  for (std::size_t c = 0; c < kEuclids; ++c) {
    mod_q[c] = Ring(to_doubles(hn::LoadU(Words(), &batch.primes[start + c * kLanes])));
    runs[c] = start_euclid(mod_q[c].of(step), mod_q[c].modulus);
  }
  finish_euclids(runs, largest_modulus);

  struct Midway {
    Vector multiple;   // the index of the first multiple of q; infinite if q divides the step
    Vector shortfall;  // 1 − n there, mod λ(q)
  };
  std::array<Midway, kEuclids> midway;
  for (std::size_t c = 0; c < kEuclids; ++c) {
    const auto unit = runs[c].first;
    const auto coprime = hn::Eq(hn::Abs(unit.r), one);
    const Vector minus_inverse = hn::IfThenElseZero(coprime, hn::Neg(hn::Mul(unit.x, unit.r)));
    const Vector multiple = least_residue(mod_q[c].times(mod_q[c].of(first), minus_inverse), mod_q[c].modulus);
    const Ring ring(to_doubles(hn::LoadU(Words(), &batch.lambdas[start + c * kLanes])));
    const Vector short_k = ring.of(k);
    const Vector slope = ring.times(short_k, ring.of(step));
    const Vector n = hn::Add(ring.times(short_k, ring.of(first)), ring.times(slope, multiple));
    midway[c] = {hn::IfThenElse(coprime, multiple, hn::Set(Doubles(), HUGE_VAL)), hn::Sub(one, n)};
    runs[c] = start_euclid(slope, ring.modulus);
  }
  finish_euclids(runs, largest_modulus);

  u64 alive = 0;
  for (std::size_t c = 0; c < kEuclids; ++c) {
    const auto divisor = runs[c].first;
    const Vector quotient = hn::Round(hn::Div(midway[c].shortfall, divisor.r));
    const auto solvable = hn::Eq(hn::Mul(quotient, divisor.r), midway[c].shortfall);
    const Ring ring(hn::Abs(runs[c].second.x));
    const Vector steps = least_residue(ring.times(ring.of(divisor.x), quotient), ring.modulus);
    // Rounded only from 2^53 up, which is past the count.
    const Vector index = hn::MulAdd(steps, mod_q[c].modulus, midway[c].multiple);
    const u32 mask = mask_bits(Doubles(), hn::And(solvable, hn::Lt(index, broadcast(parent.candidates.count))));
    if (mask == 0) continue;
    std::array<u64, kLanes> indices;
    std::array<u64, kLanes> periods;
    hn::StoreU(to_words(index), Words(), indices.data());
    hn::StoreU(to_words(ring.modulus), Words(), periods.data());
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      batch.terms[start + c * kLanes + lane] = {indices[lane], periods[lane]};
    alive |= u64{mask} << (start + c * kLanes);
  }
  return alive;
}

u64 solve_in_vectors(const Node& parent, ChildBatch& batch) {
  const Progression& terms = parent.candidates;
  if (batch.size <= 1 || std::max({parent.k, terms.first, terms.step, terms.count}) > kVectorModulusLimit) {
    return solve_one_by_one(parent, batch);
  }
  // Eight runs keep the divider busy; fewer end sooner.
  static_assert(ChildBatch::kCapacity % (8 * kLanes) == 0);
  for (std::size_t i = batch.size; i % (2 * kLanes) != 0; ++i) {
    batch.primes[i] = 2;
    batch.lambdas[i] = 1;
  }
  u64 alive = 0;
  for (std::size_t start = 0; start < batch.size; start += 8 * kLanes) {
    constexpr std::array kSolvers = {solve_group<2>, solve_group<4>, solve_group<6>, solve_group<8>};
    alive |= kSolvers[std::min<std::size_t>((batch.size - 1 - start) / (2 * kLanes), 3)](parent, batch, start);
  }
  return alive & (kMaxU64 >> (64 - batch.size));
}

ChildSolver target_child_solver() { return solve_in_vectors; }

#else

ChildSolver target_child_solver() { return solve_one_by_one; }

#endif

}  // namespace psphunt::construct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace psphunt::construct {

HWY_EXPORT(target_child_solver);

ChildSolver child_solver_for(const PowerKernel& kernel) { return PSPHUNT_VARIANT_FOR(kernel, target_child_solver); }

}  // namespace psphunt::construct
#endif
