// Whatever is found here, the plain form of the routine must call it prime before the routine is accused.
#include "tasks/verify/refute.hpp"

namespace psphunt::tasks {

std::optional<Product> craft_against(const Routine& routine, const Rung& rung, const BigRange& range, double effort,
                                     const Caller& caller) {
  // A find that is as good as sure settles the claim, and so is worth more than a try.
  constexpr double kWorthOfASureFind = 15;
  const auto is_usable = [&](const families::Family& family) {
    return std::ranges::none_of(rung.shapes, [&](u64 k) { return family.is_pair_of_ratio(k); });
  };
  const Caller muted = caller.muted();
  Crafter crafter({.criterion = rung.criterion,
                   .budget = effort,
                   .worth_of_a_sure_find = kWorthOfASureFind * effort,
                   .is_usable = is_usable,
                   .is_wanted = [&](const mpz_class& n) { return calls_rough_number_prime(routine, rung, n); }},
                  muted);
  crafter.craft_small(range);
  return crafter.finds().empty() ? std::nullopt : std::optional<Product>(*crafter.finds().begin());
}

Refutation refute(const Routine& routine, const Rung& rung, BigRange range, double effort, const Caller& caller) try {
  Refutation refutation;
  if (const std::optional<BigRange> low = common_part(range, to_big(Range{1, kMaxU128}))) {
    const auto take = [&](u128 n) {
      if (!is_turned_away(routine, rung, n)) refutation.found = factored(n);
      return !refutation.found;
    };
    // The last stage is most of a sweep.
    const Swept swept =
        sweep_upwards(rung.criterion, {to_u128(low->from), to_u128(low->to.value())}, {}, caller, take, effort / 2);
    if (refutation.found) return refutation;
    if (swept.last >= to_u128(low->from)) refutation.cleared = swept;
    range.from = to_big(swept.last) + 1;
  }
  refutation.found = craft_against(routine, rung, range, effort, caller);
  refutation.is_crafted = refutation.found.has_value();
  return refutation;
} catch (const StoppedEarly&) {
  return {};
}

}  // namespace psphunt::tasks
