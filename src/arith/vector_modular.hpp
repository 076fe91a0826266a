// Modular arithmetic in vectors of doubles. A product x·y mod m takes six operations, four of them on the multipliers:
//
//   h = round(x·y),  l = x·y − h,  q = the integer nearest to h·round(1/m),  result = (h − q·m) + l.
//
// Range. Let m <= L = 10^15, and let x·y be an integer with |x·y| <= 1.28·L·m.
//  - A fused multiply-add gives l exactly, and |l| <= 2^−53·|x·y| < m/7.
//  - Two roundings part h·round(1/m) from x·y/m, by at most 1.28·L·2^−52·(1 + 2^−53) < 0.285. Its size is below 2^51,
//    so adding and subtracting 1.5·2^52 rounds it to an integer q, and |x·y − q·m| < 0.785·m.
//  - h − q·m is then an integer of size below m < 2^53, so the last two operations are exact.
// Hence residues stay within 0.8·m. That allows x·(f·x) for any factor with f·m <= 2L, as 0.8²·2 = 1.28.
//
// Highway reads this once for each instruction set, so the guard toggles. Include it after highway.h.
#if defined(PSPHUNT_VECTOR_MODULAR) == defined(HWY_TARGET_TOGGLE)
#ifdef PSPHUNT_VECTOR_MODULAR
#undef PSPHUNT_VECTOR_MODULAR
#else
#define PSPHUNT_VECTOR_MODULAR
#endif

// Without a fused multiply-add, l would be wrong.
#undef PSPHUNT_EXACT_PRODUCTS
#define PSPHUNT_EXACT_PRODUCTS (HWY_NATIVE_FMA && HWY_HAVE_FLOAT64 && !HWY_HAVE_SCALABLE)

#if PSPHUNT_EXACT_PRODUCTS
HWY_BEFORE_NAMESPACE();
namespace psphunt::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::ScalableTag<double>;
using Words = hn::ScalableTag<u64>;
using Vector = hn::Vec<Doubles>;

constexpr std::size_t kLanes = hn::MaxLanes(Doubles());

// An integer below 2^52 is the mantissa of 2^52 plus itself.
HWY_INLINE Vector to_doubles(hn::Vec<Words> words) {
  const Vector offset = hn::Set(Doubles(), 0x1p52);
  return hn::Sub(hn::Or(hn::BitCast(Doubles(), words), offset), offset);
}

HWY_INLINE hn::Vec<Words> to_words(Vector x) {
  const Vector offset = hn::Set(Doubles(), 0x1p52);
  return hn::BitCast(Words(), hn::Xor(hn::Add(x, offset), offset));
}

// x·2^shift for x ≠ 0, by an addition to the exponent field.
HWY_INLINE Vector scaled(Vector x, hn::Vec<Words> shift) {
  return hn::BitCast(Doubles(), hn::Add(hn::BitCast(Words(), x), hn::ShiftLeft<52>(shift)));
}

HWY_INLINE Vector least_residue(Vector x, Vector modulus) {
  return hn::Add(x, hn::IfThenElseZero(hn::Lt(x, hn::Zero(Doubles())), modulus));
}

// The product of x and 1, for which l = 0.
HWY_INLINE Vector reduce(Vector x, Vector modulus, Vector reciprocal) {
  const Vector rounder = hn::Set(Doubles(), 0x1.8p52);
  return hn::NegMulAdd(hn::Sub(hn::MulAdd(x, reciprocal, rounder), rounder), modulus, x);
}

HWY_INLINE Vector multiply(Vector x, Vector y, Vector modulus, Vector reciprocal) {
  const Vector high = hn::Mul(x, y);
  const Vector low = hn::MulSub(x, y, high);
  return hn::Add(reduce(high, modulus, reciprocal), low);
}

