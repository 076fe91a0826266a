#include "arith/montgomery_powers.hpp"
#include "arith/power_kernel.hpp"

namespace psphunt {
namespace {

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

}  // namespace

const PowerKernel& portable_kernel() {
  static const PortableKernel kernel;
  return kernel;
}

}  // namespace psphunt
