// Trial division without dividing, Pocklington's proof from a cube root, and the splitting of a composite.
#include "primality/methods.hpp"

#include <cassert>
#include <primesieve.hpp>
#include <type_traits>

#include "arith/big.hpp"
#include "arith/montgomery.hpp"
#include "criteria/plain_tests.hpp"
#include "primality/flint.hpp"

namespace psphunt {
namespace {

// Multiplying by 1/p mod 2^64 permutes the words and sends the multiples of an odd p to their quotients. So p divides n
// exactly when the product is at most (2^64 - 1)/p: one multiplication a prime (Granlund and Montgomery, 1994).
struct TrialPrime {
  u64 prime;
  u64 inverse;
  u64 largest_quotient;
};

const std::vector<TrialPrime>& odd_trial_primes() {
  static const std::vector<TrialPrime> table = [] {
    std::vector<u64> primes;
    primesieve::generate_primes(3, kTrialLimit, &primes);
    std::vector<TrialPrime> rows;
    rows.reserve(primes.size());
    for (const u64 p : primes) rows.push_back({p, word_inverse(p), kMaxU64 / p});
    return rows;
  }();
  return table;
}

// False only for a composite n. The loop ends: a prime has a primitive root, and a composite has a strong witness.
bool meets_pocklington(const mpz_class& n, const mpz_class& prime) {
  const mpz_class exponent = (n - 1) / prime;
  for (mpz_class a = 2;; ++a) {
    // A square mod a prime n cannot serve for l = 2.
    if (prime == 2 && a < 1000 && mpz_jacobi(a.get_mpz_t(), n.get_mpz_t()) == 1) continue;
    const mpz_class power = power_mod(a, exponent, n);
    if (power != 1) return power_mod(power, prime, n) == 1 && gcd(power - 1, n) == 1;
    if (a > 4 && !passes_base(Test::strong, n, a)) return false;
  }
}

// As much of Montgomery's interface as the searches here need, for a modulus of any size.
class BigResidues {
 public:
  explicit BigResidues(const mpz_class& modulus) : modulus_(modulus) {}
  [[nodiscard]] static mpz_class one() { return 1; }
  [[nodiscard]] mpz_class add(const mpz_class& a, u64 b) const { return (a + b) % modulus_; }
  [[nodiscard]] mpz_class multiply(const mpz_class& a, const mpz_class& b) const { return a * b % modulus_; }

