// Claims: what `verify` is asked, read from flags and files, and taken to a verdict. `design` ends in a verdict too.
// All three front ends go this way. The functions throw InputError or StoppedEarly.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "report/output_file.hpp"
#include "report/verdicts.hpp"
#include "request/requests.hpp"
#include "tasks/known/known.hpp"

namespace psphunt::request {

struct Claim {
  std::string file;  // empty if the flags alone make it
  std::variant<SearchRequest, RoutineRequest> request = {};
  RunSettings run = {};
  std::vector<std::string> known_stores = {};  // those that the file names
  std::optional<OutputFile> vectors = std::nullopt;
};

// At least one. All are read before any is settled, so that a mistake shows at once.
std::vector<Claim> read_claims(const Settings& flags, const tasks::Caller& caller);

// A plain list is read through once, which may take a minute.
tasks::Knowledge open_known(const KnownResults& known, const tasks::Caller& caller);

struct SettledClaim {
  JudgedRoutine judged;
  std::string text;
  bool lacks_vectors = false;  // they were asked for, and a stop came first
};

// It writes the vectors too, if the claim names a file for them.
SettledClaim settle(const Claim& claim, const tasks::Caller& caller, tasks::Knowledge knowledge);

// Nothing if a stop came first, or if there is no such routine.
std::optional<Design> make_design(const DesignRequest& request, const KnownResults& known, const tasks::Caller& caller);

}  // namespace psphunt::request
