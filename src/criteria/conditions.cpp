// What each condition implies and asks, and the rules on whole criteria: which implies which, and which are sound.
#include "criteria/conditions.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "arith/big.hpp"
#include "arith/lists.hpp"
#include "criteria/names.hpp"
#include "criteria/plain_tests.hpp"

namespace psphunt {
namespace {

// The tests that n passes to each base, and to those of its row of the table. None if n fails the criterion's own.
TestSet tests_passed_to_bases(const Criterion& criterion, const mpz_class& n) {
  std::vector<u64> in_row;
  if (criterion.table) {
    const std::optional<std::size_t> row = criterion.table->row_of(fits_u128(n) ? to_u128(n) : kMaxU128);
    if (!row) return 0;
    in_row = criterion.table->rows()[*row];
  }
  const auto passes = [&](Test test) {
    return passes_bases(test, n, criterion.bases, criterion.zero_base) &&
           passes_bases(test, n, in_row, criterion.zero_base);
  };
  if (!passes(criterion.test)) return 0;
  TestSet passed = bit_of(criterion.test) | traits_of(criterion.test).implied;
  for (const Test other : kTestsWithBases) {
    const bool is_open = (passed & bit_of(other)) == 0 && (traits_of(other).implied & ~passed) == 0;
    if (is_open && passes(other)) passed |= bit_of(other);
  }
  return passed;
}

}  // namespace

Implications implications_of(const Criterion& criterion) {
  Implications implied;
  if (implies(criterion.test, Test::fermat)) implied.bases = criterion.bases;
  if (criterion.test == Test::carmichael) {
    // A Carmichael number is odd, so it passes the Fermat test to base 2.
    implied.bases.push_back(2);
    implied.korselt = true;
  }
  implied.signatures = implies(criterion.test, Test::strong);
  implied.characters = implies(criterion.test, Test::euler_jacobi);
  implied.odd_only = !admits_even_numbers(criterion.test) || criterion.lucas;
  implied.trial_limit = criterion.trial_limit;
  implied.fewest_factors = criterion.fewest_factors;
  implied.most_factors = criterion.most_factors;
  if (criterion.lucas) {
    implied.lucas = criterion.lucas->parameters;
    implied.rank_signatures = traits_of(criterion.lucas->test).signatures;
  }
  return implied;
}

std::optional<Passed> screen(const Criterion& criterion, const mpz_class& n) {
  Passed passed;
  if (has_bases(criterion.test)) {
    passed.with_bases = tests_passed_to_bases(criterion, n);
    if (passed.with_bases == 0) return std::nullopt;
  } else if (criterion.test == Test::carmichael) {
    if (!passes_base(Test::fermat, n, 2)) return std::nullopt;
    passed.with_bases = bit_of(Test::carmichael);
  }
  if (criterion.lucas) {
    passed.lucas = lucas_tests_passed(criterion.lucas->parameters, n);
    if ((passed.lucas & bit_of(criterion.lucas->test)) == 0) return std::nullopt;
  }
  return passed;
}

bool admits_factors(const Criterion& criterion, u128 n, const std::vector<u128>& factors) {
  if (criterion.test == Test::carmichael && !is_carmichael(n, factors)) return false;
  return factors.front() > criterion.trial_limit && criterion.fewest_factors <= factors.size() &&
         factors.size() <= criterion.most_factors;
}

bool implies(const Criterion& narrow, const Criterion& wide) {
  // Each member is named here, so that a new one does not compile until it is weighed.
  const auto& [test, bases, zero_base_left_aside, trial_limit, fewest_factors, most_factors, lucas, table] = wide;
  const bool is_carmichael = narrow.test == Test::carmichael;
  // A Carmichael number has at least three prime factors, and any composite two.
  const u64 narrow_fewest = std::max<u64>(narrow.fewest_factors, is_carmichael ? 3 : 2);
  if (narrow_fewest > narrow.most_factors) return true;

  // A Carmichael number fails just those Fermat bases with which it shares a factor, and it is odd.
  const bool passes_bases =
      is_carmichael && test == Test::fermat
          ? std::ranges::all_of(bases, [](u64 base) { return std::has_single_bit(base); })
          : (test == Test::none || implies(narrow.test, test)) && std::ranges::includes(narrow.bases, bases);
  return passes_bases && (!table || table == narrow.table) &&
         (!lucas || (narrow.lucas && implies(*narrow.lucas, *lucas))) &&
         trial_limit <= std::max<u64>(narrow.trial_limit, admits_even_numbers(narrow.test) ? 0 : 2) &&
         fewest_factors <= narrow_fewest && std::min(narrow.most_factors, kMostPrimeFactors) <= most_factors;
}

std::string_view flaw_of(const Criterion& criterion) {
  const std::vector<u64>& bases = criterion.bases;
  if (!has_test(criterion)) return "there is no test";
  if (criterion.test == Test::even && criterion != Criterion{Test::even, bases})
    return "the even numbers take only bases";
  if (criterion.lucas) {
    if (criterion.test == Test::carmichael) return "a Lucas test is joined only to a test with bases";
    if (criterion.test == Test::none && !bases.empty()) return "a Lucas test alone takes no bases";
    if (const std::string_view flaw = flaw_of(*criterion.lucas); !flaw.empty()) return flaw;
  }
  if (criterion.table && !has_bases(criterion.test)) return "a table of bases needs a test with bases";
  if ((bases.empty() && !criterion.table) == has_bases(criterion.test))
    return "carmichael takes no bases, and other tests need one";
  if (std::ranges::adjacent_find(bases, std::greater_equal()) != bases.end()) return "the bases do not ascend";
  if (!bases.empty() && bases.front() < 2) return "a base is at least 2";
  if (criterion.most_factors < 2) return "a composite has at least two prime factors";
  if (criterion.fewest_factors > criterion.most_factors) return "the fewest prime factors exceed the most";
  return bases.size() > kMaxBases ? "there are at most 10,000 bases" : "";
}

Criterion checked(Criterion criterion) {
  std::vector<u64>& bases = criterion.bases;
  sort_distinct(bases);
  if (bases.empty() && !criterion.table) criterion.zero_base = ZeroBase::fail;
  if (criterion.trial_limit < 2) criterion.trial_limit = 0;
  if (criterion.fewest_factors < 2) criterion.fewest_factors = 0;
  if (criterion.most_factors >= kMostPrimeFactors) criterion.most_factors = kMaxU64;
  if (const std::string_view flaw = flaw_of(criterion); !flaw.empty()) throw InputError(std::string(flaw));
  return criterion;
}

Range checked(Range range) {
  if (range.from <= range.to) return range;
  throw InputError("the range is empty: from " + to_string(range.from) + " is greater than to " + to_string(range.to));
}

}  // namespace psphunt
