#include "engine/construct/tree/node.hpp"

#include <gtest/gtest.h>

#include "arith/power_kernel.hpp"
#include "engine/construct/plain_orders.hpp"

namespace psphunt::construct {
namespace {

using namespace psphunt::testing;

PrimeOrder random_prime_order(std::mt19937_64& random, int bits) {
  u64 q = 2 + (random() >> (64 - bits));
  while (!is_proved_prime(q)) --q;
  u64 lambda = q - 1;
  for (const u128 factor : prime_factors(q - 1)) lambda /= random() % 3 == 0 ? low_word(factor) : 1;
  return {q, lambda, 0, false};
}

Node random_node(std::mt19937_64& random, u64 largest, u64 most_terms) {
  const u64 step = 1 + random() % largest;
  u64 first = 1 + random() % largest;
  while (std::gcd(first, step) != 1) --first;
  const u64 k = 2 + random() % (largest - 1);
  return {k, {first, step, 1 + random() % most_terms % (kMaxU128 / 2 / k / step)}, 0};
}

TEST(ChildTerms, AreTheCandidatesThatMeetBothCongruences) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 3000; ++round) {
    const Node node = random_node(random, 1000, 3000);
    const PrimeOrder prime = random_prime_order(random, 6);
    std::vector<u128> expected;
    for (u128 i = 0; i < node.candidates.count; ++i) {
      const u128 c = node.candidates.at(i);
      if (c % prime.prime == 0 && (node.k * c - 1) % prime.lambda == 0 && c / prime.prime > 7)
        expected.push_back(c / prime.prime);
    }
    const auto terms = child_terms(node, prime);
    const auto child = terms ? child_node(node, prime, *terms, {7, 6, 0, false}) : std::nullopt;
    std::vector<u128> found;
    for (u128 i = 0; child && i < child->candidates.count; ++i) found.push_back(child->candidates.at(i));
    ASSERT_EQ(found, expected) << round;
  }
}

TEST(ChildSolver, AgreesWithThePlainOneUpToItsLimits) {
  std::mt19937_64 random(2);
  std::size_t alive_seen = 0;
  for (int round = 0; round < 600; ++round) {
    const u64 largest = std::array<u64, 4>{100, 1'000'000, kVectorModulusLimit, 2 * kVectorModulusLimit}[round % 4];
    Node node = random_node(random, largest, kVectorModulusLimit >> random() % 3 * 20);
    if (round % 8 == 2) node = random_node(random, 100'000'000'000, kVectorModulusLimit);
    ChildBatch batch;
    // Floats take the primes of up to 22 bits.
    const int bits = round % 3 == 0 ? 22 + round % 9 / 3 : 2 + static_cast<int>(random() % 38);
    std::vector<PrimeOrder> primes(1 + random() % ChildBatch::kCapacity);
    for (PrimeOrder& prime : primes) prime = random_prime_order(random, bits);
    std::ranges::sort(primes, {}, &PrimeOrder::prime);
    for (const PrimeOrder& prime : primes) batch.add(prime);
    for (const PowerKernel* kernel : available_kernels()) {
      const u64 alive = child_solver_for(*kernel)(node, batch);
      alive_seen += std::popcount(alive);
      ASSERT_LE(bit_length(alive), static_cast<int>(batch.size));
      for (std::size_t i = 0; i < batch.size; ++i) {
        const auto plain = child_terms(node, batch[i]);
        ASSERT_EQ((alive >> i) % 2 == 1, plain.has_value()) << "round " << round << ", prime " << batch.primes[i];
        if (plain) {
          ASSERT_TRUE(batch.terms[i] == *plain) << "round " << round << ", prime " << batch.primes[i];
        }
      }
    }
  }
  EXPECT_GT(alive_seen, 3000U);
}

}  // namespace
}  // namespace psphunt::construct
