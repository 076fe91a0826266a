#pragma once

#include <string_view>
#include <vector>

#include "criteria/names.hpp"

namespace psphunt::cli {

// Reads 2,7,61 or primes:9 or 2..20 or a mix, also in the brackets of source code. The result is ascending and
// distinct, and format_bases() is the way back. Throws InputError, whose message starts with `what`.
std::vector<u64> parse_bases(std::string_view text, std::string_view what = "--bases");

// The same bases, each in the place where the text first names it.
std::vector<u64> parse_bases_as_typed(std::string_view text, std::string_view what = "--bases");

}  // namespace psphunt::cli
