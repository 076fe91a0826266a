// The loop that a user of FLINT would write: prints the strong pseudoprimes in a window below 2^64.
// Usage: flint_loop FROM TO BASE...
#include <flint/ulong_extras.h>

#include <algorithm>
#include <bit>
#include <iostream>
#include <string>
#include <vector>

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() < 3) {
    std::cerr << "usage: flint_loop FROM TO BASE...\n";
    return 2;
  }
  std::vector<ulong> bases;
  std::transform(arguments.begin() + 2, arguments.end(), std::back_inserter(bases),
                 [](const std::string& text) { return std::stoul(text); });
  const ulong to = std::stoul(arguments[1]);
  for (ulong n = std::stoul(arguments[0]) | 1; n <= to; n += 2) {
    const ulong inverse = n_preinvert_limb(n);
    const ulong odd_part = (n - 1) >> std::countr_zero(n - 1);
    const auto passes = [&](ulong base) { return n_is_strong_probabprime2_preinv(n, inverse, base, odd_part) != 0; };
    if (passes(bases.front()) && n_is_prime(n) == 0 && std::all_of(bases.begin() + 1, bases.end(), passes)) {
      std::cout << n << '\n';
    }
  }
}
