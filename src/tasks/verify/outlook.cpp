#include "tasks/verify/outlook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "criteria/test_kinds.hpp"
#include "engine/searches.hpp"
#include "tasks/request.hpp"
#include "tasks/search/duration.hpp"

namespace psphunt::tasks {
namespace {

// A base that is made of the primes of smaller bases adds little: whatever passes 2 and 3 mostly passes 6 too.
double count_bases_with_a_new_prime(const std::vector<u64>& bases) {
  std::set<u128> primes;
  double count = 0;
  for (const u64 base : bases) {
    const std::size_t before = primes.size();
    for (const u128 prime : factors_of_base(base)) primes.insert(prime);
    if (primes.size() > before) ++count;
  }
  return count;
}

// The decimal logarithm of the least pseudoprime, by a rule of thumb: a line through the answers for the first primes
// as bases. Under `fermat` and `euler` it hardly grows with the bases, since some Carmichael numbers pass all of them.
double likely_digits(const Criterion& criterion) {
  const double bases = count_bases_with_a_new_prime(criterion.bases);
  if (implies(criterion.test, Test::strong)) return 2 + 1.75 * bases;
  return implies(criterion.test, Test::euler_jacobi) ? 2 + 0.7 * bases : 2;
}

bool is_like_baillie_psw(const Criterion& criterion) {
  return implies(criterion.test, Test::strong) && criterion.bases.front() == 2 && criterion.lucas &&
         criterion.lucas->parameters.rule != LucasRule::fixed;
}

// How far past `from` the next pseudoprime is likely to lie, if those up to x number about √(x/least).
double likely_distance(u128 from, double digits) {
  const double least = std::pow(10.0, digits);
  return least + 2 * std::sqrt(least * static_cast<double>(from));
}

}  // namespace

void warn_if_out_of_reach(const SearchRequest& request, const Caller& caller) {
  const Criterion& criterion = request.criterion;
  const Range whole = request.range;
  if (whole.from > kLargestConstructBound) return;  // the first stages will tell the cost of such a window

  const bool has_no_known_answer = is_like_baillie_psw(criterion);
  const double digits = likely_digits(criterion);
  const double distance = likely_distance(whole.from, digits);
  Range needed{whole.from, std::min(whole.to, kLargestConstructBound)};
  const bool reaches_answer = !has_no_known_answer && distance < static_cast<double>(needed.to - needed.from);
  if (reaches_answer) needed.to = needed.from + static_cast<u128>(distance);
  const double core_seconds = make_engine(job_for(request, needed))->total_seconds();
  if (!takes_over_a_day(core_seconds, caller)) return;

  const std::string where =
      fmt::format(fmt::runtime(whole.from > 1 ? "about 10^{:.0f} past the start" : "near 10^{:.0f}"),
                  std::isfinite(distance) ? std::log10(distance) : digits);
  const std::string reason = has_no_known_answer ? "no composite is known to pass a test of the Baillie-PSW kind"
                                                 : "by a rule of thumb it lies " + where;
  // The range is named exactly, so that `plan` can be asked about the same one.
  caller.warn(fmt::format("warning: the answer may be out of reach: {}, and a search {} to {} takes {}", reason,
                          whole.from > 1 ? "from " + to_string(whole.from) : "up", needed.to,
                          time_in_words(core_seconds, caller)));
  if (criterion.bases.size() > 1) {
    caller.warn(fmt::format("it must pass all {} bases at once; --each-base gives the answer for each base alone",
                            criterion.bases.size()));
  }
}

}  // namespace psphunt::tasks
