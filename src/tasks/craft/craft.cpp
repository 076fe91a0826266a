// Families give the long numbers. Where they are too thin, a search of all the numbers takes their place.
#include "tasks/craft/craft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <random>

#include "criteria/conditions.hpp"
#include "model/wording.hpp"
#include "tasks/craft/crafter.hpp"
#include "tasks/known/survey.hpp"
#include "tasks/search/search.hpp"

namespace psphunt::tasks {
namespace {

constexpr u64 kMostCrafted = 1'000'000;
// A length is too short if a number takes more core-seconds than this, and far fewer at a greater length.
constexpr double kLongestWait = 120;

CraftingAim aim_of(const CraftRequest& request, const Caller& caller) {
  if (request.count < 1 || request.count > kMostCrafted)
    throw InputError(fmt::format("the count must be from 1 to {}", kMostCrafted));
  if (request.bits && (*request.bits < 1 || *request.bits > families::kMostBits))
    throw InputError(fmt::format("the length must be from 1 to {} bits", families::kMostBits));
  CraftingAim aim{request.criterion, request.count, request.seed};
  Criterion& criterion = aim.criterion;
  if (criterion.test == Test::even || criterion.table) throw InputError("craft takes no even numbers and no table");
  if (!request.quarter) {
    criterion.zero_base = ZeroBase::fail;
    criterion = checked(std::move(criterion));
    factor_bases_of(criterion, caller);
    return aim;
  }
  if (criterion.test != Test::strong || criterion.lucas || !criterion.bases.empty())
    throw InputError("--quarter is about all the bases of the strong test, so it takes no bases and no other test");
  criterion.test = Test::none;
  // The liars are a quarter of the bases that are prime to n. With factors above this, those are nearly all.
  constexpr u64 kLeastFactor = 100;
  if (!request.bits) criterion.trial_limit = std::max(criterion.trial_limit, kLeastFactor);
  aim.is_usable = [](const families::Family& family) { return family.is_pair_of_ratio(2) && family.twos == 1; };
  return aim;
}

[[noreturn]] void refuse_for_lack_of_families(const Criterion& criterion) {
  const std::optional<LucasCriterion>& lucas = criterion.lucas;
  const bool has_minus_symbol = lucas && (lucas->parameters.rule != LucasRule::fixed || lucas->parameters.jacobi == -1);
  if (has_minus_symbol && has_bases(criterion.test)) {
    throw InputError(
        "nobody knows how to build a composite that passes both a base and a Lucas test with (D/n) = -1, which every "
        "rule picks: that is the strength of Baillie-PSW. Either half alone would do, or fixed parameters without "
        "--jacobi -1, as in --lucas 1,-1");
  }
  if (has_minus_symbol && lucas->test == LucasTest::frobenius)
    throw InputError("with (D/n) = -1, the Frobenius test has a construction only where Q is 1 or -1");
  throw InputError(fmt::format("no construction of up to {} bits gives {}; fewer bases would do", families::kMostBits,
                               describe(criterion)));
}

using SecondsByLength = std::map<u64, double>;

// 0 if no length has plenty of numbers.
double least_of(const SecondsByLength& lengths) {
  double least = HUGE_VAL;
  for (const auto& [length, seconds] : lengths) least = std::min(least, seconds);
  return least < HUGE_VAL ? least : 0;
}

class Order {
 public:
  Order(const CraftRequest& request, const Caller& caller)
      : request_(request), caller_(caller), aim_(aim_of(request, caller)), crafter_(aim_, caller) {
    if (!crafter_.has_families()) refuse_for_lack_of_families(aim_.criterion);
  }

  CraftResult fill() {
    try {
      request_.bits ? fill_at_length(*request_.bits) : fill_with_small_numbers();
    } catch (const StoppedEarly&) {
      is_stopped_ = true;
    }
    CraftResult result{.stopped = is_stopped_ || crafter_.is_stopped()};
    for (const Product& product : crafter_.finds()) result.numbers.push_back(in_digits(product));
    return result;
  }

