#include "cli/verify/zero_base_cases.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "primality/confirm.hpp"
#include "primality/factor.hpp"

namespace psphunt::cli {
namespace {

std::string named_cases(std::string_view kind, const std::vector<u64>& numbers) {
  constexpr std::ptrdiff_t kMostNamed = 100;
  const std::ptrdiff_t named = std::min(kMostNamed, std::ssize(numbers));
  return fmt::format("the {}{} {}{}", kind, named == 1 ? "" : "s",
                     fmt::join(numbers.begin(), numbers.begin() + named, ", "),
                     named < std::ssize(numbers) ? fmt::format(" and {} more", std::ssize(numbers) - named) : "");
}

}  // namespace

ZeroBaseCases zero_base_cases(Criterion criterion, Range range) {
  criterion.zero_base = ZeroBase::pass;
  ZeroBaseCases cases;
  for (const u64 n : base_divisors(criterion.bases, range)) {
    if (n <= criterion.trial_limit || (n % 2 == 0 && criterion.test != Test::fermat)) continue;
    if (is_proved_prime(n)) {
      cases.primes.push_back(n);
    } else if (confirm(criterion, n)) {
      cases.composites.push_back(n);
    }
  }
  return cases;
}

std::vector<u64> rejected_primes(const Criterion& criterion, Range range) {
  return criterion.zero_base == ZeroBase::fail ? zero_base_cases(criterion, range).primes : std::vector<u64>{};
}

std::string in_words(const ZeroBaseCases& cases) {
  std::vector<std::string> kinds;
  if (!cases.primes.empty()) kinds.push_back(named_cases("prime", cases.primes));
  if (!cases.composites.empty()) kinds.push_back(named_cases("composite", cases.composites));
  return fmt::format("--zero-base pass accepts, and --zero-base fail rejects, {}", fmt::join(kinds, ", and "));
}

}  // namespace psphunt::cli
