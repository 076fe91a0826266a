// Each kernel's cycles per modular multiplication, beside the floor that the multipliers set: two vectors of products a
// cycle, or one 64-bit product.
#include <benchmark/benchmark.h>

#include <chrono>
#include <random>

#include "arith/power_kernel.hpp"

namespace psphunt {
namespace {

constexpr std::size_t kBatch = 512;
constexpr int kExponentBits = 60;

// The clock that the core really runs at, from a chain of operations that take one cycle each.
double cycles_per_second() {
  double best = 0;
  for (int attempt = 0; attempt < 20; ++attempt) {
    constexpr int kRounds = 1'000'000;
    u64 x = 1;
    const auto start = std::chrono::steady_clock::now();
    for (int i = 0; i < kRounds; ++i) {
#pragma GCC unroll 8
      for (int link = 0; link < 8; ++link) {
        x += x;
        asm volatile("" : "+r"(x));
      }
    }
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    best = std::max(best, 8 * kRounds / elapsed.count());
  }
  return best;
}

template <typename Word, typename Powers>
void measure(benchmark::State& state, Word top, double floor, Powers powers) {
  static const double clock = cycles_per_second();
  std::mt19937_64 random(1);
  std::vector<Word> exponents(kBatch);
  std::vector<Word> moduli(kBatch);
  std::vector<Word> out(kBatch);
  for (std::size_t i = 0; i < kBatch; ++i) {
    exponents[i] = (random() | u64{1} << 63) >> (64 - kExponentBits);
    moduli[i] = (top - 1 - random() % 1'000'000) | 1;
  }
  for ([[maybe_unused]] auto round : state) {
    powers(exponents, moduli, out);
    benchmark::ClobberMemory();
  }
  using benchmark::Counter;
  state.counters["cycles"] =
      Counter(kBatch * kExponentBits / clock, Counter::kIsIterationInvariantRate | Counter::kInvert);
  state.counters["floor"] = floor;
}

// A step is one bit of the exponent of 2: a modular squaring, with a doubling folded in.
void register_kernel(const PowerKernel* kernel) {
  const auto add = [kernel](const std::string& row, auto body) {
    benchmark::RegisterBenchmark((kernel->name() + "/" + row).c_str(), body)->MinTime(0.2);
  };
  const auto narrow = [kernel](auto& exponents, auto& moduli, auto& out) { kernel->powers(2, exponents, moduli, out); };
  const auto wide = [kernel](auto& exponents, auto& moduli, auto& out) {
    kernel->wide_powers(2, exponents, moduli, out);
  };
  // The products of one step, over those that a cycle can start.
  const bool portable = kernel == &portable_kernel();
  const bool ifma = kernel == ifma_kernel();
  const double lanes = kernel->name().starts_with("avx512") ? 8 : (kernel->name() == "avx2" ? 4 : 2);
  const double in_doubles = portable ? 3 : 4 / (2 * lanes);
  const double in_words = portable ? 3 : 9 / (2 * lanes);
  const double in_ifma_limbs = 14 / (2 * lanes);
  add("below_2^43", [=](benchmark::State& state) { measure(state, u64{1} << 43, in_doubles, narrow); });
  add("below_1e15", [=](benchmark::State& state) { measure(state, kVectorModulusLimit, in_doubles, narrow); });
  add("below_2^59", [=](benchmark::State& state) { measure(state, kLimbModulusLimit, in_words, narrow); });
  add("below_2^64", [=](benchmark::State& state) { measure(state, kMaxU64, ifma ? in_ifma_limbs : 3, narrow); });
  if (ifma)
    add("below_2^100", [=](benchmark::State& state) { measure(state, kIfmaModulusLimit, in_ifma_limbs, wide); });
  add("below_2^128", [=](benchmark::State& state) { measure(state, kMaxU128, 10, wide); });
}

}  // namespace
}  // namespace psphunt

int main(int argc, char** argv) {
  for (const auto* kernel : psphunt::available_kernels()) psphunt::register_kernel(kernel);
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
