// Powers in vectors of doubles. arith/vector_modular.hpp proves the range of the arithmetic.
#include <functional>
#include <numeric>

#include "arith/montgomery_powers.hpp"
#include "arith/power_kernel.hpp"
#include "arith/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "arith/vector_kernel.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h
#include <hwy/highway.h>

#include "arith/vector_modular.hpp"

HWY_BEFORE_NAMESPACE();
namespace psphunt::HWY_NAMESPACE {

#if PSPHUNT_EXACT_PRODUCTS

// A product takes some 20 cycles, and one can start every two to four.
constexpr std::size_t kChains = kLanes == 8 ? 8 : 16;
constexpr std::size_t kBlock = kLanes * kChains;

HWY_INLINE hn::Vec<Words> load_chain(const u64* numbers, std::size_t chain) {
  return hn::LoadU(Words(), numbers + chain * kLanes);
}

// The bits in which some number of the block differs from the given one.
HWY_INLINE u64 differing_bits(const u64* numbers, u64 from) {
  auto all = hn::Zero(Words());
#pragma GCC unroll 16
  for (std::size_t c = 0; c < kChains; ++c) all = hn::Or(all, hn::Xor(load_chain(numbers, c), hn::Set(Words(), from)));
  std::array<u64, kLanes> lanes;
  hn::StoreU(all, Words(), lanes.data());
  return std::reduce(lanes.begin(), lanes.end(), u64{0}, std::bit_or<>());
}

HWY_INLINE int longest_in_block(const u64* numbers) { return bit_length(differing_bits(numbers, 0)); }

HWY_INLINE bool block_within(const u64* moduli, u64 limit, u64 least = 0) {
  // Both bounds are below 2^63, so one of the two differences has its sign bit set just if a modulus is outside them.
  auto signs = hn::Zero(Words());
#pragma GCC unroll 16
  for (std::size_t c = 0; c < kChains; ++c) {
    const auto modulus = load_chain(moduli, c);
    signs = hn::Or(signs, hn::Or(hn::Sub(modulus, hn::Set(Words(), least)), hn::Sub(hn::Set(Words(), limit), modulus)));
  }
  return hn::AllTrue(Words(), hn::Eq(hn::ShiftRight<63>(signs), hn::Zero(Words())));
}

// One vector for each chain. std::array would drop the vector type's attributes.
using Chains = Vector[kChains];

HWY_INLINE void load_moduli(const u64* moduli, Chains& modulus, Chains& reciprocal) {
#pragma GCC unroll 16
  for (std::size_t c = 0; c < kChains; ++c) {
    modulus[c] = to_doubles(load_chain(moduli, c));
    reciprocal[c] = hn::Div(hn::Set(Doubles(), 1.0), modulus[c]);
  }
}

HWY_INLINE void store_residues(const Chains& x, const Chains& modulus, u64* out) {
#pragma GCC unroll 16
  for (std::size_t c = 0; c < kChains; ++c)
    hn::StoreU(to_words(least_residue(x[c], modulus[c])), Words(), out + c * kLanes);
}

// The most bits w of the exponent that one exact factor 2^(2^w − 1) can take in, as f·m <= 2^50 < 2L.
constexpr int window_bits(int modulus_bits) {
  if (modulus_bits <= 35) return 4;
  if (modulus_bits <= 43) return 3;
  return modulus_bits <= 47 ? 2 : 1;
}

// A power starts from its exponent's leading bits, as a shift. Six of them give up to 2^63, which is at most L·m for
// moduli from here up.
constexpr u64 kLeastModulusForSixBits = u64{1} << 14;

HWY_INLINE void block_powers_of_two(const u64* exponents, int window, const u64* moduli, u64* out) {
  const int leading_bits = block_within(moduli, kVectorModulusLimit, kLeastModulusForSixBits) ? 6 : kLeadingBits;
  const u64 varying = differing_bits(exponents, exponents[0]);
  int bit = std::max(bit_length(exponents[0] | varying) - leading_bits, 0);
  Chains modulus;
  Chains reciprocal;
  Chains x;
  load_moduli(moduli, modulus, reciprocal);
#pragma GCC unroll 16
  for (std::size_t c = 0; c < kChains; ++c) {
    const Vector start = scaled(hn::Set(Doubles(), 1.0), hn::ShiftRightSame(load_chain(exponents, c), bit));
    x[c] = reduce(start, modulus[c], reciprocal[c]);
  }
  while (bit > 0) {
    window = std::min(window, bit);
    for (int i = 1; i < window; ++i) {
#pragma GCC unroll 16
      for (std::size_t c = 0; c < kChains; ++c) x[c] = multiply(x[c], x[c], modulus[c], reciprocal[c]);
    }
    bit -= window;
    const u64 window_mask = (u64{1} << window) - 1;
    // The exponents of a batch are often close, and then their leading digits need no picking out.
    if (((varying >> bit) & window_mask) == 0) {
      const auto digit = hn::Set(Words(), (exponents[0] >> bit) & window_mask);
#pragma GCC unroll 16
      for (std::size_t c = 0; c < kChains; ++c) x[c] = multiply(x[c], scaled(x[c], digit), modulus[c], reciprocal[c]);
      continue;
    }
    const auto digit_mask = hn::Set(Words(), window_mask);
    const auto shift = hn::Set(Words(), static_cast<u64>(bit));
#pragma GCC unroll 16
    for (std::size_t c = 0; c < kChains; ++c) {
      const auto digit = hn::And(hn::Shr(load_chain(exponents, c), shift), digit_mask);
      x[c] = multiply(x[c], scaled(x[c], digit), modulus[c], reciprocal[c]);
    }
  }
  store_residues(x, modulus, out);
}

// A base may not fit a double, but its halves do. Each |x·y| here is at most 2^32·m.
HWY_INLINE Vector reduced_base(u64 base, Vector modulus, Vector reciprocal) {
  const Vector upper = reduce(hn::Set(Doubles(), static_cast<double>(base >> 32)), modulus, reciprocal);
  const Vector shifted = reduce(hn::Mul(upper, hn::Set(Doubles(), 0x1p32)), modulus, reciprocal);
  return reduce(hn::Add(shifted, hn::Set(Doubles(), static_cast<double>(base & 0xffffffff))), modulus, reciprocal);
}

// A set bit of the exponent brings in the base as an exact factor if base·m <= 2L, and else by a second product.
template <bool kExactFactor>
HWY_INLINE void block_powers(u64 base, const u64* exponents, const u64* moduli, u64* out) {
  const Vector one = hn::Set(Doubles(), 1.0);
  Chains modulus;
  Chains reciprocal;
  Chains factor;
  Chains x;
  load_moduli(moduli, modulus, reciprocal);
#pragma GCC unroll 16
  for (std::size_t c = 0; c < kChains; ++c) {
    x[c] = one;
    factor[c] =
        kExactFactor ? hn::Set(Doubles(), static_cast<double>(base)) : reduced_base(base, modulus[c], reciprocal[c]);
  }
  const u64 varying = differing_bits(exponents, exponents[0]);
  int bit = bit_length(exponents[0] | varying);
  if constexpr (kExactFactor) {
    // The leading bits that the exponents share are taken as an exact power.
    u128 start = 1;
    for (; bit > bit_length(varying); --bit) {
      const u128 next = start * start * ((exponents[0] >> (bit - 1)) % 2 == 1 ? base : 1);
      if (start > kVectorModulusLimit >> 25 || next > kVectorModulusLimit) break;
      start = next;
    }
#pragma GCC unroll 16
    for (std::size_t c = 0; c < kChains; ++c)
      x[c] = reduce(hn::Set(Doubles(), static_cast<double>(low_word(start))), modulus[c], reciprocal[c]);
  }
  while (--bit >= 0) {
    if (((varying | exponents[0]) >> bit) % 2 == 0) {
#pragma GCC unroll 16
      for (std::size_t c = 0; c < kChains; ++c) x[c] = multiply(x[c], x[c], modulus[c], reciprocal[c]);
      continue;
    }
    const auto bit_mask = hn::Set(Words(), u64{1} << bit);
#pragma GCC unroll 16
    for (std::size_t c = 0; c < kChains; ++c) {
      const auto set = hn::RebindMask(Doubles(), hn::TestBit(load_chain(exponents, c), bit_mask));
      const Vector chosen = hn::IfThenElse(set, factor[c], one);
      const Vector y = kExactFactor ? hn::Mul(x[c], chosen) : multiply(x[c], chosen, modulus[c], reciprocal[c]);
      x[c] = multiply(x[c], y, modulus[c], reciprocal[c]);
    }
  }
  store_residues(x, modulus, out);
}

// The exponents differ only in the `varying` bits.
template <std::size_t kVectors>
HWY_NOINLINE void limb_powers_of_two(const u64* exponents, u64 varying, const u64* moduli, u64* out) {
  const int steps = std::max(bit_length(exponents[0] | varying) - kLeadingBits, 0);
  const auto exponents_from = [&](std::size_t c, int bit) HWY_ATTR {
    return hn::ShiftRightSame(hn::LoadU(Words(), exponents + c * kLanes), bit);
  };
  std::array<LimbRing, kVectors> rings;
  WordVector x[kVectors];  // std::array would drop the vector type's attributes
#pragma GCC unroll 16
  for (std::size_t c = 0; c < kVectors; ++c) {
    rings[c].set_modulus(hn::LoadU(Words(), moduli + c * kLanes));
    x[c] = rings[c].power_of_two(exponents_from(c, steps));
  }
  const auto square_all = [&](const auto& doubling) HWY_ATTR {
    // In two passes, because a CPU cannot look far enough ahead to overlap whole squarings.
    std::array<Columns, kVectors> columns;
#pragma GCC unroll 2
    for (std::size_t c = 0; c < kVectors; ++c)
      columns[c] = rings[c].start_square(x[c], [&](WordVector y) HWY_ATTR { return doubling(y, c); });
#pragma GCC unroll 2
    for (std::size_t c = 0; c < kVectors; ++c) x[c] = rings[c].finish_square(columns[c]);
  };
  for (int bit = steps - 1; bit >= 0; --bit) {
    if (((varying >> bit) & 1) != 0) {
      square_all([&](WordVector y, std::size_t c)
                     HWY_ATTR { return hn::Shl(y, hn::And(exponents_from(c, bit), hn::Set(Words(), 1))); });
    } else if (((exponents[0] >> bit) & 1) != 0) {
      square_all([](WordVector y, std::size_t) HWY_ATTR { return hn::Add(y, y); });
    } else {
      square_all([](WordVector y, std::size_t) HWY_ATTR { return y; });
    }
  }
#pragma GCC unroll 16
  for (std::size_t c = 0; c < kVectors; ++c) hn::StoreU(rings[c].from_form(x[c]), Words(), out + c * kLanes);
}

HWY_NOINLINE void scalar_powers(u64 base, const u64* exponents, const u64* moduli, u64* out, std::size_t count) {
  montgomery_powers(base, exponents, moduli, out, count);
}

// The first `count` of the block are wanted.
HWY_NOINLINE void any_block(u64 base, const u64* exponents, const u64* moduli, u64* out, std::size_t count) {
  const int modulus_bits = longest_in_block(moduli);
  if (modulus_bits >= bit_length(kVectorModulusLimit) && !block_within(moduli, kVectorModulusLimit)) {
    if (base != 2 || !block_within(moduli, kLimbModulusLimit - 1, kLeastLimbModulus)) {
      return scalar_powers(base, exponents, moduli, out, count);
    }
    return limb_powers_of_two<kChains>(exponents, differing_bits(exponents, exponents[0]), moduli, out);
  }
  if (base == 2) return block_powers_of_two(exponents, window_bits(modulus_bits), moduli, out);
  if (block_within(moduli, 2 * kVectorModulusLimit / std::max<u64>(base, 1))) {
    return block_powers<true>(base, exponents, moduli, out);
  }
  block_powers<false>(base, exponents, moduli, out);
}

void batch_powers(u64 base, const u64* exponents, std::span<const u64> moduli, std::span<u64> out) {
  std::size_t done = 0;
  for (; done + kBlock <= moduli.size(); done += kBlock) {
    any_block(base, exponents + done, &moduli[done], &out[done], kBlock);
  }
  const std::size_t rest = moduli.size() - done;
  if (rest <= 4) return scalar_powers(base, exponents + done, moduli.data() + done, out.data() + done, rest);
  std::array<u64, kBlock> padded_exponents{};
  std::array<u64, kBlock> padded_moduli;
  std::array<u64, kBlock> padded_out;
  padded_moduli.fill(moduli[done]);
  std::copy_n(&moduli[done], rest, padded_moduli.begin());
  std::copy_n(exponents + done, rest, padded_exponents.begin());
  any_block(base, padded_exponents.data(), padded_moduli.data(), padded_out.data(), rest);
  std::copy_n(padded_out.begin(), rest, &out[done]);
}

// The range of the terms is proved beside multiply_add().
HWY_NOINLINE void block_chains(const u64* traces, const u64* indices, const u64* moduli, u64* out) {
  const Vector minus_two = hn::Set(Doubles(), -2.0);
  Chains modulus;
  Chains reciprocal;
  Chains minus_trace;
  Chains low;
  Chains high;
  load_moduli(moduli, modulus, reciprocal);
#pragma GCC unroll 16
  for (std::size_t c = 0; c < kChains; ++c) {
    high[c] = reduce(to_doubles(load_chain(traces, c)), modulus[c], reciprocal[c]);
    minus_trace[c] = hn::Neg(high[c]);
    low[c] = hn::Neg(minus_two);
  }
  const auto mixed_of = [&](std::size_t c) HWY_ATTR {
    return multiply_add(low[c], high[c], minus_trace[c], modulus[c], reciprocal[c]);
  };
  const auto doubled = [&](Vector half, std::size_t c)
                           HWY_ATTR { return multiply_add(half, half, minus_two, modulus[c], reciprocal[c]); };
  const u64 varying = differing_bits(indices, indices[0]);
  const u64 used = varying | indices[0];
  for (int bit = bit_length(used) - 1; bit >= 0; --bit) {
    const u64 place = u64{1} << bit;
    if ((varying & place) != 0) {
#pragma GCC unroll 16
      for (std::size_t c = 0; c < kChains; ++c) {
        const auto set = hn::RebindMask(Doubles(), hn::TestBit(load_chain(indices, c), hn::Set(Words(), place)));
        const Vector mixed = mixed_of(c);
        const Vector square = doubled(hn::IfThenElse(set, high[c], low[c]), c);
        low[c] = hn::IfThenElse(set, mixed, square);
        high[c] = hn::IfThenElse(set, square, mixed);
      }
      continue;
    }
    // A walk for last primes has one index, and then nothing is picked out. The higher term is needed only while a set
    // bit is still to come.
    const bool needs_high = (used & (place - 1)) != 0;
    if ((indices[0] & place) != 0) {
#pragma GCC unroll 16
      for (std::size_t c = 0; c < kChains; ++c) low[c] = used >> bit == 1 ? high[c] : mixed_of(c);
      if (!needs_high) continue;
#pragma GCC unroll 16
      for (std::size_t c = 0; c < kChains; ++c) high[c] = doubled(high[c], c);
    } else {
#pragma GCC unroll 16
      for (std::size_t c = 0; c < kChains; ++c) {
        if (needs_high) high[c] = mixed_of(c);
        low[c] = doubled(low[c], c);
      }
    }
  }
#pragma GCC unroll 16
  for (std::size_t c = 0; c < kChains; ++c) low[c] = reduce(low[c], modulus[c], reciprocal[c]);
  store_residues(low, modulus, out);
}

class VectorKernel final : public PowerKernel {
 public:
  [[nodiscard]] std::string name() const override {
    if (HWY_TARGET == HWY_AVX3) return "avx512";
    return HWY_TARGET == HWY_AVX2 ? "avx2" : "neon";
  }

