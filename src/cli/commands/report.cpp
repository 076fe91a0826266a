#include "cli/commands.hpp"
#include "cli/notice.hpp"
#include "cli/output_file.hpp"
#include "model/coverage.hpp"
#include "report/html/pages.hpp"

namespace psphunt::cli {
namespace {

ExitCode run_report(const Arguments& arguments) {
  const OutputFile output(arguments.values("--output").front());
  const StoreReader store(arguments.values("STORE").front());
  output.write(html::store_page(store));
  if (!is_complete(store.ledger())) notice("the store is incomplete, and the page says so");
  return ExitCode::done;
}

}  // namespace

Command report_command() {
  return {"report",
          "Write one self-contained web page about a store, with plots",
          {"psphunt report psi9.h5 --output psi9.html"},
          {{"STORE", "", "The store, finished or not", true},
           {"--output", "FILE.html", "The page; - for standard output", true}},
          run_report};
}

}  // namespace psphunt::cli
