#include "request/values.hpp"

#include <gmock/gmock.h>

#include "arith/integer.hpp"

namespace psphunt::request {
namespace {

TEST(ParseInteger, ReadsEachFormExactly) {
  const std::vector<std::pair<std::string, std::string>> cases = {{"3.8e18", "3800000000000000000"},
                                                                  {"2^64-1e9", "18446744072709551616"},
                                                                  {"1e23", "100000000000000000000000"},
                                                                  {"25*10^9", "25000000000"},
                                                                  {"2.5 * 10**9", "2500000000"},
                                                                  {"1_000_000", "1000000"},
                                                                  {"1'000'000", "1000000"},
                                                                  {"3,825,123,056,546,413,051", "3825123056546413051"},
                                                                  {"4 759 123 141", "4759123141"},
                                                                  {"4\u202f759\u00a0123\u2009141", "4759123141"},
                                                                  {"3.825123056546413051E+18", "3825123056546413051"},
                                                                  {"2⁶⁴ − 2×3", "18446744073709551610"},
                                                                  {"(2^7+1)/3", "43"},
                                                                  {"2^3^2", "512"},
                                                                  {"-2^2", "-4"},
                                                                  {"10-3-2", "5"},
                                                                  {"1200e-2", "12"},
                                                                  {" 0341.0\r", "341"},
                                                                  {"0xFFff", "65535"}};
  for (const auto& [text, value] : cases) EXPECT_EQ(parse_integer(text).get_str(), value) << text;
}

TEST(ParseInteger, NamesTheCauseOfARefusal) {
  const std::vector<std::pair<std::string, std::string>> cases = {{"", "missing"},
                                                                  {"2^", "missing"},
                                                                  {"1e", "missing"},
                                                                  {"(2", "')'"},
                                                                  {"12abc", "'a'"},
                                                                  {"1__0", "'_'"},
                                                                  {"inf", "'i'"},
                                                                  {"1.5", "not an integer"},
                                                                  {"7/2", "not an integer"},
                                                                  {"1e-3", "not an integer"},
                                                                  {"4^0.5", "exponent"},
                                                                  {"1/0", "zero"},
                                                                  {"0^-1", "zero"},
                                                                  {"1,5", "groups of three"},
                                                                  {"1234,567", "groups of three"},
                                                                  {"1.000", "ambiguous"},
                                                                  {"1.000.000", "ambiguous"},
                                                                  {"9^9^9", "too large"},
                                                                  {"1e999999999999999999999", "too large"},
                                                                  {"10^100000", "too large"},
                                                                  {"\x1b[2J", "\\x1b"},
                                                                  {std::string(100'000, '('), "operators"}};
  for (const auto& refused : cases) {
    EXPECT_THAT([&] { parse_integer(refused.first); },
                ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(refused.second)))
        << refused.second;
  }
}

TEST(ParseInteger, ReachesTheStatedLimit) {
  EXPECT_EQ(parse_integer(std::string(kMaxDigits, '9')).get_str().size(), kMaxDigits);
  EXPECT_THROW(parse_integer(std::string(kMaxDigits + 1, '9')), InputError);
}

TEST(ParseWords, StopAtTheirWidth) {
  EXPECT_EQ(parse_u128("2^128-1"), kMaxU128);
  EXPECT_EQ(parse_u64("2^64-1"), kMaxU64);
  EXPECT_THAT([] { at_origin("--to", [] { return parse_u128("2^128"); }); },
              ::testing::ThrowsMessage<InputError>("--to: '2^128' is too large: it must be below 2^128"));
  EXPECT_THROW(parse_u64("2^64"), InputError);
  EXPECT_THROW(parse_u64("-1"), InputError);
}

}  // namespace
}  // namespace psphunt::request
