// The program's entry, and its defence against what some libraries do as they load.
#include <csignal>
#include <string_view>

#include "cli/dispatch.hpp"

namespace {

// primecount loads OpenMP, whose start-up code obeys variables such as OMP_PROC_BIND by pinning the main thread to one
// core. Every later thread would inherit that. The C library is not set up yet, so unsetenv cannot be used here.
void hide_openmp_variables(char** environment) {
  static char placeholder[] = "PSPHUNT_HIDDEN=";
  for (; *environment != nullptr; ++environment) {
    const std::string_view entry = *environment;
    if (entry.starts_with("OMP_") || entry.starts_with("GOMP_") || entry.starts_with("KMP_")) {
      *environment = placeholder;
    }
  }
}

// Some builds of MPI load UCX, whose start-up code takes SIGHUP for its debug log. That would undo `nohup`, and
// without it keep a command alive whose terminal is gone.
struct sigaction inherited_hangup;

void before_libraries(int /*argc*/, char** /*argv*/, char** environment) {
  hide_openmp_variables(environment);
  sigaction(SIGHUP, nullptr, &inherited_hangup);
}

// The loader calls the functions of this section before the start-up code of any library.
[[gnu::used, gnu::section(".preinit_array")]] const auto kBeforeLibraries = &before_libraries;

}  // namespace

int main(int argc, char** argv) {
  sigaction(SIGHUP, &inherited_hangup, nullptr);
  return static_cast<int>(psphunt::cli::dispatch({argv + 1, argv + argc}));
}
