// What serves every CPU: the portable kernel, the Lucas chains on which the other kernels fall back, and the choice of
// a kernel, which is checked against GMP before its first use.
#include "arith/power_kernel.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdlib>

#include "arith/big.hpp"
#include "arith/lucas_chain.hpp"
#include "arith/montgomery_powers.hpp"

namespace psphunt {
namespace {

__extension__ using i128 = __int128;

// One chain alone leaves the multiplier idle.
constexpr std::size_t kChainsSideBySide = 4;

// A chain in Montgomery form, with signed residues that need no correction. Let m < 2^62, and |x|, |y| < 2m. Then
// (x·y − k·m)/2^64 is below m + m/2 in size, as |k| <= 2^63. Less a constant of at most m/2, it is below 2m again.
class LooseChain {
 public:
  static constexpr u64 kModulusLimit = u64{1} << 62;

  LooseChain() = default;
  LooseChain(u64 trace, u64 index, u64 modulus)
      : modulus_(static_cast<i64>(modulus)), inverse_(word_inverse(modulus)), changes_(index ^ (index >> 1)) {
    const Montgomery<u64> ring(modulus);
    const auto centred = [&](u64 x) { return static_cast<i64>(x > modulus / 2 ? x - modulus : x); };
    odd_ = trace_ = centred(ring.to_form(trace));
    even_ = two_ = centred(ring.add(ring.one(), ring.one()));
  }

  // Takes in a bit of the index. It doubles the term of even index, unless that bit differs from the one above it.
  void step(u64 bit) {
    const i64 half = (changes_ & bit) != 0 ? odd_ : even_;
    odd_ = multiply(even_, odd_) - trace_;
    even_ = multiply(half, half) - two_;
  }

  // Out of Montgomery form, the size is below m.
  [[nodiscard]] u64 term(u64 index) const {
    const i64 plain = multiply(index % 2 == 0 ? even_ : odd_, 1);
    return static_cast<u64>(plain < 0 ? plain + modulus_ : plain);
  }

 private:
  [[nodiscard]] i64 multiply(i64 x, i64 y) const {
    const i128 product = i128{x} * y;
    const auto k = static_cast<i64>(static_cast<u64>(product) * inverse_);
    return static_cast<i64>(product >> 64) - static_cast<i64>((i128{k} * modulus_) >> 64);
  }

  i64 modulus_ = 0;
  u64 inverse_ = 0;
  u64 changes_ = 0;
  i64 trace_ = 0;
  i64 two_ = 0;
  i64 even_ = 0;  // of V(j) and V(j + 1), for the bits j so far
  i64 odd_ = 0;
};

void chains_side_by_side(const u64* traces, const u64* indices, const u64* moduli, u64* out) {
  std::array<LooseChain, kChainsSideBySide> chains;
  u64 all_bits = 0;
  for (std::size_t lane = 0; lane < chains.size(); ++lane) {
    chains[lane] = LooseChain(traces[lane], indices[lane], moduli[lane]);
    all_bits |= indices[lane];
  }
  for (u64 bit = std::bit_floor(all_bits); bit != 0; bit >>= 1) {
#pragma GCC unroll 4
    for (LooseChain& chain : chains) chain.step(bit);
  }
  for (std::size_t lane = 0; lane < chains.size(); ++lane) out[lane] = chains[lane].term(indices[lane]);
}

class PortableKernel final : public PowerKernel {
 public:
  [[nodiscard]] std::string name() const override { return "portable"; }

  void powers(u64 base, std::span<const u64> exponents, std::span<const u64> moduli,
              std::span<u64> out) const override {
    montgomery_powers(base, exponents.data(), moduli.data(), out.data(), moduli.size());
  }

