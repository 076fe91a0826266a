#include "cli/commands.hpp"
#include "cli/dispatch.hpp"

int main(int argc, char** argv) {
  return static_cast<int>(psphunt::cli::dispatch(psphunt::cli::all_commands(), {argv + 1, argv + argc}));
}
