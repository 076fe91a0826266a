// All that can be said about one number of any size.
#pragma once

#include <array>
#include <chrono>
#include <optional>
#include <vector>

#include "primality/dossier/status.hpp"
#include "primality/dossier/traces.hpp"

namespace psphunt {

struct Inquiry {
  Criterion criterion;
  u64 rounds = 0;
  u64 seed = 0;
  bool miller = false;
  bool baillie_psw = false;  // whatever it costs
  // For the proof or the factors, and again for Miller's test. For the bases and the rounds, see skips_bases().
  std::chrono::duration<double> time_limit{10};
  // The criterion's own Lucas test must have its own parameters here.
  ParametersByTest lucas_parameters = parameters_by_test();
  ZeroSymbol zero_symbol = ZeroSymbol::reject;  // of the 2021 test
  // The criterion's bases, in the order in which the text tells of them. If this is empty, they ascend.
  std::vector<u64> bases_as_typed;
};

// A run of bases, which ends at its first witness.
struct BaseRun {
  u64 planned = 0;
  u64 tried = 0;
  std::optional<mpz_class> witness;

  [[nodiscard]] bool passed_all() const { return !witness && tried == planned; }
};

// Bases drawn uniformly from 2 to n - 2. Requires an odd n >= 5.
BaseRun run_random_bases(Test test, const mpz_class& n, u64 rounds, u64 seed);
// Every base from 2 up to 2·ln²n. No composite passes the strong test to them all, if the generalised Riemann
// hypothesis holds (Miller, 1976; Bach, 1990). The run stops early when the budget is spent. Requires n >= 4.
BaseRun run_miller_bases(const mpz_class& n, const Budget& budget, Test test = Test::strong);

// A base that fails n, as is seen modulo a small prime factor of n. That takes no power modulo n itself.
struct SmallWitness {
  u64 base = 0;
  u64 prime = 0;
};

// The least base of the criterion that can be seen to fail in this way. Requires n >= 2^64.
std::optional<SmallWitness> small_witness(const mpz_class& n, const Criterion& criterion);

struct Liars {
  mpz_class coprime_bases;                                // Euler's totient
  std::array<mpz_class, kTestsWithBases.size()> by_test;  // among the bases from 1 to n - 1

  [[nodiscard]] const mpz_class& of(Test test) const { return by_test.at(static_cast<std::size_t>(test)); }
};

// Requires the complete factorization of a composite n.
Liars count_liars(const mpz_class& n, const Factorization& factors);

// Whether n passes each half of Baillie-PSW.
struct BailliePswHalves {
  bool strong_to_base_2 = false;
  std::optional<bool> strong_lucas;  // unknown if the first half fails and time is short
};

struct Dossier {
  mpz_class n;
  PrimalityStatus status;
  std::vector<BaseTrace> traces;  // one for each base, if n >= 2
  std::optional<BaseRun> rounds;  // these two, if asked for, of an odd n >= 5
  std::optional<BaseRun> miller;
  Factorization factors;  // of a composite
  std::optional<Liars> liars;
  std::optional<bool> carmichael;
  // Of all the bases from 2 up, given or not, for the criterion's test. Empty if there is none or time ran out.
  std::optional<mpz_class> least_witness;
  bool skipped_bases = false;                 // then there are no traces, no rounds and no Lucas tests
  std::optional<SmallWitness> small_witness;  // sought only then
  LucasVariants lucas;                        // the criterion's Lucas test, and the others if they are quick enough
  std::optional<BailliePswHalves> baillie_psw_halves;  // where that test was run

  // For every given base. Requires that the bases were not skipped.
  [[nodiscard]] bool passes(Test test) const;
  // The whole test that was asked about; nothing if that is unknown.
  [[nodiscard]] std::optional<bool> passes(const Criterion& criterion) const;
  // The least given base that proves n composite by this test, or null.
  [[nodiscard]] const BaseTrace* first_witness(Test test) const;
  // Whether n is a composite that this test can put to a base.
  [[nodiscard]] bool has_witnesses(Test test) const;
};

// What the given bases, the rounds and the criterion's Lucas test are expected to take.
double seconds_for_bases(const mpz_class& n, const Inquiry& inquiry);

// The given bases, the rounds and the criterion's Lucas test run whatever the time limit, unless they would overrun it
// on a number that a small factor shows to be composite.
bool skips_bases(const mpz_class& n, const Inquiry& inquiry);

// Requires n >= 0.
Dossier examine(const mpz_class& n, const Inquiry& inquiry);

}  // namespace psphunt
