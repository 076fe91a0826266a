// Powers of 2 past the range of doubles: Montgomery form in vectors, with two limbs of 31 bits and R = 2^62. A
// squaring takes nine 32-bit products.
//
// Range. Let m < 2^59 and 0 <= x < 2m, and let f be 1 or 2. Then t = f·x² < 8m² <= m·R, so (t + q·m)/R < 2m again for
// any q < R. The limbs of x are below 2^31 and 2^29, so every factor fits 32 bits. The lowest column is below
// 2^63 + 2^62, and the middle one below 2^62 + 2^62 + 2^59 + 2^33: neither overflows.
//
// Highway reads this once for each instruction set, so the guard toggles. Include it after vector_modular.hpp.
#if defined(PSPHUNT_VECTOR_MONTGOMERY) == defined(HWY_TARGET_TOGGLE)
#ifdef PSPHUNT_VECTOR_MONTGOMERY
#undef PSPHUNT_VECTOR_MONTGOMERY
#else
#define PSPHUNT_VECTOR_MONTGOMERY
#endif

#if PSPHUNT_EXACT_PRODUCTS
HWY_BEFORE_NAMESPACE();
namespace psphunt::HWY_NAMESPACE {

using WordVector = hn::Vec<Words>;

constexpr int kLimbBits = 31;

HWY_INLINE WordVector low_limb(WordVector x) { return hn::And(x, hn::Set(Words(), (u64{1} << kLimbBits) - 1)); }
HWY_INLINE WordVector high_limb(WordVector x) { return hn::ShiftRight<kLimbBits>(x); }

// Of the low 32 bits of each.
HWY_INLINE WordVector limb_product(WordVector a, WordVector b) {
  const hn::Repartition<u32, Words> halves;
  return hn::MulEven(hn::BitCast(halves, a), hn::BitCast(halves, b));
}

struct LimbRing {
  HWY_INLINE void set_modulus(WordVector modulus) {
    low = low_limb(modulus);
    high = high_limb(modulus);
    // As in word_inverse(), but negated: each step doubles the bits to which m·y ≡ −1.
    const WordVector two = hn::Set(Words(), 2);
    minus_inverse = hn::Sub(hn::Zero(Words()), hn::Xor(hn::Add(hn::Add(low, low), low), two));
    for (int bits = 5; bits < kLimbBits; bits *= 2) {
      minus_inverse = limb_product(minus_inverse, hn::Add(two, limb_product(low, minus_inverse)));
    }
  }

  // Adds the multiple of m that clears the low limb of a column, and gives what that carries into the next.
  [[nodiscard]] HWY_INLINE WordVector carry_from(WordVector column) const {
    const WordVector q = low_limb(limb_product(column, minus_inverse));
    return hn::Add(high_limb(hn::Add(column, limb_product(q, low))), limb_product(q, high));
  }

  // x²·2^shift/R, for a shift of 0 or 1.
  [[nodiscard]] HWY_INLINE WordVector square(WordVector x, WordVector shift) const {
    const WordVector x0 = low_limb(x);
    const WordVector x1 = high_limb(x);
    const WordVector y1 = hn::Shl(x1, shift);
    const WordVector middle =
        hn::Add(limb_product(x0, hn::Add(y1, y1)), carry_from(limb_product(x0, hn::Shl(x0, shift))));
    return hn::Add(limb_product(x1, y1), carry_from(middle));
  }

  // x/R is at most m, and a power of 2 is not 0 mod m.
  [[nodiscard]] HWY_INLINE WordVector from_form(WordVector x) const {
    return carry_from(hn::Add(high_limb(x), carry_from(low_limb(x))));
  }

  WordVector low;
  WordVector high;
  WordVector minus_inverse;
};

// 2^shift·R mod m, below 2m, for a shift below 32 and m >= kLeastLimbModulus. The quotient is then at most 2^48, so in
// doubles it is off by less than 1/8; taking off 1/2 first leaves a remainder between 0 and 2m.
HWY_INLINE u64 starting_power(u64 shift, u64 modulus) {
  const double quotient =
      0x1p62 * static_cast<double>(i64{1} << shift) / static_cast<double>(static_cast<i64>(modulus));
  return (u64{1} << 62 << shift) - static_cast<u64>(static_cast<i64>(quotient - 0.5)) * modulus;
}

// The exponents have at most `bits` bits.
template <std::size_t kVectors>
HWY_NOINLINE void limb_powers_of_two(const u64* exponents, int bits, const u64* moduli, u64* out) {
  const int steps = std::max(bits - kLeadingBits, 0);
  for (std::size_t i = 0; i < kVectors * kLanes; ++i) out[i] = starting_power(exponents[i] >> steps, moduli[i]);
  std::array<LimbRing, kVectors> rings;
  WordVector x[kVectors];  // std::array would drop the vector type's attributes
#pragma GCC unroll 16
  for (std::size_t c = 0; c < kVectors; ++c) {
    rings[c].set_modulus(hn::LoadU(Words(), moduli + c * kLanes));
    x[c] = hn::LoadU(Words(), out + c * kLanes);
  }
  for (int bit = steps - 1; bit >= 0; --bit) {
#pragma GCC unroll 16
    for (std::size_t c = 0; c < kVectors; ++c) {
      const WordVector shifted = hn::ShiftRightSame(hn::LoadU(Words(), exponents + c * kLanes), bit);
      x[c] = rings[c].square(x[c], hn::And(shifted, hn::Set(Words(), 1)));
    }
  }
#pragma GCC unroll 16
  for (std::size_t c = 0; c < kVectors; ++c) hn::StoreU(rings[c].from_form(x[c]), Words(), out + c * kLanes);
}

}  // namespace psphunt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
