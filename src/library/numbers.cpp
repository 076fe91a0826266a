// The public functions on one number.
#include "psphunt/numbers.hpp"

#include "arith/big.hpp"
#include "criteria/conditions.hpp"
#include "criteria/plain_tests.hpp"
#include "primality/confirm.hpp"
#include "primality/factor.hpp"

namespace psphunt {
namespace {

bool big_number_passes(Test test, const mpz_class& n, u64 base, ZeroBase zero_base) {
  checked(Criterion{test, {base}});
  return n >= 2 && passes_base(test, n, base, zero_base);
}

bool big_number_passes(const LucasCriterion& lucas, const mpz_class& n) {
  checked(Criterion{.test = Test::none, .bases = {}, .lucas = lucas});
  return passes_lucas(lucas, n);
}

mpz_class number_in(std::string_view digits) {
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos) {
    throw InputError("the number must be in decimal digits alone");
  }
  return mpz_class(std::string(digits), 10);
}

}  // namespace

bool passes(Test test, u128 n, u64 base, ZeroBase zero_base) {
  return big_number_passes(test, to_big(n), base, zero_base);
}

bool passes(Test test, std::string_view digits, u64 base, ZeroBase zero_base) {
  return big_number_passes(test, number_in(digits), base, zero_base);
}

bool passes(const LucasCriterion& lucas, u128 n) { return big_number_passes(lucas, to_big(n)); }

bool passes(const LucasCriterion& lucas, std::string_view digits) {
  return big_number_passes(lucas, number_in(digits));
}

bool is_prime(u128 n) { return is_proved_prime(n); }

std::vector<u128> factorize(u128 n) {
  if (n == 0) throw InputError("0 has no factorisation");
  return prime_factors(n);
}

std::optional<Pseudoprime> as_pseudoprime(const Criterion& criterion, u128 n) { return confirm(checked(criterion), n); }

}  // namespace psphunt
