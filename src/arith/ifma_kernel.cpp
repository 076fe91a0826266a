// Powers on AVX-512 IFMA. arith/ifma_rings.hpp proves the ranges of the arithmetic.
#include "arith/power_kernel.hpp"

#if defined(__x86_64__)

#include <hwy/base.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "arith/big.hpp"
#include "arith/montgomery_powers.hpp"

// GCC 12 takes the undefined vectors in its own intrinsics for faults.
HWY_DIAGNOSTICS(push)
HWY_DIAGNOSTICS_OFF(disable : 4700, ignored "-Wuninitialized")
#if HWY_COMPILER_GCC_ACTUAL
HWY_DIAGNOSTICS_OFF(disable : 4701, ignored "-Wmaybe-uninitialized")
#endif
#include <immintrin.h>
HWY_DIAGNOSTICS(pop)

HWY_PUSH_ATTRIBUTES("avx2,bmi,bmi2,avx512f,avx512dq,avx512ifma")
#include "arith/ifma_long_powers.hpp"
#include "arith/ifma_rings.hpp"

namespace psphunt::ifma {
namespace {

constexpr std::size_t kLanes = sizeof(Words) / sizeof(u64);
constexpr std::size_t kBlock = 64;

[[gnu::always_inline]] inline Words load(const u64* numbers, std::size_t chain) {
  Words words;
  std::memcpy(&words, numbers + chain * kLanes, sizeof(words));
  return words;
}

[[gnu::always_inline]] inline void store(Words words, u64* numbers, std::size_t chain) {
  std::memcpy(numbers + chain * kLanes, &words, sizeof(words));
}

struct Extremes {
  u64 least;
  u64 most;
};

[[gnu::always_inline]] inline Extremes extremes_of_block(const u64* numbers) {
  Words least = load(numbers, 0);
  Words most = least;
#pragma GCC unroll 8
  for (std::size_t c = 1; c < kBlock / kLanes; ++c) {
    const Words next = load(numbers, c);
    least = next < least ? next : least;
    most = next > most ? next : most;
  }
  return {_mm512_reduce_min_epu64(__m512i(least)), _mm512_reduce_max_epu64(__m512i(most))};
}

template <typename Ring>
[[gnu::noinline]] void word_powers_of_two(const u64* exponents, const u64* moduli, u64* out) {
  constexpr std::size_t kChains = kBlock / kLanes;
  int bit = std::max(bit_length(extremes_of_block(exponents).most) - Ring::kLeadingBits, 0);
  std::array<Ring, kChains> rings;
  Words x[kChains];  // std::array would drop the vector type's attributes
#pragma GCC unroll 8
  for (std::size_t c = 0; c < kChains; ++c) {
    rings[c].set_modulus(load(moduli, c));
    x[c] = rings[c].power_of_two(load(exponents, c) >> bit);
  }
  const Words digit_mask = Words{} + ((u64{1} << Ring::kWindowBits) - 1);
  // The first window may be short, and the bits above it are already in.
  Words mask = Words{} + ((u64{2} << (bit + Ring::kWindowBits - 1) % Ring::kWindowBits) - 1);
  while (--bit >= 0) {
    if (bit % Ring::kWindowBits != 0) {
#pragma GCC unroll 8
      for (std::size_t c = 0; c < kChains; ++c) x[c] = rings[c].square(x[c]);
      continue;
    }
    const Words place = Words{} + static_cast<u64>(bit);
#pragma GCC unroll 8
    for (std::size_t c = 0; c < kChains; ++c) x[c] = rings[c].square(x[c], (load(exponents, c) >> place) & mask);
    mask = digit_mask;
  }
#pragma GCC unroll 8
  for (std::size_t c = 0; c < kChains; ++c) store(rings[c].least_residue(x[c]), out, c);
}

// Up to 32 powers in two limbs.
class LimbPowers {
 public:
  static constexpr std::size_t kChains = 4;
  static constexpr std::size_t kCapacity = kChains * kLanes;

