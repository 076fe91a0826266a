#include "engine/construct/tree/routes.hpp"

#include <gtest/gtest.h>

#include "engine/construct/plain_orders.hpp"

namespace psphunt::construct {
namespace {

using namespace psphunt::testing;

TEST(Korselt, ListsTheTermsThatDivisionFinds) {
  std::mt19937_64 random(1);
  std::size_t listed = 0;
  std::vector<u64> found;
  for (int round = 0; round < 30'000; ++round) {
    const u64 step = 2 + 2 * (random() % 200);
    const u64 k = 1 + (1 + random() % 720) * (2 + 2 * (random() % 360));
    if (std::gcd(k, step) != 1) continue;
    const u64 first = solve_congruence(k % step, 1, step).value().least + step * (1 + random() % 3);
    const Progression terms = Progression{first, step, 1 + random() % 3000}.up_to(k);
    std::vector<u64> expected;
    for (u64 i = 0; i < terms.count; ++i) {
      if ((k - 1) % (terms.at(i) - 1) == 0) expected.push_back(low_word(terms.at(i)));
    }
    list_korselt_terms(k, terms, found);
    std::ranges::sort(found);
    ASSERT_EQ(found, expected) << k << " with the step " << step;
    listed += found.size();
  }
  EXPECT_GT(listed, 3000U);
}

// The proof does not use that the three are prime, so any odd numbers with Korselt's divisibilities will do.
TEST(Korselt, ListsTheLeastOfEveryThreeThatMeetTheCriterion) {
  std::size_t triples = 0;
  std::vector<u64> found;
  for (u64 p = 5; p < 1600; p += 2) {
    list_least_of_three(p, kMaxU64, found);
    EXPECT_LT(static_cast<double>(found.size()), 12 * std::sqrt(p));
    for (u64 q = 3; q < p; q += 2) {
      for (u64 d = 1; d < q; ++d) {
        if (static_cast<u32>(q * p - 1) % static_cast<u32>(d) != 0) continue;
        const u64 r = (q * p - 1) / d + 1;
        if (r < p + 2 || (q * r - 1) % (p - 1) != 0 || (p * r - 1) % (q - 1) != 0) continue;
        ASSERT_TRUE(std::ranges::binary_search(found, q)) << q << " * " << p << " * " << r;
        std::vector<u64> up_to_it;
        list_least_of_three(p, q, up_to_it);
        ASSERT_TRUE(!up_to_it.empty() && up_to_it.back() == q) << q << " * " << p << " * " << r;
        ++triples;
      }
    }
  }
  EXPECT_GT(triples, 2000U);
}

}  // namespace
}  // namespace psphunt::construct
