#include "engine/sieve/prime_rule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "arith/big.hpp"
#include "primality/factor.hpp"
#include "primality/flint.hpp"

namespace psphunt::sieve {
namespace {

constexpr std::array<u64, 13> kPrimeBases = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41};

// Sorenson and Webster, "Strong pseudoprimes to twelve prime bases", Math. Comp. 86 (2017).
constexpr u128 kPsi12 = u128{399165290221} * 798330580441;
constexpr u128 kPsi13 = u128{1287836182261} * 2575672364521;

std::size_t prime_base_count(u128 bound) { return bound < kPsi12 ? 12 : 13; }

// Moves the numbers that fail the strong test from `numbers` to `composites`. It halves the exponent from (n − 1)/2
// on: n passes if the first power that is not 1 is −1, or if there is none.
void move_strong_failures(u64 base, std::vector<u128>& numbers, std::vector<u128>& composites,
                          CandidateTester& tester) {
  std::vector<u128> open = std::move(numbers);
  numbers.clear();
  std::vector<u128> exponents;
  for (int halvings = 1; !open.empty(); ++halvings) {
    exponents.clear();
    for (const u128 n : open) exponents.push_back((n - 1) >> halvings);
    const auto residues = tester.wide_powers(base, exponents, open);
    std::size_t still_open = 0;
    for (std::size_t i = 0; i < open.size(); ++i) {
      if (residues[i] == 1 && exponents[i] % 2 == 0) {
        open[still_open++] = open[i];
      } else {
        (residues[i] == 1 || residues[i] == open[i] - 1 ? numbers : composites).push_back(open[i]);
      }
    }
    open.resize(still_open);
  }
}

}  // namespace

bool may_use_prime_bases(const Job& job) {
  const std::vector<u64>& bases = job.criterion.bases;
  const bool has_nine_primes = std::includes(bases.begin(), bases.end(), kPrimeBases.begin(), kPrimeBases.begin() + 9);
  return job.range.to < kPsi13 && !has_nine_primes;
}

std::string statement_of(Rule rule, u128 bound) {
  switch (rule) {
    case Rule::square_root:
      return "Primes are told from pseudoprimes by sieving up to the square root, which needs no outside theorem.";
    case Rule::prime_bases:
      return fmt::format(
          "Primes are told from pseudoprimes by the strong test to the first {} primes, which no composite below {} "
          "passes (Sorenson and Webster, 2017).",
          prime_base_count(bound), to_string(bound < kPsi12 ? kPsi12 : kPsi13));
    case Rule::proof:
      return "Primes are told from pseudoprimes by a primality proof of each one.";
    case Rule::baillie_psw:
      break;
  }
  return "UNPROVED: primes are told from pseudoprimes by the Baillie-PSW test. A composite that passes it would be "
         "missed; none is known.";
}

void drop_primes(Rule rule, u128 bound, std::vector<u128>& numbers, CandidateTester& tester) {
  if (rule == Rule::prime_bases) {
    std::vector<u128> composites;
    for (const u64 base : std::span(kPrimeBases).first(prime_base_count(bound))) {
      move_strong_failures(base, numbers, composites, tester);
    }
    numbers = std::move(composites);
    return;
  }
  std::erase_if(numbers, [&](u128 n) {
    return tester.stopped() || (rule == Rule::proof ? is_proved_prime(n) : flint::passes_baillie_psw(to_big(n)));
  });
}

}  // namespace psphunt::sieve