  template <typename Word>
  void run(u64 base, const Word* exponents, const Word* moduli, Word* out, std::size_t count) {
    Word all_exponents = 0;
    for (std::size_t i = 0; i < count; ++i) all_exponents |= exponents[i];
    // The start is 2^(leading bits)·R, which must fit 128 bits.
    const int steps = std::max(bit_length(all_exponents) - (base == 2 ? 4 : 0), 0);
    for (std::size_t i = 0; i < kCapacity; ++i) {
      const std::size_t source = std::min(i, count - 1);
      const u128 exponent = exponents[source];
      exponents_[0][i] = low_word(exponent);
      exponents_[1][i] = high_word(exponent);
      moduli_.set(i, moduli[source]);
      residues_.set(i, (u128{1} << 2 * kLimbBits << (base == 2 ? exponent >> steps : 0)) % moduli[source]);
    }
    for (std::size_t c = 0; c < kChains; ++c) rings_[c].set_modulus(moduli_.chain(c));
    base == 2 ? powers_of_two(steps) : powers(base, steps);
    for (std::size_t i = 0; i < count; ++i) out[i] = residues_[i] == moduli[i] ? 0 : static_cast<Word>(residues_[i]);
  }

 private:
  struct Numbers {
    void set(std::size_t i, u128 n) {
      low[i] = low_word(n);
      high[i] = low_word(n >> kLimbBits);
    }
    [[nodiscard]] u128 operator[](std::size_t i) const { return (u128{high[i]} << kLimbBits) | (low[i] & kLimbMask); }
    [[nodiscard, gnu::always_inline]] Limbs chain(std::size_t c) const {
      return {load(low.data(), c), load(high.data(), c)};
    }

    std::array<u64, kCapacity> low;
    std::array<u64, kCapacity> high;
  };

  [[nodiscard, gnu::always_inline]] Words exponent_bit(std::size_t chain, int bit) const {
    return (load(exponents_[bit / 64].data(), chain) >> bit % 64) & 1;
  }

  // x/R is at most m.
  [[gnu::always_inline]] void store_from_form(std::size_t chain, Limbs x) {
    const Limbs residue = rings_[chain].multiply(x, {Words{} + 1, Words{}});
    store(residue.low, residues_.low.data(), chain);
    store(residue.high, residues_.high.data(), chain);
  }

  void powers_of_two(int steps) {
    std::array<Limbs, kChains> x;
#pragma GCC unroll 4
    for (std::size_t c = 0; c < kChains; ++c) x[c] = residues_.chain(c);
    for (int bit = steps - 1; bit >= 0; --bit) {
#pragma GCC unroll 4
      for (std::size_t c = 0; c < kChains; ++c) x[c] = rings_[c].square(x[c], exponent_bit(c, bit));
    }
#pragma GCC unroll 4
    for (std::size_t c = 0; c < kChains; ++c) store_from_form(c, x[c]);
  }

  void powers(u64 base, int steps) {
    std::array<Limbs, kChains> x;
    std::array<Limbs, kChains> factor;
    for (std::size_t c = 0; c < kChains; ++c) {
      x[c] = residues_.chain(c);
      // The form of R = 2^104 takes the base into form; their product is below m·R too.
      Limbs radix = x[c];
      for (int bit = 6; bit >= 0; --bit) radix = rings_[c].square(radix, Words{} + ((2 * kLimbBits >> bit) & 1));
      factor[c] = rings_[c].multiply(radix, {Words{} + base, Words{} + (base >> kLimbBits)});
    }
    for (int bit = steps - 1; bit >= 0; --bit) {
#pragma GCC unroll 4
      for (std::size_t c = 0; c < kChains; ++c) x[c] = rings_[c].square(x[c], Words{});
#pragma GCC unroll 4
      for (std::size_t c = 0; c < kChains; ++c) {
        const Limbs product = rings_[c].multiply(x[c], factor[c]);
        const auto set = exponent_bit(c, bit) != 0;
        x[c] = {set ? product.low : x[c].low, set ? product.high : x[c].high};
      }
    }
    for (std::size_t c = 0; c < kChains; ++c) store_from_form(c, x[c]);
  }

