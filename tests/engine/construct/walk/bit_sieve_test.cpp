#include "engine/construct/walk/patterns.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <deque>
#include <random>

#include "arith/modular.hpp"

namespace psphunt::construct {
namespace {

// Random bits, which the stripe with the key u reads from byte (start + u·step) mod size on.
struct RandomTable {
  RandomTable(std::mt19937_64& random, bool ends)
      : size(2 + static_cast<u32>(random() % 300)),
        start(static_cast<u32>(random() % size)),
        step(static_cast<u32>(random() % size)),
        ends_clause(ends),
        bytes(size - 1 + kStripeBytes) {
    for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random());
  }

  [[nodiscard]] Pattern pattern() const {
    return {bytes.data(), SmallModulus(size).fraction(start), SmallModulus(size).fraction(step), size, ends_clause};
  }

  [[nodiscard]] bool bit(u32 key, u32 b) const {
    return (bytes[(start + u64{key} * step) % size + b / 8] >> b % 8) % 2 == 1;
  }

  u32 size;
  u32 start;
  u32 step;
  bool ends_clause;
  std::vector<std::uint8_t> bytes;
};

class RandomClauses {
 public:
  RandomClauses(std::mt19937_64& random, u32 singles, u32 parities) {
    for (u32 i = 0; i < singles; ++i) single_.push_back(tables_.emplace_back(random, true).pattern());
    for (u32 i = 0; i < parities; ++i) {
      for (u64 left = 1 + random() % 3; left != 0; --left)
        parity_.push_back(tables_.emplace_back(random, left == 1).pattern());
    }
  }

  [[nodiscard]] Clauses clauses() const { return {single_, parity_}; }

  [[nodiscard]] std::vector<u32> survivors(std::span<const Stripe> stripes, Numbering numbering) const {
    std::vector<u32> numbers;
    for (const auto [key, bits] : stripes) {
      for (u32 b = 0; b < bits; ++b) {
        if (allow(key, b)) numbers.push_back(key * numbering.key_weight + b * numbering.bit_weight);
      }
    }
    std::ranges::sort(numbers);
    return numbers;
  }

 private:
  [[nodiscard]] bool allow(u32 key, u32 b) const {
    bool parity = false;
    for (const RandomTable& table : tables_) {
      parity ^= table.bit(key, b);
      if (table.ends_clause && !std::exchange(parity, false)) return false;
    }
    return true;
  }

  std::deque<RandomTable> tables_;
  std::vector<Pattern> single_;
  std::vector<Pattern> parity_;
};

// Returns the fewest calls that a kernel took.
std::size_t expect_plain_survivors(const RandomClauses& clauses, std::span<const Stripe> stripes, Numbering numbering) {
  const std::vector<u32> expected = clauses.survivors(stripes, numbering);
  std::size_t fewest_calls = stripes.size();
  for (const PowerKernel* kernel : available_kernels()) {
    SieveRoom room;
    std::vector<u32> listed;
    std::size_t calls = 0;
    for (std::span<const Stripe> left = stripes; !left.empty(); ++calls) {
      const std::span<u32> some = bit_sieve_for(*kernel)(clauses.clauses(), left, numbering, room);
      // The list routines work on them in place.
      EXPECT_LE(some.size() + kPackingSlack, room.places.size());
      listed.insert(listed.end(), some.begin(), some.end());
    }
    std::ranges::sort(listed);
    EXPECT_EQ(listed, expected) << kernel->name();
    fewest_calls = std::min(fewest_calls, calls);
  }
  return fewest_calls;
}

TEST(BitSieve, ListsEverySurvivorAtAnyDensityAndNumbering) {
  std::mt19937_64 random(1);
  for (u32 round = 0; round < 60; ++round) {
    SCOPED_TRACE(round);
    const RandomClauses clauses(random, round % 12, round % 5);
    // As for a block of roots, for a short walk, and for the largest wheel.
    const Numbering numbering = std::array<Numbering, 3>{{{kStripeBits, 1}, {1, 4}, {1, 1'021'020}}}[random() % 3];
    std::vector<Stripe> stripes(1 + random() % 60);
    for (Stripe& stripe : stripes) {
      stripe = {static_cast<u32>(random() % ((u64{1} << 31) / numbering.key_weight)),
                random() % 2 == 0 ? kStripeBits : static_cast<u32>(random() % kStripeBits)};
    }
    expect_plain_survivors(clauses, stripes, numbering);
  }
}

TEST(BitSieve, CutsAStripeAnywhere) {
  std::mt19937_64 random(2);
  std::vector<Stripe> stripes;
  for (u32 bits = 0; bits <= kStripeBits; bits += bits < 40 || bits > kStripeBits - 20 ? 1 : 13)
    stripes.push_back({bits, bits});
  EXPECT_GT(expect_plain_survivors(RandomClauses(random, 0, 0), stripes, {kStripeBits, 1}), 1U);
}

// A call is one word short of enough, all of them full, when it takes a last full stripe.
TEST(BitSieve, HasRoomForTheFullestCallAndResumesAfterIt) {
  std::mt19937_64 random(3);
  std::vector<Stripe> stripes = {{0, kStripeBits - 32}};
  for (u32 key = 1; key < 3 * 32 * SieveRoom::kEnoughWords / kStripeBits; ++key) stripes.push_back({key, kStripeBits});
  EXPECT_GT(expect_plain_survivors(RandomClauses(random, 0, 0), stripes, {kStripeBits, 1}), 1U);
}

}  // namespace
}  // namespace psphunt::construct
