#include <fmt/format.h>

#include <algorithm>

#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "model/claim.hpp"
#include "primality/composites.hpp"
#include "primality/factor.hpp"
#include "tasks/known/known.hpp"
#include "tasks/routine/least_passing.hpp"

namespace psphunt::tasks {
namespace {

NumberStream within(Range range, NumberStream next) {
  return [range, next = std::move(next)] {
    std::optional<u128> n = next();
    while (n && *n < range.from) n = next();
    return n && *n <= range.to ? n : std::nullopt;
  };
}

// The first of the numbers that is no pseudoprime of this kind.
std::optional<u128> first_stranger(const std::vector<u128>& numbers, const Criterion& criterion) {
  std::vector<u128> passing = numbers;
  keep_passing(passing, criterion);
  keep_composites(passing);
  if (criterion.trial_limit > 0)
    std::erase_if(passing, [&](u128 n) { return has_factor_up_to(criterion.trial_limit, n); });
  const auto stranger = std::ranges::mismatch(numbers, passing).in1;
  return stranger != numbers.end() ? std::optional(*stranger) : std::nullopt;
}

}  // namespace

// The count and the sum are those that FLINT's examples give.
Fingerprint feitsma_fingerprint() {
  return {"Feitsma's list", {{Test::fermat, {2}}, {1, kMaxU64}}, 118'968'378, 6'235'045'495'123'121'954};
}

Known known_list(const std::string& name, const std::function<NumberStream()>& open,
                 const std::optional<Completeness>& stated, const Caller& caller, const Fingerprint& fingerprint) {
  const Completeness& claimed = stated ? *stated : fingerprint.completeness;
  const Criterion criterion = checked(claimed.criterion);
  if (criterion.test == Test::carmichael) throw InputError("a list of Carmichael numbers settles no test");
  const auto refuse = [&](const std::string& why) {
    if (stated) throw InputError(fmt::format("{} is not the list that it is said to be: {}", name, why));
    throw InputError(fmt::format("{} is not {}: {}; say with --complete-for what it is complete for", name,
                                 fingerprint.description, why));
  };

  constexpr std::size_t kBatch = 4096;
  u64 count = 0;
  u64 sum = 0;
  u128 last = 0;
  const NumberStream next = open();
  for (std::optional<u128> n = next(); n;) {
    if (caller.should_stop()) throw StoppedEarly(caller.why_stopped() + " while reading " + name);
    std::vector<u128> batch;
    for (; n && batch.size() < kBatch; n = next()) {
      if (*n <= last) throw InputError(fmt::format("{} must ascend, but {} follows {}", name, *n, last));
      last = *n;
      ++count;
      sum += low_word(*n);
      batch.push_back(*n);
    }
    if (const auto stranger = first_stranger(batch, criterion))
      refuse(fmt::format("{} is not among the {}", *stranger, describe(criterion)));
  }
  if (!stated && (count != fingerprint.count || sum != fingerprint.sum)) {
    refuse(fmt::format("it has {} numbers with the sum {} mod 2^64, and that has {} with the sum {}", count, sum,
                       fingerprint.count, fingerprint.sum));
  }
  // A command that has failed leaves an empty list too.
  if (count == 0) {
    sweep_upwards(criterion, claimed.range, {}, caller, [&](u128 missing) {
      refuse(fmt::format("it is empty, and so lacks {}", missing));
      return false;
    });
  }
  const std::string warrant = stated ? "is complete on the user's word"
                                     : fmt::format("has the published count and sum of {}", fingerprint.description);
  return {.name = name,
          .criterion = criterion,
          .complete_in = {claimed.range},
          .count = count,
          .numbers_in = [open](Range range) { return within(range, open()); },
          .theorems = {fmt::format("{} {}.", name, warrant)},
          .is_plain_list = true};
}

}  // namespace psphunt::tasks