  std::array<LimbRing, kChains> rings_;
  std::array<std::array<u64, kCapacity>, 2> exponents_;
  Numbers moduli_;
  Numbers residues_;
};

// Fewer powers than this do not repay a block of vectors.
constexpr std::size_t kFewestNarrow = 12;
constexpr std::size_t kFewestWide = 3;

void narrow_batch(const PowerKernel& others, u64 base, std::span<const u64> exponents, std::span<const u64> moduli,
                  std::span<u64> out) {
  for (std::size_t done = 0; done < moduli.size(); done += kBlock) {
    const std::size_t count = std::min(kBlock, moduli.size() - done);
    const std::span<const u64> block = moduli.subspan(done, count);
    const Extremes sizes = count == kBlock ? extremes_of_block(block.data()) : Extremes{0, std::ranges::max(block)};
    if (sizes.most <= kVectorModulusLimit || count < kFewestNarrow) {
      others.powers(base, exponents.subspan(done, count), block, out.subspan(done, count));
    } else if (base == 2 && kLeastQuotientRingModulus <= sizes.least && sizes.most < kQuotientRingLimit) {
      word_powers_of_two<QuotientRing>(&exponents[done], &moduli[done], &out[done]);
    } else if (base == 2 && kLeastMontgomeryRingModulus <= sizes.least && sizes.most < kMontgomeryRingLimit) {
      word_powers_of_two<MontgomeryRing>(&exponents[done], &moduli[done], &out[done]);
    } else {
      for (std::size_t i = done; i < done + count; i += LimbPowers::kCapacity) {
        LimbPowers powers;
        powers.run(base, &exponents[i], &moduli[i], &out[i], std::min(LimbPowers::kCapacity, done + count - i));
      }
    }
  }
}

void wide_batch(const PowerKernel& others, u64 base, std::span<const u128> exponents, std::span<const u128> moduli,
                std::span<u128> out) {
  for (std::size_t done = 0; done < moduli.size(); done += LimbPowers::kCapacity) {
    const std::size_t count = std::min(LimbPowers::kCapacity, moduli.size() - done);
    const std::span<const u128> block = moduli.subspan(done, count);
    if (count < kFewestWide || std::ranges::max(block) >= kIfmaModulusLimit) {
      others.wide_powers(base, exponents.subspan(done, count), block, out.subspan(done, count));
    } else {
      LimbPowers powers;
      powers.run(base, &exponents[done], &moduli[done], &out[done], count);
    }
  }
}

}  // namespace
}  // namespace psphunt::ifma
HWY_POP_ATTRIBUTES

namespace psphunt {
namespace {

class IfmaKernel final : public PowerKernel {
 public:
  explicit IfmaKernel(const PowerKernel& others) : others_(others) {}

  [[nodiscard]] std::string name() const override { return "avx512ifma"; }

  void powers(u64 base, std::span<const u64> exponents, std::span<const u64> moduli,
              std::span<u64> out) const override {
    ifma::narrow_batch(others_, base, exponents, moduli, out);
  }

  void wide_powers(u64 base, std::span<const u128> exponents, std::span<const u128> moduli,
                   std::span<u128> out) const override {
    ifma::wide_batch(others_, base, exponents, moduli, out);
  }

  void chains(std::span<const u64> traces, std::span<const u64> indices, std::span<const u64> moduli,
              std::span<u64> out) const override {
    others_.chains(traces, indices, moduli, out);
  }

  void long_powers_of_two(std::span<const mpz_class> exponents, std::span<const mpz_class> moduli,
                          std::span<mpz_class> out) const override {
    for (std::size_t done = 0; done < moduli.size(); done += ifma::kLanes) {
      const auto block = [&](auto all) { return all.subspan(done, std::min(ifma::kLanes, moduli.size() - done)); };
      if (!ifma::long_powers_of_two(block(exponents), block(moduli), block(out)))
        others_.long_powers_of_two(block(exponents), block(moduli), block(out));
    }
  }

 private:
  const PowerKernel& others_;
};

}  // namespace

const PowerKernel* ifma_kernel() {
  const auto others = vector_kernels();
  if (others.empty() || others.front()->name() != "avx512" || !__builtin_cpu_supports("avx512ifma")) {
    return nullptr;
  }
  static const IfmaKernel kernel(*others.front());
  return &kernel;
}

}  // namespace psphunt

#else

const psphunt::PowerKernel* psphunt::ifma_kernel() { return nullptr; }

#endif
