// Follows each chain once, and reads the outcome of every test from its links.
#include "primality/dossier/traces.hpp"

#include <algorithm>

#include "arith/big.hpp"

namespace psphunt {
namespace {

// Of a long chain, only the two ends are kept.
template <class Link>
void add_link(std::vector<Link>& chain, Link link) {
  constexpr std::ptrdiff_t kLinksAtEachEnd = 12;
  if (std::ssize(chain) == 2 * kLinksAtEachEnd) chain.erase(chain.begin() + kLinksAtEachEnd);
  chain.push_back(std::move(link));
}

// Fills in the chain and its powers. Gives whether it starts at 1 or meets -1 before its last squaring.
bool follow_chain(const mpz_class& n, BaseTrace& trace) {
  const mpz_class minus_one = n - 1;
  const u64 twos = twos_in(minus_one);
  mpz_class x = power_mod(trace.base, minus_one >> twos, n);
  bool is_strong = x == 1;
  trace.half_power = 1;
  add_link(trace.chain, {0, x});
  for (u64 i = 1; i <= twos && x != 1; ++i) {
    if (i == twos) trace.half_power = x;
    mpz_class square = x * x % n;
    if (x == minus_one) {
      is_strong = true;
    } else if (square == 1) {
      trace.stray_root = x;
    }
    x = std::move(square);
    add_link(trace.chain, {i, x});
  }
  trace.full_power = x;
  return is_strong;
}

// Requires n >= 2.
LucasTrace trace_lucas(const mpz_class& n, const LucasParameters& parameters) {
  LucasTrace trace;
  trace.parameters = parameters;
  if (is_even(n)) return trace;
  std::vector<int> symbols;
  trace.choice = choose_sequence(parameters, n, &symbols);
  for (u64 turn = 0; turn < symbols.size(); ++turn)
    add_link(trace.turns, {turn, sequence_at(parameters, turn), symbols[turn]});
  if (!trace.choice || gcd(n, trace.choice->sequence.q) != 1) return trace;
  trace.passed = follow_lucas_chain(*trace.choice, n, [&](u64 index, const LucasTerms& terms) {
    if (!trace.v_vanishes_at && index > 0 && trace.chain.back().terms.v == 0) trace.v_vanishes_at = index - 1;
    add_link(trace.chain, {index, terms});
  });
  return trace;
}

}  // namespace

BaseTrace trace_base(const mpz_class& n, const mpz_class& base, ZeroBase zero_base) {
  BaseTrace trace;
  trace.base = base;
  trace.residue = base % n;
  trace.common_factor = gcd(base, n);
  const bool is_odd = !is_even(n);
  if (is_odd) trace.jacobi = mpz_jacobi(base.get_mpz_t(), n.get_mpz_t());
  const bool is_strong = follow_chain(n, trace);
  trace.returns_base = trace.full_power * base % n == trace.residue;

  const bool skipped = trace.residue == 0 && zero_base == ZeroBase::pass;
  const bool is_euler = is_odd && (trace.half_power == 1 || trace.half_power == n - 1);
  const bool is_euler_jacobi = is_euler && trace.jacobi == (trace.half_power == 1 ? 1 : -1);
  trace.passed = {skipped || trace.full_power == 1, is_odd && (skipped || is_euler),
                  is_odd && (skipped || is_euler_jacobi), is_odd && (skipped || is_strong)};
  return trace;
}

ParametersByTest parameters_by_test(const std::optional<LucasParameters>& shared, ZeroSymbol zero_symbol) {
  ParametersByTest all;
  std::ranges::transform(kLucasTests, all.begin(), [&](LucasTest test) {
    LucasParameters parameters =
        shared && flaw_of({test, *shared}).empty() ? *shared : traits_of(test).usual_parameters;
    if (parameters.rule != LucasRule::fixed) parameters.zero_symbol = zero_symbol;
    return parameters;
  });
  return all;
}

void LucasVariants::run_enhanced_test(const mpz_class& n, ZeroSymbol zero_symbol, bool strong_to_base_2) {
  EnhancedTest test{place_of(n, {.rule = LucasRule::selfridge, .zero_symbol = zero_symbol}), strong_to_base_2};
  if (const std::optional<LucasChoice> choice = traces_[test.trace].choice; choice && choice->sequence.q == -1) {
    test.trace = place_of(n, {LucasRule::fixed, 5, 5});
  }
  const LucasTrace& trace = traces_[test.trace];
  if (!trace.chain.empty()) {
    const i64 q = trace.turns.back().sequence.q;
    const mpz_class& half_power = trace.chain[trace.chain.size() - 2].terms.q_power;
    test.strong_lucas = trace.passes(LucasTest::strong);
    test.lucas_v = (trace.chain.back().terms.v - 2 * q) % n == 0;
    test.euler_q = (half_power - q * mpz_si_kronecker(q, n.get_mpz_t())) % n == 0;
  }
  enhanced_ = test;
}

const LucasTrace* LucasVariants::trace_of(const LucasParameters& parameters) const {
  const auto found = std::ranges::find(traces_, parameters, &LucasTrace::parameters);
  return found == traces_.end() ? nullptr : &*found;
}

std::optional<bool> LucasVariants::passes(const LucasCriterion& lucas) const {
  const LucasTrace* trace = trace_of(lucas.parameters);
  return trace != nullptr ? std::optional(trace->passes(lucas.test)) : std::nullopt;
}

std::size_t LucasVariants::place_of(const mpz_class& n, const LucasParameters& parameters) {
  if (trace_of(parameters) == nullptr) traces_.push_back(trace_lucas(n, parameters));
  return static_cast<std::size_t>(trace_of(parameters) - traces_.data());
}

}  // namespace psphunt
