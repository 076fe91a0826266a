// All that can be said about one number of any size.
#pragma once

#include "primality/dossier/base_trace.hpp"
#include "primality/dossier/liars.hpp"
#include "primality/dossier/many_bases.hpp"

namespace psphunt {

struct Inquiry {
  Criterion criterion;
  u64 rounds = 0;
  u64 seed = 0;
  bool miller = false;
  bool baillie_psw = false;  // whatever it costs
  // For the proof or the factors, and again for Miller's test. The given bases and the rounds always run.
  std::chrono::duration<double> time_limit{10};
};

struct Dossier {
  mpz_class n;
  Verdict verdict;
  std::vector<BaseTrace> traces;  // one for each base, if n >= 2
  std::optional<BaseRun> rounds;  // these two, if asked for, of an odd n >= 5
  std::optional<BaseRun> miller;
  Factorization factors;  // of a composite
  std::optional<Liars> liars;
  std::optional<bool> carmichael;

  // For every given base.
  [[nodiscard]] bool passes(Test test) const;
  // The least given base that proves n composite by this test, or null.
  [[nodiscard]] const BaseTrace* first_witness(Test test) const;
};

// Requires n >= 0.
Dossier examine(const mpz_class& n, const Inquiry& inquiry);

}  // namespace psphunt
