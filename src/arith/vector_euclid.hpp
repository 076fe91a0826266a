// Euclid's algorithm in vectors, on (m, 0) and (a, 1) with |a| <= m. Any whole quotients keep both congruences, and the
// determinant of the pair at ±m.
//
// Range. Let m be below 2^39 in doubles, or 2^22 in floats. A quotient s/t, once rounded, leaves a remainder within
// |t|/2 + |s|·2^−24 < |t|/2 + 1/4 even in floats, so it is a nearest integer. Then the remainders halve, no x exceeds
// 2m, and the fused multiply-adds are exact.
//
// Highway reads this once for each instruction set, so the guard toggles. Include it after highway.h.
#if defined(PSPHUNT_VECTOR_EUCLID) == defined(HWY_TARGET_TOGGLE)
#ifdef PSPHUNT_VECTOR_EUCLID
#undef PSPHUNT_VECTOR_EUCLID
#else
#define PSPHUNT_VECTOR_EUCLID
#endif

#include "arith/vector_modular.hpp"

#if PSPHUNT_EXACT_PRODUCTS
HWY_BEFORE_NAMESPACE();
namespace psphunt::HWY_NAMESPACE {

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

}  // namespace psphunt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
