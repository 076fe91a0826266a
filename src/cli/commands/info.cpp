#include <iostream>

#include "cli/commands.hpp"
#include "report/summary.hpp"

namespace psphunt::cli {
namespace {

ExitCode run_info(const Arguments& arguments) {
  const StoreReader store(arguments.values("STORE").front());
  std::cout << (arguments.has("--json") ? summary_json(store) : summary_text(store));
  return ExitCode::done;
}

}  // namespace

Command info_command() {
  return {"info",
          "Show a store's question, what it covers, and who computed it",
          {"psphunt info psi9.h5", "psphunt info psi9.h5 --json"},
          {{"STORE", "", "The store, finished or not", true}, {"--json", "", "Write JSON"}},
          run_info};
}

}  // namespace psphunt::cli
