// Each kind of condition, and the rules on whole criteria: which implies which, and which are sound.
#include "criteria/conditions.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "arith/big.hpp"
#include "arith/lists.hpp"
#include "criteria/names.hpp"
#include "criteria/plain_tests.hpp"

namespace psphunt {

void PassesBases::add_implications(Implications& implications) const {
  if (implies(test, Test::fermat)) implications.fermat_bases = bases;
  implications.characters |= implies(test, Test::euler_jacobi);
  implications.signatures |= implies(test, Test::strong);
  implications.odd_only |= !admits_even_numbers(test);
}

std::optional<Passed> PassesBases::screen(const mpz_class& n) const {
  std::vector<u64> in_row;
  if (table) {
    const std::optional<std::size_t> row = table->row_of(fits_u128(n) ? to_u128(n) : kMaxU128);
    if (!row) return std::nullopt;
    in_row = table->rows()[*row];
  }
  const auto passes = [&](Test which) {
    return passes_bases(which, n, bases, zero_base) && passes_bases(which, n, in_row, zero_base);
  };
  if (!passes(test)) return std::nullopt;
  TestSet passed = bit_of(test) | traits_of(test).implied;
  for (const Test other : kTestsWithBases) {
    const bool is_open = (passed & bit_of(other)) == 0 && (traits_of(other).implied & ~passed) == 0;
    if (is_open && passes(other)) passed |= bit_of(other);
  }
  return Passed{passed};
}

// A Carmichael number is odd, so it passes the Fermat test to base 2.
void IsCarmichael::add_implications(Implications& implications) {
  static constexpr std::array<u64, 1> kTwo = {2};
  implications.fermat_bases = kTwo;
  implications.korselt = true;
  implications.odd_only = true;
}

std::optional<Passed> IsCarmichael::screen(const mpz_class& n) {
  return passes_base(Test::fermat, n, 2) ? std::optional(Passed{bit_of(Test::carmichael)}) : std::nullopt;
}

bool IsCarmichael::admits(u128 n, const std::vector<u128>& factors) { return is_carmichael(n, factors); }

void PassesLucas::add_implications(Implications& implications) const {
  implications.lucas = lucas.parameters;
  implications.rank_signatures = traits_of(lucas.test).signatures;
  implications.odd_only = true;
}

std::optional<Passed> PassesLucas::screen(const mpz_class& n) const {
  const LucasTestSet passed = lucas_tests_passed(lucas.parameters, n);
  return (passed & bit_of(lucas.test)) != 0 ? std::optional(Passed{0, passed}) : std::nullopt;
}

void HasFactorCount::add_implications(Implications& implications) const {
  implications.fewest_factors = fewest;
  implications.most_factors = most;
}

std::vector<Condition> conditions_of(const Criterion& criterion) {
  std::vector<Condition> conditions;
  switch (criterion.test) {
    case Test::fermat:
    case Test::euler:
    case Test::euler_jacobi:
    case Test::strong:
    case Test::even:
      conditions.emplace_back(PassesBases{criterion.test, criterion.bases, criterion.zero_base, criterion.table});
      break;
    case Test::carmichael:
      conditions.emplace_back(IsCarmichael{});
      break;
    case Test::none:
      break;
  }
  if (criterion.lucas) conditions.emplace_back(PassesLucas{*criterion.lucas});
  if (criterion.trial_limit > 0) conditions.emplace_back(HasNoFactorUpTo{criterion.trial_limit});
  if (limits_factors(criterion))
    conditions.emplace_back(HasFactorCount{criterion.fewest_factors, criterion.most_factors});
  return conditions;
}

Implications implications_of(const Criterion& criterion) {
  Implications implications;
  for (const Condition& condition : conditions_of(criterion)) {
    std::visit([&](const auto& kind) { kind.add_implications(implications); }, condition);
  }
  return implications;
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