  void wide_powers(u64 base, std::span<const u128> exponents, std::span<const u128> moduli,
                   std::span<u128> out) const override {
    montgomery_powers(base, exponents.data(), moduli.data(), out.data(), moduli.size());
  }
};

const PowerKernel& chosen_kernel() {
  const auto kernels = available_kernels();
  const char* wanted = std::getenv("PSPHUNT_KERNEL");
  if (wanted == nullptr || *wanted == '\0') return *kernels.front();
  std::string names;
  for (const PowerKernel* kernel : kernels) {
    if (kernel->name() == wanted) return *kernel;
    names += (names.empty() ? "" : ", ") + kernel->name();
  }
  throw InputError(fmt::format("PSPHUNT_KERNEL is '{}', but this CPU runs only these kernels: {}", wanted, names));
}

// Fills every lane of the widest kernel, and leaves a tail.
constexpr std::size_t kCheckedBatch = 75;

template <typename Word>
std::vector<Word> odd_numbers_down_from(Word top) {
  std::vector<Word> numbers(kCheckedBatch);
  for (std::size_t i = 0; i < kCheckedBatch; ++i) numbers[i] = ((top - 1) | 1) - 2 * i;
  return numbers;
}

template <typename Word>
void check_powers(const PowerKernel& kernel, u64 base, Word top_exponent, Word top_modulus) {
  PowerBatch<Word> batch = {odd_numbers_down_from(top_exponent), odd_numbers_down_from(top_modulus),
                            std::vector<Word>(kCheckedBatch), kCheckedBatch};
  const std::span<const Word> powers = batch.take_powers(kernel, base);
  for (std::size_t i = 0; i < kCheckedBatch; ++i) {
    if (power_mod(base, to_big(batch.exponents[i]), to_big(batch.moduli[i])) == to_big(powers[i])) continue;
    throw std::runtime_error(
        fmt::format("the {} kernel failed its check: it gives {} for {}^{} mod {}; try PSPHUNT_KERNEL=portable",
                    kernel.name(), powers[i], base, batch.exponents[i], batch.moduli[i]));
  }
}

void check_chains(const PowerKernel& kernel, u64 top) {
  const auto moduli = odd_numbers_down_from(top);
  const auto traces = odd_numbers_down_from(top - 2);
  const auto indices = odd_numbers_down_from(top / 3);
  std::vector<u64> out(kCheckedBatch);
  std::vector<u64> plain(kCheckedBatch);
  kernel.chains(traces, indices, moduli, out);
  for (std::size_t i = 0; i < kCheckedBatch; ++i)
    plain[i] = lucas_chain(Montgomery<u64>(moduli[i]), traces[i], indices[i]);
  if (out == plain) return;
  throw std::runtime_error(
      fmt::format("the {} kernel failed its check of the Lucas chains; try PSPHUNT_KERNEL=portable", kernel.name()));
}

}  // namespace

const PowerKernel& portable_kernel() {
  static const PortableKernel kernel;
  return kernel;
}

void PowerKernel::chains(std::span<const u64> traces, std::span<const u64> indices, std::span<const u64> moduli,
                         std::span<u64> out) const {
  for (std::size_t i = 0; i < moduli.size();) {
    if (i + kChainsSideBySide <= moduli.size() &&
        std::ranges::max(moduli.subspan(i, kChainsSideBySide)) < LooseChain::kModulusLimit) {
      chains_side_by_side(&traces[i], &indices[i], &moduli[i], &out[i]);
      i += kChainsSideBySide;
    } else {
      out[i] = lucas_chain(Montgomery<u64>(moduli[i]), traces[i], indices[i]);
      ++i;
    }
  }
}

std::vector<const PowerKernel*> available_kernels() {
  std::vector<const PowerKernel*> kernels = vector_kernels();
  if (const PowerKernel* fastest = ifma_kernel()) kernels.insert(kernels.begin(), fastest);
  kernels.push_back(&portable_kernel());
  return kernels;
}

const PowerKernel& default_kernel() {
  static const PowerKernel* const checked = [] {
    const PowerKernel& kernel = chosen_kernel();
    check_kernel(kernel);
    return &kernel;
  }();
  return *checked;
}

// The moduli lie just below each size at which some kernel changes its arithmetic or its window.
void PowerKernel::long_powers_of_two(std::span<const mpz_class> exponents, std::span<const mpz_class> moduli,
                                     std::span<mpz_class> out) const {
  for (std::size_t i = 0; i < moduli.size(); ++i) out[i] = power_mod(2, exponents[i], moduli[i]);
}

void check_kernel(const PowerKernel& kernel) {
  for (const u64 base : {u64{2}, u64{3}, kMaxU64}) {
    for (const u64 top : {u64{2 * kCheckedBatch + 1}, u64{1} << 14, u64{1} << 35, u64{1} << 43, u64{1} << 47,
                          2 * kVectorModulusLimit / 3, kVectorModulusLimit, kLimbModulusLimit, kQuotientRingLimit,
                          kMontgomeryRingLimit, lazy_modulus_limit(2), lazy_modulus_limit(1), kMaxU64}) {
      check_powers<u64>(kernel, base, top / 3 + 2 * kCheckedBatch, top);
    }
    for (const u128 top : {kIfmaModulusLimit, kMaxU128}) check_powers<u128>(kernel, base, top / 7, top);
  }
  for (const u64 top : {u64{1} << 14, kChainModulusLimit, u64{1} << 62}) check_chains(kernel, top);
}

}  // namespace psphunt