  void powers(u64 base, std::span<const u64> exponents, std::span<const u64> moduli,
              std::span<u64> out) const override {
    batch_powers(base, exponents.data(), moduli, out);
  }

  void wide_powers(u64 base, std::span<const u128> exponents, std::span<const u128> moduli,
                   std::span<u128> out) const override {
    montgomery_powers(base, exponents.data(), moduli.data(), out.data(), moduli.size());
  }

  void chains(std::span<const u64> traces, std::span<const u64> indices, std::span<const u64> moduli,
              std::span<u64> out) const override {
    // Fewer than this are quicker one by one.
    constexpr std::size_t kFewest = 4;
    for (std::size_t done = 0; done < moduli.size(); done += kBlock) {
      const std::size_t count = std::min(kBlock, moduli.size() - done);
      const auto part = [&](auto list) { return list.subspan(done, count); };
      const bool fits = count == kBlock ? block_within(&moduli[done], kChainModulusLimit)
                                        : std::ranges::max(part(moduli)) <= kChainModulusLimit;
      if (count < kFewest || !fits) {
        PowerKernel::chains(part(traces), part(indices), part(moduli), part(out));
      } else if (count == kBlock) {
        block_chains(&traces[done], &indices[done], &moduli[done], &out[done]);
      } else {
        std::array<std::array<u64, kBlock>, 4> padded = {};
        padded[2].fill(moduli[done]);
        std::ranges::copy(part(traces), padded[0].begin());
        std::ranges::copy(part(indices), padded[1].begin());
        std::ranges::copy(part(moduli), padded[2].begin());
        block_chains(padded[0].data(), padded[1].data(), padded[2].data(), padded[3].data());
        std::copy_n(padded[3].begin(), count, &out[done]);
      }
    }
  }
};

const PowerKernel* target_kernel() {
  static const VectorKernel kernel;
  return &kernel;
}

#else

const PowerKernel* target_kernel() { return nullptr; }

#endif

}  // namespace psphunt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace psphunt {

HWY_EXPORT(target_kernel);

std::vector<const PowerKernel*> vector_kernels() {
  const PowerKernel* widest = HWY_DYNAMIC_DISPATCH(target_kernel)();
  if (widest == nullptr) return {};
#if HWY_TARGETS & HWY_AVX2
  if (widest != N_AVX2::target_kernel()) return {widest, N_AVX2::target_kernel()};
#endif
  return {widest};
}

}  // namespace psphunt
#endif