 private:
  const mpz_class& modulus_;
};

std::optional<mpz_class> common_divisor(const mpz_class& x, const mpz_class& n) {
  mpz_class divisor = gcd(x, n);
  return divisor == 1 || divisor == n ? std::nullopt : std::optional(std::move(divisor));
}

template <class Integer>
Integer distance_between(const Integer& a, const Integer& b) {
  return a > b ? Integer(a - b) : Integer(b - a);
}

// Multiplies z - 1 together for z = x^d, x^2d, x^4d, … x^hint, then x^(2·hint), x^(3·hint), …, where d is the odd part
// of the hint. It stops before the last prime of the modulus would divide the product.
template <class Residues, class Integer>
Integer product_over_powers(const Residues& residues, Integer z, u64 twos) {
  constexpr u64 kMultiples = 400;
  Integer product = residues.one();
  Integer step = z;
  for (u64 i = 0; i < twos + kMultiples; ++i) {
    Integer next = residues.multiply(product, distance_between(z, residues.one()));
    if (next == 0) break;
    product = std::move(next);
    if (i <= twos) step = z;
    z = residues.multiply(z, step);
  }
  return product;
}

std::optional<mpz_class> divisor_by_orders(const mpz_class& n, const mpz_class& hint, int attempt) {
  // Arbitrary, and no product of the small primes to which pseudoprimes are built.
  const u64 x = 1'000'003 + 2'718'281'828 * static_cast<u64>(attempt);
  const u64 twos = twos_in(hint);
  const mpz_class z = power_mod(x, hint >> twos, n);
  const auto in_form = [&]<class Word>(const Montgomery<Word>& residues) {
    return to_big(product_over_powers(residues, residues.to_form(static_cast<Word>(to_u128(z))), twos));
  };
  if (n.fits_ulong_p()) return common_divisor(in_form(Montgomery<u64>(n.get_ui())), n);
  if (fits_u128(n)) return common_divisor(in_form(Montgomery<u128>(to_u128(n))), n);
  return common_divisor(product_over_powers(BigResidues(n), z, twos), n);
}

// Pollard's rho with Brent's cycle finding. FLINT 2.9's own crashes on some numbers of several words.
template <class Residues>
std::optional<mpz_class> divisor_by_rho(const Residues& residues, const mpz_class& n, u64 increment, u64 steps) {
  using Integer = decltype(residues.one());
  const auto proper_part = [&](const Integer& product) {
    if constexpr (std::is_same_v<Integer, mpz_class>) {
      return common_divisor(product, n);
    } else {
      return common_divisor(to_big(product), n);
    }
  };
  Integer product = residues.one();
  Integer anchor = 0;
  Integer x = 0;
  for (u64 step = 1; step < steps; ++step) {
    x = residues.add(residues.multiply(x, x), increment);
    Integer next = residues.multiply(product, distance_between(x, anchor));
    if (next == 0) break;
    product = std::move(next);
    if (step % 256 == 0 && proper_part(product)) break;
    if (std::has_single_bit(step)) anchor = x;
  }
  return proper_part(product);
}

std::optional<mpz_class> exact_root(const mpz_class& n) {
  if (mpz_perfect_power_p(n.get_mpz_t()) == 0) return std::nullopt;
  mpz_class root;
  for (u64 degree = 2; mpz_root(root.get_mpz_t(), n.get_mpz_t(), degree) == 0;) ++degree;
  return root;
}

// The usual bounds for factors of 11, 15, 20 and 25 digits, each kept until such a factor is unlikely to remain.
constexpr u64 bound_of_curve(u64 curve) {
  if (curve < 20) return 400;
  if (curve < 100) return 2000;
  return curve < 700 ? 11'000 : 50'000;
}

constexpr double cost_of_curve(u64 bound) { return 60.0 * static_cast<double>(bound); }
static_assert(cost_of_curve(bound_of_curve(kMaxU64)) <= kLongestAttempt);

std::optional<mpz_class> wide_divisor(const mpz_class& n, const CanAfford& can_afford) {
  constexpr u64 kRhoSteps = 8192;
  if (!can_afford(2.0 * kRhoSteps)) return std::nullopt;
  auto divisor = fits_u128(n) ? divisor_by_rho(Montgomery<u128>(to_u128(n)), n, 1, 4 * kRhoSteps)
                              : divisor_by_rho(BigResidues(n), n, 1, kRhoSteps);
  for (u64 tried = 0; !divisor;) {
    const u64 bound = bound_of_curve(tried);
    const double cost = cost_of_curve(bound);
    if (!can_afford(cost)) break;
    // The curves of one call share its tables.
    const u64 curves = can_afford(10 * cost) ? 10 : 1;
    divisor = common_divisor(flint::divisor_by_curves(n, curves, bound), n);
    tried += curves;
  }
  return divisor;
}

}  // namespace

u128 remove_small_primes(u128 n, u64 limit, std::vector<u128>& primes) {
  for (; n % 2 == 0; n /= 2) primes.push_back(2);
  const auto& table = odd_trial_primes();
  auto trial = table.begin();
  for (; high_word(n) != 0; ++trial) {
    if (trial == table.end() || trial->prime > limit) return n;
    for (; n % trial->prime == 0; n /= trial->prime) primes.push_back(trial->prime);
  }
  u64 rest = low_word(n);
  for (; trial != table.end() && trial->prime <= limit && trial->prime * trial->prime <= rest; ++trial) {
    for (; rest * trial->inverse <= trial->largest_quotient; rest *= trial->inverse) primes.push_back(trial->prime);
  }
  if (rest > limit * limit) return rest;
  if (rest > 1) primes.push_back(rest);
  return 1;
}

bool is_prime_by_trial(u64 n) {
  assert(n <= kTrialRange);
  if (n < 3 || n % 2 == 0) return n == 2;
  const u64 root = square_root(n);
  for (const TrialPrime& trial : odd_trial_primes()) {
    if (trial.prime > root) break;
    if (n * trial.inverse <= trial.largest_quotient) return false;
  }
  return true;
}

std::vector<u64> small_prime_divisors(const mpz_class& n) {
  std::vector<u64> divisors;
  if (is_even(n)) divisors.push_back(2);
  for (const TrialPrime& trial : odd_trial_primes()) {
    if (n < trial.prime) break;
    if (mpz_divisible_ui_p(n.get_mpz_t(), trial.prime) != 0) divisors.push_back(trial.prime);
  }
  return divisors;
}

// Let F divide n - 1. If each prime l of F has an a with a^(n-1) = 1 (mod n) and gcd(a^((n-1)/l) - 1, n) = 1, then
// every prime of n is 1 mod F (Pocklington). So n is prime if F² >= n. If only F³ >= n, a composite n is
// (uF + 1)(vF + 1), whose digits in base F are uv, u + v and 1; that is so exactly when the middle digit squared, less
// four times the top one, is a square (Brillhart, Lehmer and Selfridge, 1975). Cost: one or two powers for each l.
std::optional<bool> is_prime_by_pocklington(const mpz_class& n, const std::vector<mpz_class>& primes) {
  mpz_class rest = n - 1;
  mpz_class part = 1;
  auto unused = primes.begin();
  for (; part * part * part < n; ++unused) {
    if (unused == primes.end()) return std::nullopt;
    divide_out(rest, *unused);
    part = (n - 1) / rest;
  }
  for (auto prime = primes.begin(); prime != unused; ++prime) {
    if (!meets_pocklington(n, *prime)) return false;
  }
  const mpz_class middle = rest % part;
  const mpz_class discriminant = middle * middle - 4 * (rest / part);
  return rest < part || mpz_perfect_square_p(discriminant.get_mpz_t()) == 0;
}

// Tries the orders that the hint suggests, then a perfect power, then Pollard's rho, and last of all elliptic curves.
std::optional<mpz_class> proper_divisor(const mpz_class& n, const mpz_class& hint, const CanAfford& can_afford) {
  const bool is_word = n.fits_ulong_p();
  const int attempts = hint == 0 ? 0 : is_word ? 3 : 8;
  for (int attempt = 0; attempt < attempts && (is_word || can_afford(bits_in(hint) + 1000)); ++attempt) {
    if (auto divisor = divisor_by_orders(n, hint, attempt)) return divisor;
  }
  if (auto root = exact_root(n)) return root;
  if (!is_word) return wide_divisor(n, can_afford);
  for (u64 increment = 1;; ++increment) {
    if (auto divisor = divisor_by_rho(Montgomery<u64>(n.get_ui()), n, increment, kMaxU64)) return divisor;
  }
}

}  // namespace psphunt
