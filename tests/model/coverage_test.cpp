#include "model/ledger.hpp"

#include <gtest/gtest.h>

#include "store/sample_store.hpp"

namespace psphunt::testing {
namespace {

using Ranges = std::vector<Range>;

TEST(Coverage, NamesWhatLiesOutsideAndBetweenSegments) {
  const Ledger ledger = sample_ledger({sample_segment(101, 1, {0}), sample_segment(202, 1, {0})});
  EXPECT_EQ(gaps_in(ledger, {1, kMaxU128}), (Ranges{{1, 100}, {201, 201}, {302, kMaxU128}}));
  EXPECT_EQ(gaps_in(ledger, {202, 301}), Ranges{});
  EXPECT_FALSE(is_complete(ledger));
}

TEST(Coverage, TrustsFinishedUnitsOfTheSieveAlone) {
  Ledger ledger = sample_ledger({sample_segment(1, 5, {3, 0, 2})});
  EXPECT_EQ(gaps_in(ledger, {1, 500}), (Ranges{{101, 200}, {401, 500}}));
  EXPECT_EQ(missing_units(ledger.segments[0]), (Ranges{{1, 1}, {4, 4}}));
  ledger.segments[0].job.engine = EngineKind::construct;
  EXPECT_EQ(gaps_in(ledger, {10, 20}), (Ranges{{10, 20}}));
}

TEST(Coverage, NeedsAllPartsOfAnInterval) {
  Ledger ledger = sample_ledger({sample_segment(1, 3, {0, 2})});
  ledger.segments[0].finished[0].unit.parts = 2;
  EXPECT_EQ(gaps_in(ledger, {1, 300}), (Ranges{{1, 200}}));
}

TEST(Coverage, ReachesBothEndsOfTheNumbers) {
  EXPECT_TRUE(is_complete(sample_ledger({sample_segment(kMaxU128 - 99, 1, {0})})));
  EXPECT_EQ(gaps_in(sample_ledger({sample_segment(4, 1, {0})}), {0, 50}), Ranges{});
  EXPECT_EQ(gaps_in(sample_ledger({sample_segment(5, 1, {0})}), {0, 50}), (Ranges{{0, 4}}));
}

}  // namespace
}  // namespace psphunt::testing
