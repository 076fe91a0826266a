// The values of options, from the text that people write for them. Each function throws InputError, without an origin.
#pragma once

#include <gmpxx.h>

#include <chrono>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "arith/integer.hpp"
#include "criteria/names.hpp"
#include "criteria/test_kinds.hpp"
#include "psphunt/requests.hpp"
#include "request/text.hpp"

namespace psphunt::request {

// No number, and no step on the way to one, may be longer.
inline constexpr std::size_t kMaxDigits = 100'000;

// Numbers are read exactly: 3.8e18, 2^64-1e9, (2^127+1)/3, 0xffff, 1_000_000, 4,759,123,141.
mpz_class parse_integer(std::string_view text);
i64 parse_i64(std::string_view text);
mpz_class parse_natural(std::string_view text);
u128 parse_u128(std::string_view text);
u64 parse_u64(std::string_view text);
// For quantities that need not be whole, such as the 1.5 of 1.5h.
double parse_real(std::string_view text);
// The last number below a bound, which may be 2^128.
u128 parse_last_below(std::string_view text);
// The fewest and the most, from K, K..L or K..
std::pair<u64, u64> parse_factor_counts(std::string_view text);
// From 0% to 100%, as a share from 0 to 1.
double parse_percentage(std::string_view text);
// I/N.
Shard parse_shard(std::string_view text);

// 30s, 90m, 1.5h, 2d, 1h30m or 12:00:00. The result is above zero and at most 100 years.
std::chrono::duration<double> parse_duration(std::string_view text);

// The place of the text among the words, in any letter case.
std::size_t word_index(std::string_view text, const std::vector<std::string_view>& words);
bool parse_switch(std::string_view text);
std::string parse_text(std::string_view text);
std::string parse_path(std::string_view text);

// 2,7,61 or primes:9 or 2..20 or a mix, also in the brackets of source code. The result is ascending and distinct, and
// format_bases() is the way back.
std::vector<u64> parse_bases(std::string_view text);
// The same bases, each in the place where the text first names it.
std::vector<u64> parse_bases_as_typed(std::string_view text);
// The word "primes" stands for as many as a list may have.
std::vector<u64> parse_bases_or_primes(std::string_view text);

inline constexpr LucasParameters kFibonacci = {LucasRule::fixed, 1, -1};

// A value of --test.
struct NamedTest {
  std::string name = "strong";  // in its one spelling
  WholeTest whole = {};
  // What a short name fixes: baillie-psw its bases, and fibonacci its sequence.
  std::vector<u64> bases = {};
  bool is_fibonacci = false;

  [[nodiscard]] bool needs_bases() const { return has_bases(whole.test) && bases.empty(); }
};

NamedTest parse_test(std::string_view text);
// Several, with commas between them.
std::vector<NamedTest> parse_tests(std::string_view text);
// A rule, or P,Q.
LucasParameters parse_sequence(std::string_view text);
// 1 or -1.
int parse_symbol(std::string_view text);

}  // namespace psphunt::request
