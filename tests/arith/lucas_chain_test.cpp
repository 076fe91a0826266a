#include "arith/lucas_chain.hpp"

#include <gtest/gtest.h>

#include <random>

#include "arith/big.hpp"
#include "arith/power_kernel.hpp"

namespace psphunt {
namespace {

u128 random_odd_modulus(std::mt19937_64& random) { return (from_words(random(), random()) >> random() % 127) | 3; }

LucasSequence random_sequence(std::mt19937_64& random) {
  const auto parameter = [&] { return (static_cast<i64>(random()) >> (34 + random() % 29)) / 2 * 2 + 1; };
  return {parameter() / 2, random() % 2 == 0 ? parameter() : parameter() / 3 * 2 + 1001};
}

// V(index) of (t, 1), as the trace of a power of the matrix (t −1; 1 0).
mpz_class by_matrices(const mpz_class& t, u128 index, const mpz_class& m) {
  using Matrix = std::array<mpz_class, 4>;
  const auto times = [&m](const Matrix& a, const Matrix& b) {
    return Matrix{(a[0] * b[0] + a[1] * b[2]) % m, (a[0] * b[1] + a[1] * b[3]) % m, (a[2] * b[0] + a[3] * b[2]) % m,
                  (a[2] * b[1] + a[3] * b[3]) % m};
  };
  Matrix power = {1, 0, 0, 1};
  for (Matrix square = {t, m - 1, 1, 0}; index != 0; index /= 2, square = times(square, square)) {
    if (index % 2 == 1) power = times(power, square);
  }
  return (power[0] + power[3]) % m;
}

TEST(LucasChain, TheSymbolIsGmps) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 100'000; ++round) {
    const i64 a = static_cast<i64>(random()) >> (1 + random() % 63);
    const u128 n = round % 100 == 0 ? 1 : random_odd_modulus(random) - 2 * (random() % 2);
    ASSERT_EQ(jacobi_symbol(a, n), mpz_si_kronecker(a, to_big(n).get_mpz_t())) << a << " over " << to_string(n);
  }
}

TEST(LucasChain, TheTraceIsPSquaredOverQLessTwo) {
  std::mt19937_64 random(2);
  for (int round = 0; round < 50'000; ++round) {
    const LucasSequence sequence = {random_sequence(random).p, random_sequence(random).q << round % 2};
    const u128 m = random_odd_modulus(random);
    const std::optional<u128> trace = trace_mod(sequence, m);
    ASSERT_EQ(trace.has_value(), gcd(to_big(m), sequence.q) == 1);
    if (trace) {
      ASSERT_LT(*trace, m);
      ASSERT_EQ(((to_big(*trace) + 2) * sequence.q - sequence.p * sequence.p) % to_big(m), 0);
    }
    if (high_word(m) != 0) continue;
    u64 listed = 0;
    list_traces(sequence, std::array{low_word(m)}, &listed);
    ASSERT_EQ(listed, trace.value_or(1));
  }
}

TEST(LucasChain, ALongListHasTheTracesOfItsModuli) {
  std::mt19937_64 random(4);
  std::vector<u64> moduli(600);
  std::vector<u64> traces(moduli.size());
  for (int round = 0; round < 2000; ++round) {
    const auto size = static_cast<i64>(1 + random() % (round % 2 == 0 ? 6 : 300));
    const LucasSequence sequence = {static_cast<i64>(random() >> (34 + random() % 30)), round % 4 < 2 ? size : -size};
    for (u64& m : moduli) m = std::max<u64>(random() >> random() % 62 | 1, 3);
    list_traces(sequence, moduli, traces.data());
    for (std::size_t i = 0; i < moduli.size(); ++i) ASSERT_EQ(traces[i], trace_mod(sequence, moduli[i]).value_or(1));
  }
}

TEST(LucasChain, UFollowsItsRecurrence) {
  std::mt19937_64 random(3);
  for (int round = 0; round < 50; ++round) {
    const LucasSequence sequence = random_sequence(random);
    mpz_class u = 0;
    mpz_class next = 1;
    for (u64 index = 0; index < 70; ++index) {
      ASSERT_EQ(lucas_u(sequence, index), u);
      u = std::exchange(next, mpz_class(sequence.p * next - sequence.q * u));
    }
  }
}

TEST(LucasChain, WideChainsAgreeWithMatrices) {
  std::mt19937_64 random(4);
  for (int round = 0; round < 200; ++round) {
    const u128 m = random_odd_modulus(random);
    const u128 trace = from_words(random(), random()) % m;
    const u128 index = from_words(random(), random()) >> random() % 128;
    ASSERT_EQ(to_big(lucas_chain(Montgomery<u128>(m), trace, index)), by_matrices(to_big(trace), index, to_big(m)));
  }
}

TEST(LucasChain, EveryKernelAgreesWithThePlainChain) {
  std::mt19937_64 random(5);
  for (const u64 top : {u64{8}, u64{1000}, u64{1} << 32, kChainModulusLimit, kChainModulusLimit + 100, u64{1} << 62,
                        (u64{1} << 62) + 100, kMaxU64}) {
    for (const std::size_t count : {1, 3, 4, 63, 64, 3000}) {
      std::vector<u64> traces;
      std::vector<u64> indices;
      std::vector<u64> moduli;
      std::vector<u64> expected;
      while (moduli.size() < count) {
        const u64 m =
            moduli.emplace_back(((top - 1 - random() % (top / 2) / (1 + random() % 2 * 1'000'000'000'000)) | 1));
        // Traces near m/2 make the residues largest.
        traces.push_back(random() % 2 == 0 ? random() % m : m / 2 + random() % 2);
        indices.push_back(random() % 50 == 0 ? 0 : random() >> random() % 64);
        expected.push_back(lucas_chain(Montgomery<u64>(m), traces.back(), indices.back()));
      }
      ASSERT_EQ(expected.back(), by_matrices(traces.back(), indices.back(), moduli.back()));
      for (const PowerKernel* kernel : available_kernels()) {
        std::vector<u64> out(count);
        kernel->chains(traces, indices, moduli, out);
        ASSERT_EQ(out, expected) << kernel->name() << " up to " << top;
      }
    }
  }
}

}  // namespace
}  // namespace psphunt
