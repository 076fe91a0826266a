#include "criteria/conditions.hpp"

#include <gtest/gtest.h>

#include "criteria/plain_tests.hpp"

namespace psphunt {
namespace {

TEST(Implies, HoldsJustWhereNoNumberShowsOtherwise) {
  for (const auto first : kTestsWithBases) {
    for (const auto second : kTestsWithBases) {
      bool has_exception = false;
      for (long n = 2; n < 2000 && !has_exception; ++n) {
        for (const long base : {2, 3, 9}) has_exception |= passes_base(first, n, base) && !passes_base(second, n, base);
      }
      EXPECT_NE(implies(first, second), has_exception) << name_of(first) << ", " << name_of(second);
    }
    EXPECT_FALSE(implies(first, psphunt::Test::carmichael) || implies(psphunt::Test::carmichael, first));
  }
}

TEST(Implies, WeighsEachMemberOfACriterion) {
  using enum psphunt::Test;
  const Criterion wide{fermat, {2, 4}};
  const std::vector<Criterion> narrower = {{euler, {2, 4}},
                                           {fermat, {2, 3, 4}},
                                           {.test = fermat, .bases = {2, 4}, .trial_limit = 3},
                                           {.test = fermat, .bases = {2, 4}, .fewest_factors = 4},
                                           {.test = fermat, .bases = {2, 4}, .most_factors = 9},
                                           {.test = fermat, .bases = {2, 4}, .lucas = LucasCriterion{}},
                                           {.test = fermat, .bases = {2, 4}, .table = BaseTable("0", {{3}})}};
  const Criterion carmichael_numbers{carmichael, {}};
  EXPECT_TRUE(implies(carmichael_numbers, wide));
  for (const Criterion& narrow : narrower) {
    EXPECT_TRUE(implies(narrow, wide) && implies(narrow, narrow));
    EXPECT_FALSE(implies(wide, narrow) || implies(carmichael_numbers, narrow));
  }
}

TEST(Conditions, ImplyTheFactsOfTheMethodsTable) {
  using enum psphunt::Test;
  for (const auto test : kTestsWithBases) {
    const Criterion criterion{test, {3, 5}, ZeroBase::fail, 7};
    const Implications implied = implications_of(criterion);
    EXPECT_TRUE(std::ranges::equal(implied.bases, criterion.bases));
    EXPECT_EQ(implied.odd_only, test != fermat);
    EXPECT_EQ(implied.characters, test == euler_jacobi || test == strong);
    EXPECT_EQ(implied.signatures, test == strong);
    EXPECT_FALSE(implied.korselt);
    EXPECT_EQ(implied.trial_limit, 7U);
  }
  const Implications implied = implications_of({carmichael, {}});
  EXPECT_TRUE(implied.korselt && implied.odd_only && !implied.characters && !implied.signatures);
}

TEST(Conditions, OneQuestionHasOneForm) {
  using enum psphunt::Test;
  EXPECT_EQ(checked(Criterion{strong, {3, 2, 3}, ZeroBase::fail, 1}), (Criterion{strong, {2, 3}}));
  EXPECT_EQ(checked(Criterion{carmichael, {}, ZeroBase::pass}), (Criterion{carmichael, {}}));
  for (const Criterion& flawed :
       {Criterion{strong, {}}, {strong, {1, 2}}, {carmichael, {2}}, {even, {2}, ZeroBase::pass}}) {
    EXPECT_THROW(checked(flawed), InputError);
  }
  EXPECT_THROW(checked(Criterion{static_cast<psphunt::Test>(7), {2}}), InputError);
}

}  // namespace
}  // namespace psphunt
