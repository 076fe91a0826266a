#include "engine/construct/walk/patterns.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "arith/big.hpp"

namespace psphunt::construct {
namespace {

using enum ResiduePatterns::Kind;

constexpr u64 kLargestOrigin = (u64{1} << 40) - 1;
constexpr u32 kLargestKey = ~u32{0};

// Whether (origin + key)/gap + x is of that kind mod q.
bool is_of_kind(ResiduePatterns::Kind kind, u32 q, u64 origin, u32 key, u32 gap, u32 x) {
  const u64 times_gap_squared = (origin + key + u64{gap} * x) % q * gap % q;
  const int symbol = mpz_ui_kronecker(times_gap_squared, mpz_class(q).get_mpz_t());
  return kind == units ? symbol != 0 : symbol == (kind == squares ? 1 : -1);
}

bool stripe_bit(const Pattern& pattern, u32 key, u32 x) { return (pattern.bytes_for(key)[x / 8] >> x % 8) % 2 == 1; }

u32 gap_coprime_to(std::mt19937_64& random, u32 modulus) {
  auto gap = static_cast<u32>(1 + random() % 1'021'020);
  while (std::gcd(gap, modulus) != 1) ++gap;
  return gap;
}

TEST(ResiduePatterns, TellTheKindOfEachTermOfAStripe) {
  std::mt19937_64 random(1);
  for (const u32 q : {3U, 5U, 43U, 127U, 997U, 65'537U}) {
    const ResiduePatterns patterns(q);
    for (const auto kind : {squares, nonsquares, units}) {
      for (const auto& [origin, key] : {std::pair<u64, u32>{0, 0}, {q - 1, 1}, {kLargestOrigin, kLargestKey}}) {
        const u32 gap = gap_coprime_to(random, q);
        const Pattern pattern = patterns.pattern(kind, origin, patterns.slope_for(gap));
        for (u32 x = 0; x < kStripeBits; ++x)
          ASSERT_EQ(stripe_bit(pattern, key, x), is_of_kind(kind, q, origin, key, gap, x)) << q << ", bit " << x;
      }
    }
  }
}

// The last prime is the largest that can get patterns.
TEST(ResiduePatterns, AreReadAtTheExactOffsetForTheLargestKeysAndOrigins) {
  std::mt19937_64 random(2);
  for (const u32 q : {3U, 7U, 257U, 997U, 1'048'573U}) {
    const ResiduePatterns patterns(q);
    for (u32 round = 0; round < 5000; ++round) {
      const u32 gap = gap_coprime_to(random, q);
      const u64 origin = kLargestOrigin - random() % q;
      const auto key = static_cast<u32>(round % 2 == 0 ? kLargestKey - random() % q : random());
      const Pattern pattern = patterns.pattern(units, origin, patterns.slope_for(gap));
      const auto offset = static_cast<u64>(pattern.bytes_for(key) - pattern.bytes);
      ASSERT_LT(offset, q);
      ASSERT_EQ(8 * offset * gap % q, (origin + key) % q) << q;
    }
  }
}

TEST(PairedPatterns, HaveTheBitsThatBothHave) {
  std::mt19937_64 random(3);
  for (const auto& [q, r] : {std::pair{3U, 5U}, {3U, 71U}, {19U, 23U}, {41U, 43U}, {67U, 71U}}) {
    const ResiduePatterns first(q);
    const ResiduePatterns second(r);
    const PairedPatterns paired(first, second);
    for (u32 round = 0; round < 400; ++round) {
      const u32 gap = gap_coprime_to(random, q * r);
      const auto first_kind = round % 2 == 0 ? squares : nonsquares;
      const auto second_kind = round % 4 < 2 ? squares : nonsquares;
      const Pattern one = first.pattern(first_kind, kLargestOrigin - random() % q, first.slope_for(gap));
      const Pattern other = second.pattern(second_kind, random() & kLargestOrigin, second.slope_for(gap));
      const u32 key = round % 3 == 0 ? kLargestKey - round : static_cast<u32>(random());
      const std::uint8_t* both = paired.both(one, first_kind, other, second_kind).bytes_for(key);
      for (u32 i = 0; i < kStripeBytes; ++i)
        ASSERT_EQ(both[i], one.bytes_for(key)[i] & other.bytes_for(key)[i]) << q << " and " << r;
    }
  }
}

}  // namespace
}  // namespace psphunt::construct
