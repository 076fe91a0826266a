// Modular powers in batches, where the searches spend their time: the kernels that take them, and the batch itself.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "arith/integer.hpp"

namespace psphunt {

// How many entries past the last one vector code may write, when it packs a list.
inline constexpr std::size_t kPackingSlack = 16;

// A batch of a few hundred hides the latency of the multipliers. Every modulus is odd and at least 3, the spans are
// equally long, and each result is the least residue. Any base and exponent will do; base 2 is the fastest. All kernels
// give the same results, from any thread.
class PowerKernel {
 public:
  virtual ~PowerKernel() = default;

  [[nodiscard]] virtual std::string name() const = 0;

  // out[i] = base^exponents[i] mod moduli[i]
  virtual void powers(u64 base, std::span<const u64> exponents, std::span<const u64> moduli,
                      std::span<u64> out) const = 0;
  // The same, for 128 bits.
  virtual void wide_powers(u64 base, std::span<const u128> exponents, std::span<const u128> moduli,
                           std::span<u128> out) const = 0;

  // out[i] = V(indices[i]) of the Lucas sequence (traces[i], 1), mod moduli[i]. Each trace is a least residue. Unless a
  // kernel overrides this, the chains run in Montgomery form.
  virtual void chains(std::span<const u64> traces, std::span<const u64> indices, std::span<const u64> moduli,
                      std::span<u64> out) const;

  // out[i] = 2^exponents[i] mod moduli[i], for any length; best in eights. Unless a kernel overrides this, GMP does it.
  virtual void long_powers_of_two(std::span<const mpz_class> exponents, std::span<const mpz_class> moduli,
                                  std::span<mpz_class> out) const;
};

// Integer Montgomery arithmetic alone; it runs on any CPU.
const PowerKernel& portable_kernel();

// The largest modulus that a vector kernel keeps in doubles. It hands larger ones to Montgomery arithmetic.
inline constexpr u64 kVectorModulusLimit = 1'000'000'000'000'000;

// The same for Lucas chains.
inline constexpr u64 kChainModulusLimit = 750'000'000'000'000;

// Powers of 2 take their Montgomery arithmetic in vectors too, for moduli from the least to below the limit.
inline constexpr u64 kLeastLimbModulus = u64{1} << 45;
inline constexpr u64 kLimbModulusLimit = u64{1} << 59;

// The vector kernels that this CPU can run, widest first; none if it has no fused multiply-add.
std::vector<const PowerKernel*> vector_kernels();

// With IFMA, powers of 2 stay in one word, in either of two rings. Each takes moduli from its least to below its limit.
inline constexpr u64 kLeastQuotientRingModulus = u64{1} << 25;
inline constexpr u64 kQuotientRingLimit = (u64{1} << 58) - (u64{1} << 46);
inline constexpr u64 kLeastMontgomeryRingModulus = u64{1} << 45;
inline constexpr u64 kMontgomeryRingLimit = u64{1} << 61;

// Other powers take two limbs while the moduli are below this.
inline constexpr u128 kIfmaModulusLimit = u128{1} << 100;

// The kernel for the 52-bit multipliers of AVX-512 IFMA, or null if this CPU lacks them. It leaves to the widest vector
// kernel what fits doubles, which are as fast, and what is too large.
const PowerKernel* ifma_kernel();

// The kernels that this CPU can run, fastest first.
std::vector<const PowerKernel*> available_kernels();

// The kernel that PSPHUNT_KERNEL names (InputError if this CPU has no such kernel), else the fastest. It is checked
// against GMP on the first call.
const PowerKernel& default_kernel();

// Compares a kernel with GMP at the edges of its ranges, and throws std::runtime_error if they differ.
void check_kernel(const PowerKernel& kernel);

// A growing list of powers to take, a^exponents[i] mod moduli[i], in words of 64 or 128 bits.
template <typename Word>
struct PowerBatch {
  // For callers that write to the lists themselves, and then raise `size`.
  void make_room(std::size_t more) {
    if (size + more <= moduli.size()) return;
    const std::size_t room = std::max(size + more, 2 * moduli.size());
    for (std::vector<Word>* list : {&exponents, &moduli, &residues}) list->resize(room);
  }

  void add(Word exponent, Word modulus) {
    make_room(1);
    exponents[size] = exponent;
    moduli[size++] = modulus;
  }

  // The residues last until the next call.
  std::span<const Word> take_powers(const PowerKernel& kernel, u64 base) {
    const std::span<Word> out(residues.data(), size);
    if constexpr (std::is_same_v<Word, u64>) {
      kernel.powers(base, {exponents.data(), size}, {moduli.data(), size}, out);
    } else {
      kernel.wide_powers(base, {exponents.data(), size}, {moduli.data(), size}, out);
    }
    return out;
  }

  // Takes Lucas chains in place of the powers, with the exponents as their indices. For words of 64 bits.
  void take_chains(const PowerKernel& kernel, const u64* traces) {
    kernel.chains({traces, size}, {exponents.data(), size}, {moduli.data(), size}, {residues.data(), size});
  }

  // Takes the powers, and keeps the entries i for which passes(i, residue), in order. `passes` may read only entry i.
  template <typename Passes>
  void keep_passing(const PowerKernel& kernel, u64 base, Passes passes) {
    const std::span<const Word> powers = take_powers(kernel, base);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < powers.size(); ++i) {
      if (!passes(i, powers[i])) continue;
      exponents[kept] = exponents[i];
      moduli[kept++] = moduli[i];
    }
    size = kept;
  }

  std::vector<Word> exponents;
  std::vector<Word> moduli;
  std::vector<Word> residues;
  std::size_t size = 0;
};

}  // namespace psphunt
