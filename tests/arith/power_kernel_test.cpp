#include "arith/power_kernel.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <random>

#include "arith/big.hpp"
#include "arith/montgomery_powers.hpp"

namespace psphunt {
namespace {

bool agrees_with_gmp(const PowerKernel& kernel, u64 base, const std::vector<u64>& exponents,
                     const std::vector<u64>& moduli) {
  std::vector<u64> out(moduli.size());
  kernel.powers(base, exponents, moduli, out);
  for (std::size_t i = 0; i < moduli.size(); ++i) {
    if (power_mod(base, exponents[i], moduli[i]) != out[i]) return false;
  }
  return true;
}

TEST(PowerKernel, AgreesWithGmpOnBothSidesOfEachRange) {
  std::mt19937_64 random(1);
  for (const PowerKernel* kernel : available_kernels()) {
    for (const u64 base : {u64{0}, u64{1}, u64{2}, u64{3}, u64{41}, u64{1} << 32, kVectorModulusLimit, kMaxU64}) {
      const u64 scaling_limit = std::max<u64>(2 * kVectorModulusLimit / std::max<u64>(base, 1), 1000);
      for (const u64 edge : {u64{1000},
                             u64{1} << 14,
                             u64{1} << 35,
                             kLeastLimbModulus,
                             kLimbModulusLimit,
                             kLeastQuotientRingModulus,
                             kQuotientRingLimit,
                             kLeastMontgomeryRingModulus,
                             kMontgomeryRingLimit,
                             u64{1} << 43,
                             u64{1} << 47,
                             scaling_limit,
                             kVectorModulusLimit,
                             u64{1} << 51,
                             u64{1} << 53,
                             lazy_modulus_limit(2),
                             lazy_modulus_limit(1),
                             u64{1} << 62,
                             u64{1} << 63,
                             kMaxU64 - 498}) {
        std::vector<u64> moduli;
        std::vector<u64> exponents;
        for (u64 i = 0; i < 499; ++i) {
          moduli.push_back(((edge - 498) | 1) + 2 * i);
          exponents.push_back(i % 7 == 0 ? kMaxU64 : random());
        }
        EXPECT_TRUE(agrees_with_gmp(*kernel, base, exponents, moduli))
            << kernel->name() << ", base " << base << ", near " << edge;
      }
    }
  }
}

TEST(PowerKernel, AgreesWithGmpOnBatchesOfAnySizeAndShape) {
  EXPECT_TRUE(rc::check([] {
    const auto of_bits = [](int bits) {
      return rc::gen::resize(100, rc::gen::inRange<u64>(0, kMaxU64 >> (64 - bits)));
    };
    const auto any_width = rc::gen::resize(100, rc::gen::inRange(1, 65));
    const auto count = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, 140));
    const u64 base = *rc::gen::oneOf(rc::gen::just(u64{2}), of_bits(*any_width));
    const auto exponents = *rc::gen::container<std::vector<u64>>(count, of_bits(*any_width));
    auto moduli = *rc::gen::container<std::vector<u64>>(count, of_bits(*any_width));
    for (u64& modulus : moduli) modulus = std::max<u64>(modulus | 1, 3);
    for (const PowerKernel* kernel : available_kernels()) RC_ASSERT(agrees_with_gmp(*kernel, base, exponents, moduli));
  }));
}

TEST(PowerKernel, AgreesWithGmpOnBlocksThatMixTheRanges) {
  std::mt19937_64 random(3);
  for (const u64 limit : {kVectorModulusLimit, kLimbModulusLimit, kQuotientRingLimit, kMontgomeryRingLimit}) {
    for (const u64 least : {u64{3}, u64{1} << 14, kLeastQuotientRingModulus / 2, kLeastQuotientRingModulus,
                            kLeastLimbModulus / 16, kLeastLimbModulus, kLeastMontgomeryRingModulus}) {
      for (int exponent_bits = 1; exponent_bits <= 64; ++exponent_bits) {
        std::vector<u64> moduli;
        std::vector<u64> exponents;
        for (int i = 0; i < 64; ++i) {
          moduli.push_back((i % 2 == 0 ? least + random() % least : limit - 1 - random() % (limit / 2 >> i % 48)) | 1);
          exponents.push_back((i % 3 == 0 ? kMaxU64 : random()) >> (64 - exponent_bits));
        }
        for (const PowerKernel* kernel : available_kernels())
          ASSERT_TRUE(agrees_with_gmp(*kernel, 2, exponents, moduli)) << kernel->name();
      }
    }
  }
}

