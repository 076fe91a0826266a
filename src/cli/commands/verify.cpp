#include <iostream>

#include "cli/commands.hpp"
#include "cli/verify/claim_request.hpp"
#include "cli/verify/statement.hpp"

namespace psphunt::cli {
namespace {

ExitCode run_verify(const Arguments& arguments) {
  const SearchRequest request = read_claim_request(arguments);
  const ClaimStatement statement = statement_on(request, run_search(request));
  std::cout << statement.text;
  return statement.code;
}

}  // namespace

Command verify_command() {
  return {"verify",
          "Decide whether a set of bases is right for every n below a bound",
          {"psphunt verify --bases 2,7,61 --below 4759123141", "psphunt verify --bases 2,3,7,61,24251 --below 1e16",
           "psphunt verify --bases 2,325,9375 --below 1e9 --zero-base fail"},
          search_options(),
          run_verify};
}

}  // namespace psphunt::cli
