#include "model/wording.hpp"

#include <gmock/gmock.h>

#include "store/sample_store.hpp"

namespace psphunt::testing {
namespace {

TEST(Claim, StatesEveryRuleAndIsExactOnlyWhenComplete) {
  const std::string numbers =
      " to bases 2, 18446744073709551615 with no prime factor up to 3 (a base that is 0 mod n is skipped)";
  Ledger finished = sample_ledger({sample_segment(1, 1, {0})});
  const std::string exact = "From 1 to 100 there is exactly 1 fermat pseudoprime" + numbers + ".";
  EXPECT_EQ(statement_of(finished, 1), exact + " " + std::string(kUnprovedRule));
  finished.segments[0].job.prime_rule = PrimeRule::proof;
  EXPECT_EQ(statement_of(finished, 1), exact);
  EXPECT_EQ(statement_of(sample_ledger({sample_segment(1, 1, {})}), 0),
            "The search from 1 to 100 is incomplete. So far it has found 0 fermat pseudoprimes" + numbers +
                ", and there may be more.");
}

TEST(Claim, NamesMissingShardsUnitsAndRanges) {
  const Ledger ledger = sample_ledger({sample_segment(1, 8, {0, 2, 3, 5, 6}), sample_segment(901, 6, {0, 1, 3})});
  EXPECT_THAT(missing_work(ledger), ::testing::ElementsAre("1 to 800 lacks 3 of its 8 units (shard 2/3)",
                                                           "901 to 1500 lacks 3 of its 6 units (ids 2, 4 to 5)",
                                                           "801 to 900 is not searched"));
}

}  // namespace
}  // namespace psphunt::testing
