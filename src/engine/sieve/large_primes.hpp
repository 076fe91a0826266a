// The multiples of large primes. F1 allows only about one in q of a prime q's multiples. For all but the smallest
// primes it is thus cheaper to list those than to spare them in a sieve, and it takes no memory for the window.
#pragma once

#include <array>
#include <cstring>
#include <vector>

#include "arith/modular.hpp"
#include "engine/sieve/candidates.hpp"
#include "engine/sieve/orders.hpp"

namespace psphunt::sieve {

// Finds the pseudoprimes of a parity in the window that are of the table's class, and that one of its primes beyond the
// patterns divides. Cost: a division a prime.
void test_allowed_multiples(const OrderTable& table, unsigned parity, Range window, SurvivorTester& tester);

// Finds the pseudoprimes in the window whose least factor is in `primes`, a range of integers above 2. It asks
// whether base^(c−1) ≡ 1 (mod q) for each odd n = q·c in turn, and so needs no order. Cost: a division a prime, a power
// if it has a multiple, and a multiplication for each further one.
void test_multiples_by_steps(u64 base, Range primes, Range window, SurvivorTester& tester);

// The same for a Lucas test, and primes above 61. Cost: a chain mod q for each c with no prime factor up to 61.
void test_multiples_by_chains(Range primes, Range window, SurvivorTester& tester);

// Picks the numbers with no prime factor up to 61 from a run of odd numbers. Starting a run costs a few products.
class RoughCofactors {
 public:
  RoughCofactors() {
    for (std::size_t w = 0; w < kPeriods.size(); ++w) {
      multiples_[w].resize((kPeriods[w] + kStride) / 8 + sizeof(u64));
      for (const u64 q : {3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61}) {
        if (kPeriods[w] % q != 0) continue;
        for (u64 i = q / 2; i < 8 * multiples_[w].size(); i += q) multiples_[w][i / 8] |= 1U << i % 8;
      }
    }
  }

  // Calls visit(k) for each k < count for which first + 2k is such a number, while go_on().
  template <typename Visit, typename GoOn>
  void for_each(u128 first, u64 count, Visit visit, GoOn go_on) const {
    std::array<u32, kPeriods.size()> places{};
#pragma GCC unroll 8
    for (std::size_t w = 0; w < places.size(); ++w) places[w] = static_cast<u32>(remainder_of(first / 2, kPeriods[w]));
    for (u64 done = 0; done < count && go_on(); done += kStride) {
      u64 rough = (u64{1} << std::min<u64>(kStride, count - done)) - 1;
#pragma GCC unroll 8
      for (std::size_t w = 0; w < places.size(); ++w) {
        static_assert(std::endian::native == std::endian::little);
        u64 word = 0;
        std::memcpy(&word, &multiples_[w][places[w] / 8], sizeof word);
        rough &= ~(word >> places[w] % 8);
        places[w] = std::min(places[w] + kStride, places[w] + kStride - kPeriods[w]);
      }
      for (; rough != 0; rough &= rough - 1) visit(done + two_adic(rough));
    }
  }

 private:
  static constexpr u32 kStride = 57;  // the bits that a word holds from any place in a byte
  static constexpr std::array<u32, 5> kPeriods = {3 * 5 * 7 * 11 * 13, 17 * 19 * 23, 29 * 31 * 37, 41 * 43 * 47,
                                                  53 * 59 * 61};

  std::array<std::vector<std::uint8_t>, kPeriods.size()> multiples_;  // bit i stands for 2i + 1
};

}  // namespace psphunt::sieve
