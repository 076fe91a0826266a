// From the keys of a routine file to its trial division and its rungs.
#include "request/routine_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "criteria/base_table.hpp"
#include "criteria/conditions.hpp"
#include "model/ledger.hpp"
#include "primality/factor.hpp"
#include "request/requests.hpp"
#include "tasks/verify/routine.hpp"

namespace psphunt::request {
namespace {

// The numbers of an array, each of which must be what is `wanted`.
template <class Kind>
auto read_array(const Settings& settings, const Option<Kind>& option, std::string_view wanted = "",
                bool (*is_wanted)(u128) = nullptr) {
  const Setting* array = settings.find(option);
  // Else "121,703" would be one number.
  if (array != nullptr && !array->is_array && array->text.find_first_of(", ") != std::string::npos)
    array->refuse_as_not("an array, such as [121, 703]");
  auto numbers = settings.each(option);
  for (std::size_t i = 0; i < numbers.size() && is_wanted != nullptr; ++i) {
    if (!is_wanted(numbers[i])) array->each()[i].refuse_as_not(wanted);
  }
  return numbers;
}

struct TrialDivision {
  u64 limit = 2;
  std::vector<u64> further_primes = {};
};

TrialDivision read_trial_division(const Settings& settings) {
  TrialDivision trial{std::max<u64>(2, settings[option::kTrialLimit].value_or(0))};
  std::set<u64> primes;
  for (const u64 prime : read_array(settings, option::kTrialPrimes, "a prime", is_proved_prime)) {
    if (prime > trial.limit) primes.insert(prime);
  }
  // Those that go on from the limit without a gap raise it, as the engines can prune by a limit.
  for (u128 next = u128{trial.limit} + 1; !primes.empty() && (next == *primes.begin() || !is_proved_prime(next));
       ++next) {
    if (next == *primes.begin()) trial.limit = primes.extract(primes.begin()).value();
  }
  trial.further_primes.assign(primes.begin(), primes.end());
  return trial;
}

// The last rung needs no bound.
BigRange read_rung_range(const Settings& rung, const Rung* before, bool is_last) {
  BigRange range{std::max<mpz_class>(rung[option::kRungFrom].value_or(3), 3), rung[option::kRungTo]};
  if (const Setting* below = rung.find(option::kRungBelow)) {
    rung.refuse("and " + below->origin + " exclude each other", option::kRungTo);
    range.to = *rung[option::kRungBelow] - 1;
  }
  if (!range.to && !is_last) throw InputError("a rung needs its bound, as in below = \"2^32\", unless it is the last");
  if (before == nullptr) {
    if (range.to && *range.to < 3) throw InputError("the first rung ends before 3");
    return range;
  }
  const mpz_class end = whole_range_of(*before).to.value();
  if (range.to && *range.to <= end)
    throw InputError("the rungs must ascend, but the one before this reaches " + end.get_str());
  if (const Setting* from = rung.find(option::kRungFrom); from != nullptr && (range.from | 1) != ((end + 1) | 1)) {
    throw InputError(from->origin, fmt::format("the rung before ends with {}, so this {}", end.get_str(),
                                               range.from > end ? "leaves a gap" : "overlaps it"));
  }
  return {end + 1, range.to};
}

Criterion read_rung_test(const Settings& rung, const std::filesystem::path& folder, ZeroBase zero_base,
                         const tasks::Caller& caller) {
  const Setting* test = rung.find(option::kTest);
  const Setting* hash = rung.find(option::kHash);
  const Setting* table = rung.find(option::kTable);
  if (test != nullptr && lower_case(trimmed(test->text)) == name_of(Test::none)) {
    rung.refuse("needs a test", option::kBases, option::kHash, option::kTable, option::kLucas, option::kZeroSymbol);
    return {Test::none, {}};
  }
  if (hash == nullptr) rung.refuse("needs a hash, which picks the row", option::kTable);
  if (table == nullptr) rung.refuse("needs a table", option::kHash);

  Criterion criterion = read_criterion(rung, zero_base, std::vector<u64>());
  if (criterion.test == Test::carmichael) test->refuse_as_not("a test that a routine can run");
  if (has_bases(criterion.test) && criterion.bases.empty() && table == nullptr)
    throw InputError("a rung needs bases, or a hash and a table; test = \"none\" is trial division alone");
  if (table != nullptr) {
    std::vector<std::vector<u64>> rows = read_table(*table, folder, caller);
    criterion.table =
        at_origin(hash->origin, [&] { return BaseTable(without_typography(hash->text), std::move(rows)); });
  }
  return criterion;
}

// These are likely slips. Most get a warning, since a routine may really have them.
void check_unused_parts(const Rung& rung, const Settings& settings, const tasks::Caller& caller) {
  const auto stray = std::ranges::find_if(rung.exceptions, [&](u128 n) { return !rung.range.contains(n); });
  if (stray != rung.exceptions.end()) {
    caller.warn(fmt::format("{}: {} lies outside this rung, so it has no effect here",
                            settings.find(option::kExcept)->origin, *stray));
  }
  const std::optional<BaseTable>& table = rung.criterion.table;
  const std::optional<WordInterval> named = table ? Hash(table->hash()).bounds({}) : std::nullopt;
  if (!named || named->most >= table->rows().size() - 1) return;
  const std::string surplus = fmt::format("names only the rows up to {}, counted from 0, but the table has {}",
                                          named->most, table->rows().size());
  // An array says where its rows end. In a file, one line too many shifts all the rows after it.
  if (!settings.find(option::kTable)->is_array)
    settings.refuse(surplus + "; its file needs one line for each row, and no other number", option::kHash);
  caller.warn(rung.origin + " " + surplus);
}

// What the flags ask about, and no rung covers. An end that they do not name is the routine's own.
std::vector<Range> uncovered_by(const Routine& routine, Range wanted, const Settings& flags) {
  if (routine.rungs.front().begins_high())
    return flags.has(option::kFrom) ? std::vector<Range>{{std::max<u128>(wanted.from, 3), wanted.to}}
                                    : std::vector<Range>();
  if (!flags.has(option::kFrom)) wanted.from = routine.range().from;
  if (!flags.has_any(option::kTo, option::kBelow)) wanted.to = routine.range().to;
  // The claim is about the odd numbers from 3 up.
  wanted.from = std::max<u128>(wanted.from, 3);
  std::vector<Range> uncovered = without_pieces(wanted, {routine.range()});
  std::erase_if(uncovered, [](Range range) { return (range.from | 1U) > range.to; });
  return uncovered;
}

}  // namespace

Routine read_routine(const JobFile& file, const std::filesystem::path& folder, const Settings& flags,
                     const tasks::Caller& caller) {
  flags.refuse("does not go with a routine file", option::kTest, option::kBases, option::kLucas, option::kJacobi,
               option::kZeroSymbol, option::kFactors, option::kPrimeRule, option::kTuning, option::kShard,
               option::kKeep, option::kRounds);
  Settings top = overridden(file.settings, flags);
  if (flags.has(option::kTrialLimit)) top.erase(option::kTrialPrimes);
  const TrialDivision trial = read_trial_division(top);
  const ZeroBase zero_base = top[option::kZeroBase].value_or(ZeroBase::pass);

  Routine routine{top[option::kTitle].value_or(""), trial.further_primes, {}};
  const auto read_rung = [&](Settings settings) {
    if (flags.has(option::kZeroBase)) settings.erase(option::kZeroBase);
    const BigRange range = read_rung_range(settings, routine.rungs.empty() ? nullptr : &routine.rungs.back(),
                                           routine.rungs.size() + 1 == file.rungs.size());
    Rung rung{.range = {},
              .criterion = read_rung_test(settings, folder, zero_base, caller),
              .exceptions = read_array(settings, option::kExcept),
              .shapes = read_array(settings, option::kExceptShapes, "a k of 2 or more", [](u128 k) { return k >= 2; })};
    set_whole_range(rung, range);
    rung.criterion.trial_limit = trial.limit;
    if (const Setting* hash = settings.find(option::kHash)) rung.origin = hash->origin;
    return checked(std::move(rung));
  };
  for (const RungSettings& text : file.rungs) {
    routine.rungs.push_back(at_origin(text.origin, [&] { return read_rung(text.settings); }));
    check_unused_parts(routine.rungs.back(), text.settings, caller);
  }

  const Range wanted = read_range(flags, kMaxU128);
  routine.uncovered = uncovered_by(routine, wanted, flags);
  const BigRange kept = flags.has_any(option::kTo, option::kBelow) ? to_big(wanted) : BigRange{to_big(wanted.from)};
  for (Rung& rung : std::exchange(routine.rungs, {})) {
    const std::optional<BigRange> part = common_part(whole_range_of(rung), kept);
    if (part) set_whole_range(routine.rungs.emplace_back(std::move(rung)), *part);
  }
  if (routine.rungs.empty()) throw InputError("no rung of the routine lies in the range that is asked for");
  return routine;
}

Routine read_routine_file(const std::string& path, const Settings& flags, const tasks::Caller& caller) {
  const JobFile file = read_job_file(path, place::kVerify);
  if (file.rungs.empty()) throw InputError(path + " has no [[rung]], so it is no routine");
  return read_routine(file, std::filesystem::path(path).parent_path(), flags, caller);
}

}  // namespace psphunt::request
