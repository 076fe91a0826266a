// Where the next stage of `first` ends, and where the answer is likely to lie.
#include "tasks/first/stages.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "criteria/conditions.hpp"
#include "engine/searches.hpp"
#include "tasks/search/search.hpp"
#include "tasks/verify/refute.hpp"
#include "tasks/verify/verify.hpp"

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

u128 next_stage_end(Range whole, u128 searched_to, const SecondsOf& seconds_of) {
  // A stage takes about this long just to start.
  constexpr double kLeastSeconds = 0.01;
  const u128 whole_width = whole.to - whole.from + 1;
  const u128 done_width = searched_to - whole.from + 1;
  const auto cost_of = [&](u128 width) { return seconds_of({whole.from, whole.from + width - 1}); };
  const double target = std::max(kLeastSeconds, 2 * cost_of(std::max<u128>(done_width, 1)));

  // The width grows by a quarter at least, whatever the model says.
  u128 width = done_width + std::min(whole_width - done_width, done_width / 4 + 1000);
  // Each try makes an engine, so the steps go from coarse to fine: to 64 times the width, and then 4, 2, 11/8 and 9/8.
  for (const unsigned growth_in_eighths : {504U, 24U, 8U, 3U, 1U}) {
    while (width < whole_width) {
      const u128 wider = width + std::min(whole_width - width, saturating_product(width / 8, growth_in_eighths));
      if (cost_of(wider) > target) break;
      width = wider;
    }
  }
  return whole.from + width - 1;
}

Outlook::Outlook(const SearchRequest& request)
    : request_(request), needed_{request.range.from, std::min(request.range.to, kLargestConstructBound)} {
  if (needed_.from > needed_.to) return;  // the first stages will tell the cost of such a window
  const double distance = likely_distance(needed_.from, likely_digits(request.criterion));
  if (!is_like_baillie_psw(request.criterion) && distance < static_cast<double>(needed_.to - needed_.from)) {
    needed_.to = needed_.from + static_cast<u128>(distance);
  }
  core_seconds_ = make_engine(job_for(request, needed_))->total_seconds();
}

void Outlook::warn_if_out_of_reach(const Caller& caller) const {
  if (!takes_over_a_day(core_seconds_, caller)) return;
  const Criterion& criterion = request_.criterion;
  const u128 from = needed_.from;
  const double digits = likely_digits(criterion);
  const double distance = likely_distance(from, digits);
  const std::string where = fmt::format(fmt::runtime(from > 1 ? "about 10^{:.0f} past the start" : "near 10^{:.0f}"),
                                        std::isfinite(distance) ? std::log10(distance) : digits);
  const std::string reason = is_like_baillie_psw(criterion)
                                 ? "no composite is known to pass a test of the Baillie-PSW kind"
                                 : "by a rule of thumb it lies " + where;
  // The range is named exactly, so that `plan` can be asked about the same one.
  caller.warn(fmt::format("the answer may be out of reach: {}, and a search {} to {} takes {}", reason,
                          from > 1 ? "from " + to_string(from) : "up", needed_.to,
                          time_in_words(core_seconds_, caller)));
  if (criterion.bases.size() > 1) {
    caller.warn(fmt::format("it must pass all {} bases at once; --each-base gives the answer for each base alone",
                            criterion.bases.size()));
  }
  const Routine routine = as_routine(request_);
  const BigRange range = request_.range.to == kMaxU128 ? BigRange{to_big(from)} : to_big(request_.range);
  if (const auto bound = craft_against(routine, routine.rungs.front(), range, kUsualEffort, caller)) {
    const CraftedNumber number = in_digits(*bound);
    caller.warn(fmt::format("a crafted upper bound, which passes but need not be the least: {} = {}", number.n,
                            fmt::join(number.factors, " * ")));
  }
}

}  // namespace psphunt::tasks
