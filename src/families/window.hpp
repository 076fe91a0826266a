// The members of one family within a range: how they are cut into units, what they cost, and the sieve that finds them.
#pragma once

#include <array>
#include <mutex>
#include <optional>

#include "arith/big.hpp"
#include "families/families.hpp"
#include "model/stop.hpp"

namespace psphunt::families {

// Primes below this, and congruences, are sieved a word at a time. Larger primes are crossed off.
inline constexpr u64 kPatternPrimeLimit = 256;

// The first congruences make a wheel. A row is a stretch of one of its classes: x, x + M, x + 2M, …
struct Window {
  [[nodiscard]] mpz_class wheel_modulus() const;
  [[nodiscard]] mpz_class rows_a_class() const;
  [[nodiscard]] mpz_class row_count() const;

  Family family;
  mpz_class first_x;
  mpz_class last_x;
  u64 wheel_size = 1;
  u64 row_length = 0;
  u64 rows_a_unit = 1;
  u64 sieve_depth = 0;  // below the least factor
};

// A window, as a model of a reference core sees it.
struct Prospect {
  Window window;
  double supply = 0;  // how many of its members pass
  double seconds_a_find = 0;
  double seconds_a_unit = 0;
};

// The quickest way to `wanted` members whose factors are above the trial limit. Nothing if no x is in range.
std::optional<Prospect> prospect_of(const Family& family, const mpz_class& from, const mpz_class& to, u64 trial_limit,
                                    u64 wanted);

// Its units take the rows in an order that follows from the seed, each once. Any thread may use it.
class WindowSieve {
 public:
  // The window and the criterion must outlive it.
  WindowSieve(const Window& window, const Criterion& criterion, u64 seed);

  // The first `wanted` x of the unit whose factors are probable primes, and whose product passes the plain test. Throws
  // Stopped.
  [[nodiscard]] std::vector<mpz_class> search(u64 unit, u64 wanted, const StopFlag& stop) const;

 private:
  // Bit j of word i: whether x may be M·(64i + j).
  struct Pattern {
    u64 modulus;
    u64 word_of_one;  // where a row from x = 1 would start
    std::vector<u64> words;
  };
  // With x = M·t, it divides a factor where t is one of the roots.
  struct CrossingPrime {
    u32 prime;
    u32 wheel_inverse;
    std::array<u32, 3> roots;
  };

  void add_pattern(const Congruence& congruence);
  void list_crossing_primes(const StopFlag& stop) const;
  [[nodiscard]] mpz_class start_of(const mpz_class& row) const;
  [[nodiscard]] std::vector<u64> survivors_from(const mpz_class& start, const StopFlag& stop) const;
  void keep_likely(std::vector<u128>& xs) const;
  void keep_likely(std::vector<mpz_class>& xs, const StopFlag& stop) const;
  [[nodiscard]] bool passes(const mpz_class& x, const StopFlag& stop) const;

  const Window& window_;
  const Criterion& criterion_;
  mpz_class modulus_ = window_.wheel_modulus();
  mpz_class rows_a_class_ = window_.rows_a_class();
  mpz_class row_count_ = window_.row_count();
  mpz_class first_row_;
  mpz_class row_stride_;                 // prime to the count of rows
  std::vector<mpz_class> wheel_spokes_;  // 1 mod one modulus of the wheel, and 0 mod the others
  std::vector<Pattern> patterns_;
  mutable std::mutex listing_;
  mutable std::optional<std::vector<CrossingPrime>> crossing_primes_;
};

}  // namespace psphunt::families
