// Runs the tests on one number in the order that lets the cheap ones spare the dear ones, within the time limit.
#include "primality/dossier/dossier.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "arith/big.hpp"
#include "criteria/plain_tests.hpp"
#include "primality/flint.hpp"
#include "primality/methods.hpp"

namespace psphunt {
namespace {

// A Lucas chain costs about as much as this many powers.
constexpr double kPowersAChain = 5;

u64 last_miller_base(const mpz_class& n) {
  const double logarithm = log2_of(n) * std::numbers::ln2;
  // The margin outweighs any rounding, and one base too many does no harm.
  const auto last = static_cast<u64>(2 * logarithm * logarithm * (1 + 1e-12));
  return n - 2 < last ? n.get_ui() - 2 : last;
}

mpz_class roots_of_one(const mpz_class& degree, const Factorization& factors) {
  mpz_class count = 1;
  for (const Factor& factor : factors) count *= gcd(degree, factor.value - 1);
  return count;
}

bool is_strong_to_base_2(const Dossier& dossier) {
  const bool is_traced = !dossier.traces.empty() && dossier.traces.front().base == 2;
  return is_traced ? dossier.traces.front().passes(Test::strong) : passes_base(Test::strong, dossier.n, 2);
}

// The Lucas tests that were not asked for run only where they add little to the time limit.
void add_lucas_variants(Dossier& dossier, const Inquiry& inquiry) {
  const mpz_class& n = dossier.n;
  const bool is_quick = fits_u128(n) || Budget(inquiry.time_limit).allows_powers(10 * kPowersAChain, n);
  const bool runs_all = is_quick && !dossier.skipped_bases;
  const std::optional<bool> passes_both = dossier.status.passes_baillie_psw;
  if (!runs_all && !passes_both) return;
  const bool strong_to_base_2 = passes_both == true || is_strong_to_base_2(dossier);
  const LucasCriterion second_half{LucasTest::strong, {LucasRule::selfridge}};
  if (runs_all) {
    for (const LucasParameters& parameters : inquiry.lucas_parameters) dossier.lucas.run(n, parameters);
    dossier.lucas.run_enhanced_test(n, inquiry.zero_symbol, strong_to_base_2);
    dossier.lucas.run(n, second_half.parameters);
  }
  if (!passes_both) return;
  dossier.baillie_psw_halves = {strong_to_base_2, strong_to_base_2 ? passes_both : dossier.lucas.passes(second_half)};
}

bool met_a_witness(const Dossier& dossier) {
  const auto found_one = [](const std::optional<BaseRun>& run) { return run && run->witness; };
  return dossier.first_witness(Test::strong) != nullptr || found_one(dossier.rounds) || found_one(dossier.miller);
}

PrimalityStatus status_after_bases(const Dossier& dossier, const Inquiry& inquiry, const Budget& budget) {
  const mpz_class& n = dossier.n;
  PrimalityStatus status =
      met_a_witness(dossier) ? PrimalityStatus{Primality::composite, "a witness", std::nullopt} : status_of(n, budget);
  // Unless it was asked for, Baillie-PSW runs only if ten times its cost of four powers is left.
  if (n >= 2 && !status.passes_baillie_psw && (inquiry.baillie_psw || fits_u128(n) || budget.allows_powers(40, n))) {
    status.passes_baillie_psw = flint::passes_baillie_psw(n);
  }
  if (status.primality != Primality::untested) return status;
  // So large a prime divides no Q or D, and fails only by having the symbol that was not asked for.
  const std::optional<LucasCriterion>& lucas = inquiry.criterion.lucas;
  const LucasTrace* trace = lucas ? dossier.lucas.trace_of(lucas->parameters) : nullptr;
  const bool has_chain = trace != nullptr && !trace->chain.empty();
  if (has_chain && !trace->passes(lucas->test)) {
    status.primality = Primality::composite;
    status.method = "a Lucas test";
  } else if (status.passes_baillie_psw) {
    status.primality = *status.passes_baillie_psw ? Primality::probable_prime : Primality::composite;
    status.method = "the Baillie-PSW test";
  } else if (has_chain || !dossier.traces.empty() || dossier.rounds) {
    status.primality = Primality::probable_prime;
    status.method = has_chain ? "the tests tried, and nothing more" : "the bases tried, and nothing more";
  }
  return status;
}

std::optional<bool> is_carmichael_if_known(const Dossier& dossier) {
  if (dossier.status.primality == Primality::proved_prime || dossier.n < 2) return false;
  if (dossier.liars) return dossier.liars->of(Test::fermat) == dossier.liars->coprime_bases;
  const auto breaks_korselt = [&](const Factor& factor) {
    return factor.exponent > 1 ||
           (factor.primality == Primality::proved_prime && (dossier.n - 1) % (factor.value - 1) != 0);
  };
  if (std::ranges::any_of(dossier.factors, breaks_korselt)) return false;
  if (!std::ranges::all_of(dossier.traces, &BaseTrace::returns_base)) return false;
  return std::nullopt;
}

// Requires dossier.has_witnesses(test).
std::optional<mpz_class> find_least_witness(const Dossier& dossier, const Inquiry& inquiry) {
  const Test test = inquiry.criterion.test;
  const BaseTrace* given = dossier.first_witness(test);
  const bool fails_2 =
      (given != nullptr && given->base == 2) || (dossier.small_witness && dossier.small_witness->base == 2);
  if (fails_2) return 2;
  if (test == Test::strong && dossier.miller && dossier.miller->witness) return dossier.miller->witness;
  // If every base prime to n lies, the least witness is the least prime of n, however far off that is.
  if (dossier.liars && is_proved(dossier.factors) && dossier.liars->of(test) == dossier.liars->coprime_bases) {
    return dossier.factors.front().value;
  }
  // This search was not asked for, so it gets a tenth of the time limit. Below 2^128 all the bases take milliseconds.
  const Budget budget(fits_u128(dossier.n) ? std::chrono::duration<double>::max() : inquiry.time_limit / 10);
  return run_miller_bases(dossier.n, budget, test).witness;
}

}  // namespace

BaseRun run_random_bases(Test test, const mpz_class& n, u64 rounds, u64 seed) {
  gmp_randclass random(gmp_randinit_mt);
  random.seed(seed);
  BaseRun run{rounds, 0, std::nullopt};
  for (; run.tried < run.planned && !run.witness; ++run.tried) {
    const mpz_class base = 2 + mpz_class(random.get_z_range(n - 3));
    if (!passes_base(test, n, base)) run.witness = base;
  }
  return run;
}

BaseRun run_miller_bases(const mpz_class& n, const Budget& budget, Test test) {
  BaseRun run{last_miller_base(n) - 1, 0, std::nullopt};
  for (; run.tried < run.planned && !run.witness && budget.allows_powers(1, n); ++run.tried) {
    if (!passes_base(test, n, run.tried + 2)) run.witness = run.tried + 2;
  }
  return run;
}

// Every test implies a^(n-1) = 1 modulo each prime p of n. Modulo p, the exponent counts only modulo p - 1.
std::optional<SmallWitness> small_witness(const mpz_class& n, const Criterion& criterion) {
  // More would cost time with ten thousand bases, and hardly ever add a witness.
  constexpr std::size_t kMostPrimes = 32;
  std::vector<u64> primes = small_prime_divisors(n);
  primes.resize(std::min(primes.size(), kMostPrimes));
  std::vector<mpz_class> exponents;
  exponents.reserve(primes.size());
  for (const u64 prime : primes) exponents.emplace_back((n - 1) % (prime - 1));

  for (const u64 base : criterion.bases) {
    for (std::size_t i = 0; i < primes.size(); ++i) {
      const u64 prime = primes[i];
      const bool is_barred = base % prime == 0 || (prime == 2 && !admits_even_numbers(criterion.test));
      if (is_barred || power_mod(base, exponents[i], prime) != 1) return SmallWitness{base, prime};
    }
  }
  return std::nullopt;
}

// Monier's formulas (1980). Let n - 1 = 2^s·d with d odd, let n have w distinct primes p, let v be the least exponent
// of 2 in any p - 1, and write G(x) for the product of gcd(x, p - 1). Then the numbers of liars are
//   fermat        G(n - 1)
//   euler         G((n - 1)/2), doubled if v = s
//   euler-jacobi  the same, but halved if a p that divides n an odd number of times has p - 1 not divisible by 2^s
//   strong        G(d)·(1 + (2^(vw) - 1)/(2^w - 1))
Liars count_liars(const mpz_class& n, const Factorization& factors) {
  mpz_class totient = n;
  for (const Factor& factor : factors) totient = totient / factor.value * (factor.value - 1);
  const mpz_class fermat = roots_of_one(n - 1, factors);
  if (is_even(n)) return {totient, {fermat, 0, 0, 0}};

  const u64 s = twos_in(n - 1);
  u64 v = s;
  bool halved = false;
  for (const Factor& factor : factors) {
    const u64 twos = twos_in(factor.value - 1);
    v = std::min(v, twos);
    halved = halved || (twos < s && factor.exponent % 2 == 1);
  }
  const mpz_class euler = roots_of_one(n / 2, factors) * (v == s ? 2 : 1);
  const u64 w = factors.size();
  const mpz_class chains = 1 + ((mpz_class(1) << (v * w)) - 1) / ((mpz_class(1) << w) - 1);
  return {totient, {fermat, euler, euler / (halved ? 2 : 1), chains * roots_of_one(n >> s, factors)}};
}

bool Dossier::passes(Test test) const {
  return n >= 2 && std::ranges::all_of(traces, [&](const BaseTrace& trace) { return trace.passes(test); });
}

std::optional<bool> Dossier::passes(const Criterion& criterion) const {
  if (skipped_bases) return small_witness ? std::optional(false) : std::nullopt;
  if (criterion.test == Test::carmichael) return carmichael;
  return passes(criterion.test) && (!criterion.lucas || lucas.passes(*criterion.lucas) == true);
}

const BaseTrace* Dossier::first_witness(Test test) const {
  // 2 fails the tests for odd numbers without being composite.
  if (n == 2) return nullptr;
  const auto found = std::ranges::find_if(traces, [&](const BaseTrace& trace) { return trace.is_witness(test); });
  return found == traces.end() ? nullptr : &*found;
}

bool Dossier::has_witnesses(Test test) const {
  return status.primality == Primality::composite && has_bases(test) && (admits_even_numbers(test) || !is_even(n));
}

double seconds_for_bases(const mpz_class& n, const Inquiry& inquiry) {
  const auto powers = static_cast<double>(inquiry.criterion.bases.size() + inquiry.rounds);
  return (powers + (inquiry.criterion.lucas ? kPowersAChain : 0)) * bits_in(n) * seconds_per_multiplication(n);
}

bool skips_bases(const mpz_class& n, const Inquiry& inquiry) {
  constexpr double kSecondsOfGrace = 1;
  return !fits_u128(n) && seconds_for_bases(n, inquiry) > inquiry.time_limit.count() + kSecondsOfGrace &&
         !small_prime_divisors(n).empty();
}

Dossier examine(const mpz_class& n, const Inquiry& inquiry) {
  const Criterion& criterion = inquiry.criterion;
  Dossier dossier;
  dossier.n = n;
  dossier.skipped_bases = skips_bases(n, inquiry);
  if (dossier.skipped_bases) {
    dossier.small_witness = small_witness(n, criterion);
  } else if (n >= 2) {
    for (const u64 base : criterion.bases) dossier.traces.push_back(trace_base(n, base, criterion.zero_base));
    if (criterion.lucas) dossier.lucas.run(n, criterion.lucas->parameters);
  }
  if (n >= 5 && !is_even(n)) {
    if (inquiry.rounds > 0 && !dossier.skipped_bases) {
      dossier.rounds = run_random_bases(criterion.test, n, inquiry.rounds, inquiry.seed);
    }
    if (inquiry.miller) dossier.miller = run_miller_bases(n, Budget(inquiry.time_limit));
  }
  const Budget budget(inquiry.time_limit);
  dossier.status = status_after_bases(dossier, inquiry, budget);
  if (dossier.status.primality == Primality::composite) {
    dossier.factors = factor_composite(n, budget);
    if (is_complete(dossier.factors)) dossier.liars = count_liars(n, dossier.factors);
  }
  dossier.carmichael = is_carmichael_if_known(dossier);
  if (dossier.has_witnesses(criterion.test)) dossier.least_witness = find_least_witness(dossier, inquiry);
  if (n >= 2) add_lucas_variants(dossier, inquiry);
  return dossier;
}

}  // namespace psphunt
