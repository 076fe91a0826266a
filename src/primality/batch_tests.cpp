#include "primality/batch_tests.hpp"

#include <algorithm>
#include <array>

#include "arith/big.hpp"
#include "arith/montgomery.hpp"
#include "arith/power_kernel.hpp"
#include "primality/factor.hpp"
#include "primality/plain_tests.hpp"

namespace psphunt {
namespace {

template <class Word>
int halvings_for(Test test, Word n) {
  if (test == Test::strong) return two_adic(n - 1);
  return test == Test::fermat ? 0 : 1;
}

int jacobi_symbol(u64 base, u128 n) {
  const std::array<mp_limb_t, 2> limbs = {low_word(n), high_word(n)};
  mpz_t view;
  return mpz_ui_kronecker(base, mpz_roinit_n(view, limbs.data(), 2));
}

// The verdict on an odd n, from x = base^((n - 1) >> halvings).
template <class Word>
bool passes_given_power(Test test, Word n, u64 base, Word x) {
  if (test == Test::fermat) return x == 1;
  if (x == 1 || x == n - 1) return test != Test::euler_jacobi || jacobi_symbol(base, n) == (x == 1 ? 1 : -1);
  int squarings = halvings_for(test, n) - 1;
  if (squarings == 0) return false;
  const Montgomery<Word> residues(n);
  x = residues.to_form(x);
  for (; squarings > 0 && x != residues.minus_one(); --squarings) x = residues.multiply(x, x);
  return x == residues.minus_one();
}

template <class Word>
void keep_passing_base(std::vector<u128>& numbers, Test test, u64 base, ZeroBase zero_base) {
  std::vector<Word> moduli(numbers.size());
  std::vector<Word> exponents(numbers.size());
  std::vector<Word> powers(numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const auto n = static_cast<Word>(numbers[i]);
    moduli[i] = std::max<Word>(3, n >> two_adic(n));
    exponents[i] = (n - 1) >> halvings_for(test, n);
  }
  if constexpr (sizeof(Word) == sizeof(u64)) {
    default_kernel().powers(base, exponents, moduli, powers);
  } else {
    default_kernel().wide_powers(base, exponents, moduli, powers);
  }
  std::size_t kept = 0;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const auto n = static_cast<Word>(numbers[i]);
    // An even n has been tested only modulo its odd part, and a divisor of the base has a rule of its own.
    const bool is_open = n % 2 == 0 ? powers[i] <= 1 || moduli[i] == 3 : powers[i] == 0;
    if (is_open ? passes_base(test, to_big(n), base, zero_base) : passes_given_power(test, n, base, powers[i])) {
      numbers[kept++] = n;
    }
  }
  numbers.resize(kept);
}

}  // namespace

void keep_passing(std::vector<u128>& numbers, Test test, const std::vector<u64>& bases, ZeroBase zero_base) {
  std::erase_if(numbers, [&](u128 n) { return n < 2 || (n % 2 == 0 && test != Test::fermat); });
  const bool are_words = std::ranges::all_of(numbers, [](u128 n) { return high_word(n) == 0; });
  for (auto base = bases.begin(); base != bases.end() && !numbers.empty(); ++base) {
    (are_words ? keep_passing_base<u64> : keep_passing_base<u128>)(numbers, test, *base, zero_base);
  }
}

void keep_composites(std::vector<u128>& numbers) {
  // Largest first, since lists are mostly of pseudoprimes to the smallest.
  const std::vector<u64> twelve_primes = {37, 31, 29, 23, 19, 17, 13, 11, 7, 5, 3, 2};
  std::vector<u128> primes = numbers;
  keep_passing(primes, Test::strong, twelve_primes, ZeroBase::pass);
  std::erase_if(primes, [](u128 n) { return high_word(n) != 0 && !is_proved_prime(n); });
  auto prime = primes.begin();
  std::size_t kept = 0;
  for (const u128 n : numbers) {
    if (prime != primes.end() && *prime == n) {
      ++prime;
    } else if (n >= 4) {
      numbers[kept++] = n;
    }
  }
  numbers.resize(kept);
}

}  // namespace psphunt