// A ring's roundings are largest just below its limit, and just below a power of 2.
TEST(PowerKernel, PowersOfTwoAgreeWithGmpOnWholeBlocksBetweenDoublesAndWords) {
  std::mt19937_64 random(4);
  std::vector<u64> limits = {kLimbModulusLimit, kQuotientRingLimit, kMontgomeryRingLimit};
  for (int bits = 50; bits <= 62; ++bits) limits.push_back(u64{1} << bits);
  for (const u64 limit : limits) {
    for (const u64 width : {limit >> 20, limit / 2}) {
      std::vector<u64> moduli(1024);
      std::vector<u64> exponents(moduli.size());
      for (u64& modulus : moduli) modulus = (limit - 1 - random() % width) | 1;
      for (std::size_t i = 0; i < exponents.size(); ++i) exponents[i] = random() >> i / 64 * 3;
      for (const PowerKernel* kernel : available_kernels())
        ASSERT_TRUE(agrees_with_gmp(*kernel, 2, exponents, moduli)) << kernel->name() << ", below " << limit;
    }
  }
}

TEST(PowerKernel, WidePowersAgreeWithGmpAtEveryWidth) {
  std::mt19937_64 random(2);
  for (const PowerKernel* kernel : available_kernels()) {
    for (int shift = 0; shift < 127; ++shift) {
      std::vector<u128> moduli = {kMaxU128 >> shift};
      std::vector<u128> exponents = {kMaxU128};
      for (int i = 0; i < 4 + shift % 4 * 12; ++i) {
        moduli.push_back((from_words(random(), random()) >> shift) | 3);
        exponents.push_back(from_words(random(), random()) >> random() % 128);
      }
      for (const u64 base : {u64{2}, u64{3}, u64{random()}}) {
        std::vector<u128> out(moduli.size());
        kernel->wide_powers(base, exponents, moduli, out);
        for (std::size_t i = 0; i < moduli.size(); ++i) {
          ASSERT_EQ(to_big(out[i]), power_mod(base, to_big(exponents[i]), to_big(moduli[i]))) << kernel->name();
        }
      }
    }
  }
}

// Wrong in its last lane alone.
class OffByOneKernel final : public PowerKernel {
 public:
  [[nodiscard]] std::string name() const override { return "off-by-one"; }
  void powers(u64 base, std::span<const u64> exponents, std::span<const u64> moduli,
              std::span<u64> out) const override {
    portable_kernel().powers(base, exponents, moduli, out);
    ++out.back();
  }
  void wide_powers(u64 base, std::span<const u128> exponents, std::span<const u128> moduli,
                   std::span<u128> out) const override {
    portable_kernel().wide_powers(base, exponents, moduli, out);
  }
};

TEST(PowerKernel, LongPowersOfTwoAgreeWithGmpOnBothSidesOfEachLimb) {
  gmp_randclass random(gmp_randinit_mt);
  for (const PowerKernel* kernel : available_kernels()) {
    for (const u64 limbs : {1, 2, 3, 14, 80, 160, 161}) {
      for (u64 bits = 52 * limbs - 5; bits <= 52 * limbs + 1; ++bits) {
        const mpz_class full = (mpz_class(1) << bits) - 1;
        std::vector<mpz_class> moduli = {full, 3, full / 2 + 2};
        std::vector<mpz_class> exponents = {(mpz_class(1) << 150) - 1, 1, 0};
        while (moduli.size() < 3 + bits % 15) {
          moduli.emplace_back(random.get_z_bits(bits) | 3);
          exponents.emplace_back(random.get_z_bits(150));
        }
        std::vector<mpz_class> out(moduli.size());
        kernel->long_powers_of_two(exponents, moduli, out);
        for (std::size_t i = 0; i < moduli.size(); ++i)
          ASSERT_EQ(out[i], power_mod(2, exponents[i], moduli[i])) << kernel->name() << ", " << bits << " bits";
      }
    }
  }
}

TEST(PowerKernel, StartUpCheckPassesOursAndCatchesAFaultyOne) {
  for (const PowerKernel* kernel : available_kernels()) EXPECT_NO_THROW(check_kernel(*kernel));
  EXPECT_THROW(check_kernel(OffByOneKernel()), std::runtime_error);
}

}  // namespace
}  // namespace psphunt
