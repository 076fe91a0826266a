// What the rest of the program may know of a Test and of a LucasTest. Each traits_of() switches over all of its kind,
// so the compiler names what a new test must answer.
#pragma once

#include <array>
#include <optional>

#include "psphunt/types.hpp"

namespace psphunt {

// From the weakest to the strongest. Each is also the place of its column in a table of all four.
inline constexpr std::array<Test, 4> kTestsWithBases = {Test::fermat, Test::euler, Test::euler_jacobi, Test::strong};

// A set of tests, as in Pseudoprime::passed.
using TestSet = std::uint8_t;
constexpr TestSet bit_of(Test test) { return static_cast<TestSet>(1U << static_cast<unsigned>(test)); }

struct TestTraits {
  std::string_view name;
  std::string_view authors = {};  // its other name, if it has one
  TestSet implied = 0;            // whatever passes it passes these other tests, to the same bases
  bool has_bases = true;
  bool odd_only = true;  // it rejects every even n
  // Of the bases, at most one in this many lets a given odd composite pass. Some tests have no such bound.
  std::optional<unsigned> odds_against_a_liar = std::nullopt;
};

constexpr TestTraits traits_of(Test test) {
  constexpr TestSet kEulerAndFermat = bit_of(Test::euler) | bit_of(Test::fermat);
  switch (test) {
    case Test::fermat:
      return {.name = "fermat", .odd_only = false};
    case Test::euler:
      return {.name = "euler", .implied = bit_of(Test::fermat)};
    case Test::euler_jacobi:
      return {
          .name = "euler-jacobi", .authors = "Solovay-Strassen", .implied = kEulerAndFermat, .odds_against_a_liar = 2};
    case Test::strong:
      return {.name = "strong",
              .authors = "Miller-Rabin",
              .implied = kEulerAndFermat | bit_of(Test::euler_jacobi),
              .odds_against_a_liar = 4};
    case Test::carmichael:
      return {.name = "carmichael", .has_bases = false};
    case Test::none:
      return {.name = "none", .has_bases = false};
    case Test::even:
      return {.name = "even", .odd_only = false};
  }
  throw InputError("there is no such test");
}

constexpr bool has_bases(Test test) { return traits_of(test).has_bases; }
constexpr bool admits_even_numbers(Test test) { return !traits_of(test).odd_only; }

// Whether every number that passes the first test passes the second, to the same bases.
constexpr bool implies(Test first, Test second) {
  return first == second || (traits_of(first).implied & bit_of(second)) != 0;
}

// Tests are no scale: ask implies().
bool operator<(Test, Test) = delete;
bool operator<=(Test, Test) = delete;
bool operator>(Test, Test) = delete;
bool operator>=(Test, Test) = delete;

inline constexpr std::array<LucasTest, 5> kLucasTests = {LucasTest::lucas, LucasTest::strong, LucasTest::extra_strong,
                                                         LucasTest::almost_extra_strong, LucasTest::frobenius};

// A set of Lucas tests, as in Pseudoprime::passed_lucas.
using LucasTestSet = std::uint8_t;
constexpr LucasTestSet bit_of(LucasTest test) { return static_cast<LucasTestSet>(1U << static_cast<unsigned>(test)); }

struct LucasTraits {
  std::string_view name;
  LucasParameters usual_parameters = {};
  LucasTestSet implied = 0;  // whatever passes it passes these other tests, with the same parameters
  bool signatures = false;   // the ranks of all primes of n have as many factors 2
  bool needs_unit_q = false;
};

constexpr LucasTraits traits_of(LucasTest test) {
  switch (test) {
    case LucasTest::lucas:
      return {.name = "lucas"};
    case LucasTest::strong:
      return {.name = "strong-lucas", .implied = bit_of(LucasTest::lucas), .signatures = true};
    case LucasTest::extra_strong:
      return {"extra-strong-lucas",
              {LucasRule::baillie},
              static_cast<LucasTestSet>(bit_of(LucasTest::lucas) | bit_of(LucasTest::strong) |
                                        bit_of(LucasTest::almost_extra_strong) | bit_of(LucasTest::frobenius)),
              true,
              true};
    case LucasTest::almost_extra_strong:
      return {"almost-extra-strong-lucas", {LucasRule::baillie}, 0, true, true};
    case LucasTest::frobenius:
      return {.name = "frobenius", .usual_parameters = {LucasRule::fixed, 1, -1}, .implied = bit_of(LucasTest::lucas)};
  }
  throw InputError("there is no such test");
}

// Whether every number that passes the first test passes the second, with the same parameters.
constexpr bool implies(LucasTest first, LucasTest second) {
  return first == second || (traits_of(first).implied & bit_of(second)) != 0;
}

}  // namespace psphunt
