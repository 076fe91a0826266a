// A kernel gives the first power of each test, and the rest is done in words. GMP takes only the rare special cases.
#include "criteria/batch_tests.hpp"

#include <algorithm>
#include <array>

#include "arith/big.hpp"
#include "arith/montgomery.hpp"
#include "arith/power_kernel.hpp"
#include "criteria/plain_tests.hpp"

namespace psphunt {
namespace {

// How often n - 1 is halved to give the exponent of the test's first power.
template <class Word>
int halvings_for(Test test, Word n) {
  switch (test) {
    case Test::fermat:
      return 0;
    case Test::euler:
    case Test::euler_jacobi:
      return 1;
    case Test::strong:
      return two_adic(n - 1);
    case Test::carmichael:
    case Test::none:
    case Test::even:
      break;
  }
  throw std::logic_error("this test has no base");
}

int symbol_of_base(u64 base, u128 n) {
  const std::array<mp_limb_t, 2> limbs = {low_word(n), high_word(n)};
  mpz_t view;
  return mpz_ui_kronecker(base, mpz_roinit_n(view, limbs.data(), 2));
}

// Whether an odd n passes, given x = base^((n - 1) >> halvings).
template <class Word>
bool passes_given_power(Test test, Word n, u64 base, Word x) {
  if (test == Test::fermat) return x == 1;
  if (x == 1 || x == n - 1) return test != Test::euler_jacobi || symbol_of_base(base, n) == (x == 1 ? 1 : -1);
  int squarings = halvings_for(test, n) - 1;
  if (squarings == 0) return false;
  const Montgomery<Word> residues(n);
  x = residues.to_form(x);
  for (; squarings > 0 && x != residues.minus_one(); --squarings) x = residues.multiply(x, x);
  return x == residues.minus_one();
}

template <class Word>
void keep_passing_base(std::vector<u128>& numbers, Test test, u64 base, ZeroBase zero_base, const PowerKernel& kernel) {
  PowerBatch<Word> batch;
  batch.make_room(numbers.size());
  for (const u128 number : numbers) {
    const auto n = static_cast<Word>(number);
    batch.add((n - 1) >> halvings_for(test, n), std::max<Word>(3, n >> two_adic(n)));
  }
  std::size_t kept = 0;
  batch.keep_passing(kernel, base, [&](std::size_t i, Word power) {
    const auto n = static_cast<Word>(numbers[i]);
    // An even n has been tested only modulo its odd part, and a divisor of the base has a rule of its own.
    const bool is_open = n % 2 == 0 ? power <= 1 || batch.moduli[i] == 3 : power == 0;
    const bool passes =
        is_open ? passes_base(test, to_big(n), base, zero_base) : passes_given_power(test, n, base, power);
    if (passes) numbers[kept++] = n;
    return passes;
  });
  numbers.resize(kept);
}

// A kernel takes one base at a time, so the numbers are sorted by their rows.
void keep_passing_own_rows(std::vector<u128>& numbers, const Criterion& criterion, const PowerKernel& kernel) {
  std::vector<std::pair<u32, u32>> places;  // a row, and a place among the numbers
  for (u32 i = 0; i < numbers.size(); ++i) {
    if (const auto row = criterion.table->row_of(numbers[i])) places.emplace_back(*row, i);
  }
  std::ranges::sort(places);
  std::vector<u128> passing;
  std::vector<u128> in_row;
  for (auto place = places.begin(); place != places.end(); in_row.clear()) {
    const u32 row = place->first;
    for (; place != places.end() && place->first == row; ++place) in_row.push_back(numbers[place->second]);
    keep_passing(in_row, criterion.test, criterion.table->rows()[row], criterion.zero_base, kernel);
    passing.insert(passing.end(), in_row.begin(), in_row.end());
  }
  std::ranges::sort(passing);
  std::erase_if(numbers, [&](u128 n) { return !std::ranges::binary_search(passing, n); });
}

}  // namespace

void keep_passing(std::vector<u128>& numbers, Test test, const std::vector<u64>& bases, ZeroBase zero_base,
                  const PowerKernel& kernel) {
  std::erase_if(numbers, [&](u128 n) { return n < 2 || (n % 2 == 0 && !admits_even_numbers(test)); });
  if (test == Test::even) {
    // The kernels need an odd modulus, and such numbers are few.
    std::erase_if(numbers, [&](u128 n) { return !passes_bases(test, to_big(n), bases); });
    return;
  }
  const bool are_words = std::ranges::all_of(numbers, [](u128 n) { return high_word(n) == 0; });
  for (auto base = bases.begin(); base != bases.end() && !numbers.empty(); ++base) {
    (are_words ? keep_passing_base<u64> : keep_passing_base<u128>)(numbers, test, *base, zero_base, kernel);
  }
}

void keep_passing(std::vector<u128>& numbers, const Criterion& criterion, const PowerKernel& kernel) {
  keep_passing(numbers, criterion.test, criterion.bases, criterion.zero_base, kernel);
  if (criterion.table) keep_passing_own_rows(numbers, criterion, kernel);
  if (const std::optional<LucasCriterion>& lucas = criterion.lucas) {
    std::erase_if(numbers, [&](u128 n) {
      return (lucas_tests_passed_in_words(lucas->parameters, n) & bit_of(lucas->test)) == 0;
    });
  }
}

bool exposes_all(u64 base, Test test, std::span<const u128> numbers) {
  const std::vector<u64> bases = {base};
  for (std::size_t batch_size = 32; !numbers.empty(); batch_size *= 2) {
    const std::span<const u128> first = numbers.first(std::min(batch_size, numbers.size()));
    std::vector<u128> batch(first.begin(), first.end());
    keep_passing(batch, test, bases, ZeroBase::pass);
    if (!batch.empty()) return false;
    numbers = numbers.subspan(first.size());
  }
  return true;
}

LucasTestSet lucas_tests_passed_in_words(const LucasParameters& parameters, u128 n) {
  // 2^128 − 1 goes to GMP, since n + 1 would overflow.
  if (n >= 3 && n % 2 == 1 && n != kMaxU128) {
    const std::optional<LucasChoice> choice = choose_sequence_in_words(parameters, n);
    if (!choice || !chain_closes(choice->sequence, choice->epsilon == 1 ? n - 1 : n + 1, n)) return 0;
  }
  return lucas_tests_passed(parameters, to_big(n));
}

}  // namespace psphunt
