// The workings of the tests on one number: a chain of squarings for each base, and a Lucas chain for each choice of
// parameters.
#pragma once

#include <gmpxx.h>

#include <array>
#include <optional>
#include <vector>

#include "criteria/plain_tests.hpp"
#include "criteria/test_kinds.hpp"

namespace psphunt {

// base^(d·2^index) mod n, where n - 1 = 2^s·d with d odd.
struct ChainLink {
  u64 index = 0;
  mpz_class value;
};

// What one base says about n: every test's outcome, with the workings, from a single power.
struct BaseTrace {
  mpz_class base;
  mpz_class residue;          // base mod n
  mpz_class common_factor;    // gcd(base, n)
  std::optional<int> jacobi;  // for odd n
  // From index 0 to the first 1, else to s. Of a long chain, only the two ends.
  std::vector<ChainLink> chain;
  mpz_class half_power;                 // base^((n - 1)/2), for odd n
  mpz_class full_power;                 // base^(n - 1)
  std::optional<mpz_class> stray_root;  // a square root of 1 in the chain that is neither 1 nor -1
  bool returns_base = false;            // base^n = base (mod n)
  std::array<bool, kTestsWithBases.size()> passed{};

  [[nodiscard]] bool passes(Test test) const { return passed.at(static_cast<std::size_t>(test)); }
  // A prime fails a base only by dividing it.
  [[nodiscard]] bool is_witness(Test test) const { return !passes(test) && residue != 0; }
};

// Requires n >= 2.
BaseTrace trace_base(const mpz_class& n, const mpz_class& base, ZeroBase zero_base);

// One turn in the search for the parameters.
struct LucasTurn {
  u64 index = 0;
  LucasSequence sequence = {};
  int symbol = 0;  // (D/n)
};

// The terms at d·2^index, where n − (D/n) = d·2^s with d odd.
struct LucasLink {
  u64 index = 0;
  LucasTerms terms;
};

// What one choice of parameters says about n: every Lucas test's outcome, with the workings, from a single chain.
struct LucasTrace {
  LucasParameters parameters;
  std::vector<LucasTurn> turns;  // none for an even n; of a long search, only the two ends
  std::optional<LucasChoice> choice;
  // From index 0 to s; of a long chain, only the two ends. It is empty if n fails before it.
  std::vector<LucasLink> chain;
  std::optional<u64> v_vanishes_at;  // the least index below s with V = 0
  LucasTestSet passed = 0;

  [[nodiscard]] bool passes(LucasTest test) const { return (passed & bit_of(test)) != 0; }
};

// For each of kLucasTests.
using ParametersByTest = std::array<LucasParameters, kLucasTests.size()>;

// Each test gets the shared parameters if it admits them, and else its usual ones. Each rule gets `zero_symbol`.
ParametersByTest parameters_by_test(const std::optional<LucasParameters>& shared = std::nullopt,
                                    ZeroSymbol zero_symbol = ZeroSymbol::reject);

// The 2021 test takes Selfridge's parameters, but P = Q = 5 where those have Q = −1.
struct EnhancedTest {
  std::size_t trace = 0;
  bool strong_to_base_2 = false;
  bool strong_lucas = false;
  bool lucas_v = false;  // V(n + 1) ≡ 2Q
  bool euler_q = false;  // Q^((n + 1)/2) ≡ Q·(Q/n)

  [[nodiscard]] bool passes() const { return strong_to_base_2 && strong_lucas && lucas_v && euler_q; }
};

// The five Lucas tests side by side, and two that no search takes: the Lucas-V test, and the stronger Baillie–PSW test
// of Baillie, Fiori and Wagstaff (2021). Tests with the same parameters share one trace.
class LucasVariants {
 public:
  // These two require the same n >= 2 each time.
  void run(const mpz_class& n, const LucasParameters& parameters) { place_of(n, parameters); }
  void run_enhanced_test(const mpz_class& n, ZeroSymbol zero_symbol, bool strong_to_base_2);

  [[nodiscard]] const std::vector<LucasTrace>& traces() const { return traces_; }
  // Null if no test was run with these parameters.
  [[nodiscard]] const LucasTrace* trace_of(const LucasParameters& parameters) const;
  [[nodiscard]] std::optional<bool> passes(const LucasCriterion& lucas) const;
  [[nodiscard]] const std::optional<EnhancedTest>& enhanced() const { return enhanced_; }

 private:
  std::size_t place_of(const mpz_class& n, const LucasParameters& parameters);

  std::vector<LucasTrace> traces_;
  std::optional<EnhancedTest> enhanced_;
};

}  // namespace psphunt
