#pragma once

#include <string>

#include "cli/run_search.hpp"

namespace psphunt::cli {

struct ClaimStatement {
  ExitCode code = ExitCode::incomplete;
  std::string text;  // fit to paste into a code review
};

// The verdict on "this test is right for every n in the range". One counterexample settles it, finished or not.
ClaimStatement statement_on(const SearchRequest& request, const SearchOutcome& outcome);

}  // namespace psphunt::cli
