#include "request/values.hpp"

#include <gtest/gtest.h>

#include <random>
#include <set>

#include "arith/integer.hpp"

namespace psphunt::request {
namespace {

TEST(ParseBases, ReadsListsAsPeopleWriteThem) {
  for (const char* text :
       {"2,7,61", "61,7,2,7", "2, 7, 61", "2 7 61", "{2, 7, 61}", "[2;7;61]", "PRIMES:1,7,2^6 - 3"}) {
    EXPECT_EQ(parse_bases(text), (std::vector<u64>{2, 7, 61})) << text;
  }
  EXPECT_EQ(parse_bases("primes:4,6..9"), (std::vector<u64>{2, 3, 5, 6, 7, 8, 9}));
  EXPECT_EQ(parse_bases("2,325"), (std::vector<u64>{2, 325}));
  EXPECT_EQ(parse_bases("2^64-2..2^64-1"), (std::vector<u64>{kMaxU64 - 1, kMaxU64}));
  EXPECT_EQ(parse_bases("2..10001,primes:9").size(), kMaxBases);
}

TEST(ParseBases, CanKeepTheOrderTyped) {
  EXPECT_EQ(parse_bases_as_typed("174,137,5..7,primes:4,174"), (std::vector<u64>{174, 137, 5, 6, 7, 2, 3}));
}

TEST(ParseBases, RefusesWhatIsNoList) {
  for (const char* text : {"", "1", "0,2", "-3", "2,,3", "2,", "2^64", "2.5", "20..2", "2..", "20-2", "primes:0",
                           "primes:10001", "primes:1e18", "2..1e18", "2..2^64-1", "2..10001,20000", "two"}) {
    EXPECT_THROW(parse_bases(text), InputError) << text;
  }
}

TEST(FormatBases, GivesTheShortFormWhichReadsBack) {
  for (const char* text : {"2", "2,3,5,7", "primes:9", "primes:5,61", "2..20,61", "3,4,5,6,10..14"}) {
    EXPECT_EQ(format_bases(parse_bases(text)), text);
  }
  std::mt19937_64 random(1);
  for (int round = 0; round < 500; ++round) {
    const std::vector<u64> primes = first_primes(random() % 8 + 1);
    std::set<u64> chosen(primes.begin(), primes.end());
    for (u64 more = random() % 30; more > 0; --more) chosen.insert(2 + random() % 40);
    const std::vector<u64> bases(chosen.begin(), chosen.end());
    ASSERT_EQ(parse_bases(format_bases(bases)), bases);
  }
}

}  // namespace
}  // namespace psphunt::request
