#include "arith/integer.hpp"

#include <fmt/format.h>

#include "arith/big.hpp"

namespace psphunt {
namespace {

u64 integer_root(u128 n, unsigned degree) {
  mpz_class root = to_big(n);
  mpz_root(root.get_mpz_t(), root.get_mpz_t(), degree);
  return root.get_ui();
}

}  // namespace

std::string to_string(u128 n) { return fmt::format("{}", n); }

u64 square_root(u128 n) { return integer_root(n, 2); }
u64 cube_root(u128 n) { return integer_root(n, 3); }

}  // namespace psphunt
