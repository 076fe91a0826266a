// What `check` prints of a dossier: its text or its JSON, and the reasons and workings that the two share.
#pragma once

#include <gmpxx.h>

#include <string>
#include <string_view>
#include <vector>

#include "primality/dossier/dossier.hpp"
#include "tasks/verify/routine.hpp"

namespace psphunt {

std::string dossier_text(const Dossier& dossier, const Inquiry& inquiry, bool explain,
                         const std::optional<RoutineAnswer>& routine = std::nullopt);

// One JSON object. Numbers that can exceed 2^53 are strings; what is unknown or was not run is null.
std::string dossier_json(const Dossier& dossier, const Inquiry& inquiry, bool explain,
                         const std::optional<RoutineAnswer>& routine = std::nullopt);

// A number too long for a line keeps its two ends.
std::string abbreviated(const mpz_class& n);

constexpr std::string_view pass_or_fail(bool passes) { return passes ? "pass" : "fail"; }

// Why n passes or fails one test for the trace's base, in a sentence.
std::string reason_for(const mpz_class& n, const BaseTrace& trace, Test test);

// The workings for one base, as for a class: the chain of squarings, the Jacobi symbol, and each test's reason.
std::string explanation_of(const mpz_class& n, const BaseTrace& trace);

struct LucasFinding {
  std::string_view name;
  const LucasTrace* trace;  // in the dossier
  bool passes;
  std::string reason;
};

// One for each Lucas test that was run.
std::vector<LucasFinding> lucas_findings(const Dossier& dossier, const Inquiry& inquiry);

// A row for each test, with its outcome and parameters.
std::string lucas_table(const std::vector<LucasFinding>& findings);

// The workings for one trace, as for a class: the search for the parameters, the chain, and the reason of each test
// that uses them. Empty if none does.
std::string lucas_explanation(const mpz_class& n, const LucasTrace& trace, const std::vector<LucasFinding>& findings);

}  // namespace psphunt
