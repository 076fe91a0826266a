// Each test as its definition reads: first those with bases, then the Lucas tests.
#include "criteria/plain_tests.hpp"

#include <algorithm>

#include "arith/big.hpp"

namespace psphunt {
namespace {

// base^((n−1)/2) mod n if that is ±1, and else 0.
int sign_of_half_power(const mpz_class& n, const mpz_class& base) {
  const mpz_class half_power = power_mod(base, n / 2, n);
  if (half_power == 1) return 1;
  return half_power == n - 1 ? -1 : 0;
}

bool passes_strong(const mpz_class& n, const mpz_class& base) {
  const mpz_class minus_one = n - 1;
  const u64 twos = twos_in(minus_one);
  mpz_class x = power_mod(base, minus_one >> twos, n);
  if (x == 1) return true;
  for (u64 i = 0; i < twos; ++i) {
    if (x == minus_one) return true;
    x = x * x % n;
  }
  return false;
}

// These work in place: for a find, new numbers would take longer than the arithmetic.
void reduce(mpz_class& x, const mpz_class& n) { mpz_mod(x.get_mpz_t(), x.get_mpz_t(), n.get_mpz_t()); }

void halve(mpz_class& x, const mpz_class& n) {
  if (!is_even(x)) x += n;
  x >>= 1;
  reduce(x, n);
}

void double_index(LucasTerms& terms, const mpz_class& n) {
  auto& [u, v, q_power] = terms;
  u *= v;
  v *= v;
  mpz_submul_ui(v.get_mpz_t(), q_power.get_mpz_t(), 2);
  q_power *= q_power;
  for (mpz_class* term : {&u, &v, &q_power}) reduce(*term, n);
}

}  // namespace

bool passes_base(Test test, const mpz_class& n, const mpz_class& base, ZeroBase zero_base) {
  if (!admits_even_numbers(test) && is_even(n)) return false;
  if (test == Test::even) return is_even(n) && power_mod(base, n, n) == base % n;
  if (base % n == 0) return zero_base == ZeroBase::pass;
  switch (test) {
    case Test::fermat:
      return power_mod(base, n - 1, n) == 1;
    case Test::euler:
      return sign_of_half_power(n, base) != 0;
    case Test::euler_jacobi: {
      const int sign = sign_of_half_power(n, base);
      return sign != 0 && sign == mpz_jacobi(base.get_mpz_t(), n.get_mpz_t());
    }
    case Test::strong:
      return passes_strong(n, base);
    case Test::carmichael:
    case Test::none:
    case Test::even:
      break;
  }
  throw std::logic_error("this test has no base");
}

bool passes_bases(Test test, const mpz_class& n, const std::vector<u64>& bases, ZeroBase zero_base) {
  return std::all_of(bases.begin(), bases.end(), [&](u64 base) { return passes_base(test, n, base, zero_base); });
}

bool is_carmichael(u128 n, const std::vector<u128>& factors) {
  return factors.size() > 1 && std::adjacent_find(factors.begin(), factors.end()) == factors.end() &&
         std::all_of(factors.begin(), factors.end(), [n](u128 q) { return (n - 1) % (q - 1) == 0; });
}

LucasTerms lucas_terms(LucasSequence sequence, const mpz_class& index, const mpz_class& n) {
  LucasTerms terms = {0, 2, 1};
  auto& [u, v, q_power] = terms;
  mpz_class d_times_u;
  for (auto bit = bit_length(index); bit-- > 0;) {
    double_index(terms, n);
    if (mpz_tstbit(index.get_mpz_t(), bit) == 0) continue;
    // The next terms are (P·U + V)/2 and (D·U + P·V)/2.
    d_times_u = sequence.discriminant() * u;
    u *= sequence.p;
    halve(u += v, n);
    v *= sequence.p;
    halve(v += d_times_u, n);
    reduce(q_power *= sequence.q, n);
  }
  return terms;
}

LucasTestSet lucas_tests_passed(const LucasParameters& parameters, const mpz_class& n) {
  if (n < 3 || is_even(n)) return 0;
  const std::optional<LucasChoice> choice = choose_sequence(parameters, n);
  if (!choice || gcd(n, choice->sequence.q) != 1) return 0;
  return follow_lucas_chain(*choice, n, [](u64 /*i*/, const LucasTerms& /*terms*/) {});
}

bool passes_lucas(const LucasCriterion& lucas, const mpz_class& n) {
  return (lucas_tests_passed(lucas.parameters, n) & bit_of(lucas.test)) != 0;
}

LucasTestSet follow_lucas_chain(const LucasChoice& choice, const mpz_class& n,
                                const std::function<void(u64 i, const LucasTerms&)>& visit) {
  const mpz_class index = n - choice.epsilon;
  const u64 twos = twos_in(index);
  LucasTerms terms = lucas_terms(choice.sequence, index >> twos, n);

  const bool u_is_zero = terms.u == 0;
  const bool v_is_two = terms.v == 2 || terms.v == n - 2;
  bool v_vanishes = false;
  bool v_vanishes_early = false;
  for (u64 i = 0; i < twos; ++i, double_index(terms, n)) {
    visit(i, terms);
    v_vanishes |= terms.v == 0;
    v_vanishes_early |= terms.v == 0 && i + 1 < twos;
  }
  visit(twos, terms);

  LucasTestSet passed = 0;
  const auto note = [&passed](LucasTest test, bool passes) { passed |= passes ? bit_of(test) : 0; };
  const bool has_unit_q = choice.sequence.q == 1;
  note(LucasTest::lucas, terms.u == 0);
  note(LucasTest::strong, u_is_zero || v_vanishes);
  note(LucasTest::extra_strong, has_unit_q && ((u_is_zero && v_is_two) || v_vanishes_early));
  note(LucasTest::almost_extra_strong, has_unit_q && (v_is_two || v_vanishes_early));
  note(LucasTest::frobenius, terms.u == 0 && (terms.v - (choice.epsilon == 1 ? 2 : 2 * choice.sequence.q)) % n == 0);
  return passed;
}

}  // namespace psphunt