 private:
  void fill_with_small_numbers() {
    constexpr double kSecondsAStage = 0.03;
    BigRange rest{1};
    if (!request_.quarter) {
      const auto take = [&](u128 n) {
        crafter_.take(factored(n));
        return crafter_.lacking() > 0;
      };
      rest.from = to_big(sweep_upwards(aim_.criterion, {1, kMaxU64}, {}, caller_, take, kSecondsAStage).last) + 1;
    }
    crafter_.craft_small(rest);
    if (crafter_.finds().empty() && !crafter_.is_stopped()) refuse_for_lack_of_families(aim_.criterion);
  }

  void fill_at_length(u64 bits) {
    const BigRange range = numbers_of_bits(bits, bits);
    const bool is_quick = crafter_.seconds_a_sure_find(range) <= kLongestWait;
    crafter_.craft_anywhere(range, kLongestWait + (is_quick ? 0 : 4 * least_of(seconds_by_length(bits))));
    if (crafter_.lacking() == 0 || crafter_.is_stopped()) return;

    const bool has_all = search_all_of(range);
    const std::string kind = request_.quarter ? "numbers with a quarter of liars" : describe(aim_.criterion);
    const std::string lack =
        has_all
            ? fmt::format("of the {}, {} {} bits", kind, crafter_.finds().empty() ? "none has" : "no others have", bits)
            : fmt::format("{} bits are too few to craft {}{}", bits, crafter_.finds().empty() ? "" : "more ", kind);
    if (crafter_.finds().empty()) throw InputError(lack + advice_above(bits));
    if (crafter_.lacking() > 0) caller_.warn(lack + advice_above(bits));
  }

  // Gives false if that would take too long.
  bool search_all_of(const BigRange& range) {
    if (sqrt(range.to.value()) <= aim_.criterion.trial_limit) return true;
    if (request_.quarter || !fits_u128(range.to.value())) return false;
    Survey survey(checked(SearchRequest{aim_.criterion, {to_u128(range.from), to_u128(*range.to)}}), {}, caller_);
    if (survey.choose_engine() > kLongestWait) return false;
    auto [numbers, result] = survey.list(caller_);
    if (!result.finished) throw StoppedEarly(caller_.why_stopped());
    std::seed_seq seeds{aim_.seed, aim_.seed >> 32};
    std::ranges::shuffle(numbers, std::mt19937_64(seeds));
    for (auto n = numbers.begin(); n != numbers.end() && crafter_.lacking() > 0; ++n) crafter_.take(factored(*n));
    return true;
  }

  // The core-seconds of a number, at some lengths from this one up.
  [[nodiscard]] SecondsByLength seconds_by_length(u64 bits) const {
    SecondsByLength seconds;
    for (double least = HUGE_VAL; bits <= families::kMostBits; bits += 1 + bits / 64) {
      seconds[bits] = crafter_.seconds_a_sure_find(numbers_of_bits(bits, bits));
      least = std::min(least, seconds[bits]);
      if (least < 1 || seconds[bits] > 2 * least) break;
    }
    return seconds;
  }

  [[nodiscard]] std::string advice_above(u64 bits) const {
    const SecondsByLength longer = seconds_by_length(bits + 1);
    const double easy = std::max(1.0, 2 * least_of(longer));
    for (const auto& [length, seconds] : longer) {
      if (seconds <= easy) return fmt::format("; --bits {} or more would do, and so would no --bits", length);
    }
    return "; fewer bases would do";
  }

  const CraftRequest& request_;
  const Caller& caller_;
  CraftingAim aim_;
  Crafter crafter_;
  bool is_stopped_ = false;
};

}  // namespace

CraftResult craft(const CraftRequest& request, const Caller& caller) { return Order(request, caller).fill(); }

}  // namespace psphunt::tasks
