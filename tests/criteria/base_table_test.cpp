#include "criteria/base_table.hpp"

#include <gmock/gmock.h>

#include <random>

namespace psphunt {
namespace {

// The compiler is the judge of C's rules.
#define EXPECT_AS_IN_C(expression)                                                  \
  for (const u64 n : {u64{0}, u64{3}, u64{2047}, u64{0x123456789abcdef1}, kMaxU64}) \
  EXPECT_EQ(Hash(#expression).of(n), static_cast<u64>(expression)) << n

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wparentheses"
TEST(Hash, HasTheOperatorsAndPrecedenceOfC) {
  EXPECT_AS_IN_C(n ^ n >> 16);
  EXPECT_AS_IN_C(n + 3 << 2 | n & 0xF0 ^ n % 7);
  EXPECT_AS_IN_C(n - 5 - n / 3 / 2 * 7);
  EXPECT_AS_IN_C(-n >> 3 ^ ~n * +3);
  EXPECT_AS_IN_C(n & 6 == 6 | 2);
  EXPECT_AS_IN_C((n < 3) + 2 * (n <= 3) + 4 * (n > 3) + 8 * (n >= 3) + 16 * (n != 3) + 32 * !n);
  EXPECT_AS_IN_C(n % 2 || n % 3 && n % 5);
  EXPECT_AS_IN_C(n > 3 ? n > 4000 ? 1 : 2 : n ? 3 : 4);
  EXPECT_AS_IN_C(n * 0x45d9f3b3335b369ULL + 010 + 0b101U + 7l);
}
#pragma GCC diagnostic pop

TEST(Hash, AssignsAndCutsShort) {
  EXPECT_EQ(Hash("h = n * 2; h = h + 1; h * h").of(5), 121U);
  EXPECT_EQ(Hash("n ^= 1; n <<= 2 + 1;\n n *= 3;").of(5), 96U);
  EXPECT_EQ(Hash("h = 4; h == n").of(4), 1U);
  EXPECT_EQ(Hash("u16(n) + u32(n << 16)").of(0x123456789), 0x67896789U);
}

TEST(Hash, HasNoValueWhereCHasNone) {
  EXPECT_EQ(Hash("1 + 9 % (n - 3)").of(3), std::nullopt);
  EXPECT_EQ(Hash("1 << n").of(64), std::nullopt);
  EXPECT_EQ(Hash("n ? 6 / n : 7").of(0), 7U);
  EXPECT_EQ(Hash("n && 6 / n").of(0), 0U);
}

TEST(Hash, AMistakeIsNamedWithItsPlace) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "missing, at the end"},        {"(n >> 3", "a ) is missing"},
      {"n >>> 3", "at character 5"},      {"x & 255", "x has no value"},
      {"h += n", "h has no value"},       {"n 3", "an operator or a ; is missing"},
      {"(uint32_t)n", "u32()"},           {"n * 18446744073709551616", "below 2^64"},
      {"n * 1.5", "at character 6"},      {"08", "no integer"},
      {"--n", "not supported"},           {std::string(4000, '('), "nested too deeply"},
      {std::string(5000, '1'), "at most"}};
  for (const auto& [text, cause] : cases) {
    const std::string& hash = text;
    EXPECT_THAT([&] { return Hash(hash).steps().size(); },
                ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(cause)))
        << text;
  }
}

std::string random_hash(std::mt19937_64& random, int depth) {
  const std::vector<std::string> signs = {"+", "-", "*", "/",  "%",  "<<", ">>",   "&",
                                          "|", "^", "<", "==", ">=", "&&", "? n :"};
  if (depth == 0) {
    const u64 word = random() % 2 == 0 ? random() : kMaxU64;
    return random() % 2 == 0 ? "n" : std::to_string(word >> (random() % 2 == 0 ? 58 : random() % 64));
  }
  const std::string left = random_hash(random, depth - 1);
  const std::string& sign = signs[random() % signs.size()];
  return "(" + left + sign + random_hash(random, static_cast<int>(random() % depth)) + ")";
}

TEST(Hash, ItsBoundsHoldEveryValue) {
  std::mt19937_64 random(1);
  int telling = 0;
  for (int round = 0; round < 4000; ++round) {
    const std::string text = random_hash(random, 1 + round % 3);
    const Hash hash(text);
    const u64 least = ((u64{1} << random() % 64) - random() % 40) % (kMaxU64 - 64);
    const std::optional<WordInterval> bounds = hash.bounds({least, least + 63});
    if (!bounds) continue;
    telling += bounds->most - bounds->least < kMaxU64 ? 1 : 0;
    for (u64 n = least; n <= least + 63; ++n) {
      const std::optional<u64> value = hash.of(n);
      ASSERT_TRUE(value && bounds->least <= *value && *value <= bounds->most) << text << " at " << n;
    }
  }
  EXPECT_GT(telling, 2000);
}

TEST(HashReach, NamesTheLeastNumberWithoutARow) {
  const auto all = [](u64 /*n*/) { return true; };
  EXPECT_EQ(reach_of(Hash("n >> 40"), 256, {3, kMaxU64}, all).stray, (u64{1} << 48) + 1);
  EXPECT_EQ(reach_of(Hash("n % 7"), 6, {3, kMaxU64}, all).stray, 13U);
  EXPECT_EQ(reach_of(Hash("n % 7"), 6, {3, kMaxU64}, [](u64 n) { return n > 13; }).stray, 27U);
  EXPECT_EQ(reach_of(Hash("5 / (n - 100001)"), 6, {3, kMaxU64}, all).stray, 100001U);
  EXPECT_EQ(reach_of(Hash("n == 0xffffffffffffffff"), 1, {3, kMaxU64}, all).stray, kMaxU64);
  for (const char* text : {"u32(n * 0xad625b89) >> 24", "u32(n * 77) * 256 >> 32", "n * n % 256"}) {
    const HashReach reach = reach_of(Hash(text), 256, {3, kMaxU64}, all);
    EXPECT_TRUE(reach.is_settled && !reach.stray) << text;
  }
}

}  // namespace
}  // namespace psphunt
