#include "cli/out_of_memory.hpp"

#include <cstdio>
#include <cstdlib>

#include "cli/command.hpp"
#include "primality/flint.hpp"

namespace psphunt::cli {

void report_lack_of_memory() {
  static_cast<void>(
      std::fputs("psphunt: out of memory; a search keeps what it has done only if it has a --store\n", stderr));
}

void exit_when_bignums_lack_memory() {
  flint::on_out_of_memory([] {
    report_lack_of_memory();
    std::_Exit(static_cast<int>(ExitCode::failure));
  });
}

}  // namespace psphunt::cli