// x·y + z, not reduced again. Let m <= 3L/4, |x| and |y| <= 1.3·m + 1, and |z| <= m/2 + 1. Then
// |x·y| <= 1.28·L·m, as 1.3²·3/4 < 1.27. So the product is within 0.785·m, and the sum within 1.3·m + 1 again.
HWY_INLINE Vector multiply_add(Vector x, Vector y, Vector z, Vector modulus, Vector reciprocal) {
  return hn::Add(multiply(x, y, modulus, reciprocal), z);
}

// The ring for powers of 2 past the range of doubles: Montgomery form in vectors, with two limbs of 31 bits and R =
// 2^62. A squaring takes nine 32-bit products.
//
// Range. Let m < 2^59 and 0 <= x < 2m, and let f be 1 or 2. Then t = f·x² < 8m² <= m·R, so (t + q·m)/R < 2m again for
// any q < R. The limbs of x are below 2^31 and 2^29, so every factor fits 32 bits. The lowest column is below
// 2^63 + 2^62, and the middle one below 2^62 + 2^62 + 2^59 + 2^33: neither overflows.
using WordVector = hn::Vec<Words>;

constexpr int kLimbBits = 31;

HWY_INLINE WordVector low_limb(WordVector x) { return hn::And(x, hn::Set(Words(), (u64{1} << kLimbBits) - 1)); }
HWY_INLINE WordVector high_limb(WordVector x) { return hn::ShiftRight<kLimbBits>(x); }

// Of the low 32 bits of each.
HWY_INLINE WordVector limb_product(WordVector a, WordVector b) {
  const hn::Repartition<u32, Words> halves;
  return hn::MulEven(hn::BitCast(halves, a), hn::BitCast(halves, b));
}

struct Columns {
  WordVector middle;
  WordVector top;
};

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

  // 2^shift·R mod m, below 2m, for a shift below 32 and m >= kLeastLimbModulus. The quotient is then at most 2^48, so
  // in doubles it is off by less than 1/8; taking 1 off it before rounding leaves a remainder between 0 and 2m.
  [[nodiscard]] HWY_INLINE WordVector power_of_two(WordVector shift) const {
    const Vector modulus = hn::MulAdd(to_doubles(high), hn::Set(Doubles(), 0x1p31), to_doubles(low));
    const Vector ratio = hn::Div(scaled(hn::Set(Doubles(), 0x1p62), shift), modulus);
    const WordVector quotient = to_words(hn::Sub(ratio, hn::Set(Doubles(), 1.0)));
    const WordVector q0 = low_limb(quotient);
    const WordVector q1 = high_limb(quotient);
    const WordVector upper = hn::Add(hn::Add(limb_product(q0, high), limb_product(q1, low)),
                                     hn::ShiftLeft<kLimbBits>(limb_product(q1, high)));
    const WordVector product = hn::Add(limb_product(q0, low), hn::ShiftLeft<kLimbBits>(upper));
    return hn::Sub(hn::Shl(hn::Set(Words(), u64{1} << 62), shift), product);
  }

  // f·x²/2^31, where times_f() multiplies each lane by its f.
  template <typename Times>
  [[nodiscard]] HWY_INLINE Columns start_square(WordVector x, const Times& times_f) const {
    const WordVector x0 = low_limb(x);
    const WordVector x1 = high_limb(x);
    const WordVector y1 = times_f(x1);
    const WordVector middle = hn::Add(limb_product(x0, hn::Add(y1, y1)), carry_from(limb_product(x0, times_f(x0))));
    return {middle, limb_product(x1, y1)};
  }
  // f·x²/R.
  [[nodiscard]] HWY_INLINE WordVector finish_square(const Columns& columns) const {
    return hn::Add(columns.top, carry_from(columns.middle));
  }

  // x/R is at most m, and a power of 2 is not 0 mod m.
  [[nodiscard]] HWY_INLINE WordVector from_form(WordVector x) const {
    return carry_from(hn::Add(high_limb(x), carry_from(low_limb(x))));
  }

  WordVector low;
  WordVector high;
  WordVector minus_inverse;
};

}  // namespace psphunt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
