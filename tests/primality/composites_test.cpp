#include "primality/composites.hpp"

#include <gtest/gtest.h>

#include "primality/factor.hpp"

namespace psphunt {
namespace {

TEST(CompositeScan, ListsWhatFactoringLeaves) {
  for (const auto& [range, limit] : std::vector<std::pair<Range, u64>>{
           {{1, 3}, 0}, {{1, 5}, 0}, {{5, 600'000}, 7}, {{7, 7}, 2}, {{4294967291, 4294968000}, 300}}) {
    std::vector<u128> expected;
    for (u128 n = range.from; n <= range.to; ++n) {
      const std::vector<u128> factors = prime_factors(n);
      if (factors.size() > 1 && factors.front() > limit) expected.push_back(n);
      ASSERT_EQ(has_factor_up_to(limit, n), !factors.empty() && factors.front() <= limit);
    }
    std::vector<u128> found;
    for (CompositeScan scan(range, limit); !scan.is_done();) {
      for (const u128 n : scan.next()) found.push_back(n);
    }
    EXPECT_EQ(found, expected);
  }
}

}  // namespace
}  // namespace psphunt
