#include "cli/routine/read_routine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "cli/notice.hpp"
#include "cli/parse/parse_number.hpp"
#include "cli/parse/search_request.hpp"
#include "cli/parse/typed_text.hpp"
#include "cli/routine/read_table.hpp"
#include "criteria/base_table.hpp"
#include "criteria/conditions.hpp"
#include "model/coverage.hpp"
#include "primality/factor.hpp"

namespace psphunt::cli {
namespace {

// An array's items, or a single value as one.
std::vector<Setting> items_of(const Settings& settings, const std::string& name) {
  const Setting* setting = find_setting(settings, name);
  if (setting == nullptr) return {};
  // Else "121,703" would be one number.
  if (!setting->is_array && setting->text.find_first_of(", ") != std::string::npos)
    refuse_setting(*setting, "an array, such as [121, 703]");
  return setting->is_array ? setting->items : std::vector{*setting};
}

// For a function that knows no line. A message that has one already stays as it is.
template <class Function>
auto at_origin(const std::string& origin, Function function) {
  try {
    return function();
  } catch (const InputError& error) {
    if (std::string_view(error.what()).find(", line ") != std::string_view::npos) throw;
    throw InputError(fmt::format("{}: {}", origin, error.what()));
  }
}

struct TrialDivision {
  u64 limit = 2;
  std::vector<u64> further_primes;
};

TrialDivision read_trial_division(const Settings& settings) {
  TrialDivision trial;
  if (const Setting* limit = find_setting(settings, "--trial-limit"))
    trial.limit = std::max<u64>(2, parse_u64(limit->text, limit->origin));
  std::set<u64> primes;
  for (const Setting& item : items_of(settings, "--trial-primes")) {
    const u64 prime = parse_u64(item.text, item.origin);
    if (!is_proved_prime(prime)) refuse_setting(item, "a prime");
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

Range read_rung_range(const RungSettings& rung, const Rung* before) {
  if (!rung.settings.contains("--below") && !rung.settings.contains("--to"))
    throw InputError(rung.origin + ": a rung needs its bound, as in below = \"2^32\"");
  Range range = at_origin(rung.origin, [&] { return range_from(rung.settings, std::nullopt); });
  const Setting* from = find_setting(rung.settings, "--from");
  if (before == nullptr) {
    range.from = std::max<u128>(range.from, 3);
    if (range.to < range.from) throw InputError(rung.origin + ": the first rung ends before 3");
    return range;
  }
  const u128 end = before->range.to;
  if (range.to <= end)
    throw InputError(fmt::format("{}: the rungs must ascend, but the one before this reaches {}", rung.origin, end));
  if (from != nullptr && (range.from | 1U) != ((end + 1) | 1U)) {
    throw InputError(fmt::format("{}: the rung before ends with {}, so this {}", from->origin, end,
                                 range.from > end ? "leaves a gap" : "overlaps it"));
  }
  return {end + 1, range.to};
}

Criterion read_rung_test(const RungSettings& rung, const std::filesystem::path& folder, ZeroBase zero_base,
                         const RunSettings& run) {
  const Settings& settings = rung.settings;
  const Setting* test = find_setting(settings, "--test");
  const Setting* hash = find_setting(settings, "--hash");
  const Setting* table = find_setting(settings, "--table");
  if (test != nullptr && lower_case(trimmed(test->text)) == "none") {
    for (const char* name : {"--bases", "--hash", "--table", "--lucas", "--zero-symbol"}) {
      if (const Setting* needless = find_setting(settings, name)) throw InputError(needless->origin + " needs a test");
    }
    return {Test::none, {}};
  }
  if (hash == nullptr && table != nullptr) throw InputError(table->origin + " needs a hash, which picks the row");
  if (hash != nullptr && table == nullptr) throw InputError(hash->origin + " needs a table");

  Criterion criterion = at_origin(rung.origin, [&] { return criterion_from(settings, zero_base, true); });
  if (criterion.test == Test::carmichael) refuse_setting(*test, "a test that a routine can run");
  if (has_bases(criterion.test) && criterion.bases.empty() && table == nullptr) {
    throw InputError(rung.origin +
                     ": a rung needs bases, or a hash and a table; test = \"none\" is trial division alone");
  }
  if (table != nullptr) {
    std::vector<std::vector<u64>> rows = read_table(*table, folder, run);
    criterion.table =
        at_origin(hash->origin, [&] { return BaseTable(without_typography(hash->text), std::move(rows)); });
  }
  return at_origin(rung.origin, [&] { return checked(criterion); });
}

Rung read_rung(const RungSettings& text, Range range, const Criterion& criterion) {
  Rung rung{range, criterion};
  for (const Setting& item : items_of(text.settings, "--except"))
    rung.exceptions.push_back(parse_u128(item.text, item.origin));
  std::ranges::sort(rung.exceptions);
  for (const Setting& item : items_of(text.settings, "--except-shapes")) {
    rung.shapes.push_back(parse_u64(item.text, item.origin));
    if (rung.shapes.back() < 2) refuse_setting(item, "a k of 2 or more");
  }
  if (const Setting* hash = find_setting(text.settings, "--hash")) rung.origin = hash->origin;
  return rung;
}

// These are likely slips. Most get a warning, since a routine may really have them.
void check_unused_parts(const Rung& rung, const RungSettings& text) {
  const auto stray = std::ranges::find_if(rung.exceptions, [&](u128 n) { return !rung.range.contains(n); });
  if (stray != rung.exceptions.end())
    notice(fmt::format("warning: {}: {} lies outside this rung, so it has no effect here",
                       text.settings.at("--except").origin, *stray));
  const std::optional<BaseTable>& table = rung.criterion.table;
  const std::optional<WordInterval> named = table ? Hash(table->hash()).bounds({}) : std::nullopt;
  if (!named || named->most >= table->rows().size() - 1) return;
  const std::string surplus = fmt::format("{} names only the rows up to {}, counted from 0, but the table has {}",
                                          rung.origin, named->most, table->rows().size());
  // An array says where its rows end. In a file, one line too many shifts all the rows after it.
  if (!text.settings.at("--table").is_array)
    throw InputError(surplus + "; its file needs one line for each row, and no other number");
  notice("warning: " + surplus);
}

// What the flags ask about, and no rung covers. An end that they do not name is the routine's own.
std::vector<Range> uncovered_by(const Routine& routine, Range wanted, const Settings& flags) {
  if (!flags.contains("--from")) wanted.from = routine.range().from;
  if (!flags.contains("--to") && !flags.contains("--below")) wanted.to = routine.range().to;
  // The claim is about the odd numbers from 3 up.
  wanted.from = std::max<u128>(wanted.from, 3);
  std::vector<Range> uncovered = without_pieces(wanted, {routine.range()});
  std::erase_if(uncovered, [](Range range) { return (range.from | 1U) > range.to; });
  return uncovered;
}

void require_within_limits(const Rung& rung, const std::string& origin) {
  if (rung.criterion.table && high_word(rung.range.to) != 0) throw InputError(rung.origin + " takes only n below 2^64");
  if (!rung.has_test() && rung.range.to >> 32 != 0)
    throw InputError(origin + ": a rung without a test must end by 2^32");
}

}  // namespace

RoutineKeys routine_keys() {
  return {{"--title", "--trial-limit", "--trial-primes", "--zero-base", "--known", "--reach", "--store", "--vectors"},
          {"--below", "--to", "--from", "--test", "--bases", "--hash", "--table", "--lucas", "--zero-symbol",
           "--zero-base", "--except", "--except-shapes"}};
}

Routine read_routine(const JobFile& file, const std::filesystem::path& folder, const Settings& flags,
                     const RunSettings& run) {
  for (const char* name :
       {"--test", "--bases", "--lucas", "--jacobi", "--zero-symbol", "--prime-rule", "--tuning", "--shard", "--keep"}) {
    if (flags.contains(name)) throw InputError(fmt::format("{} does not go with a routine file", name));
  }
  Settings top = file.settings;
  if (flags.contains("--trial-limit")) top.erase("--trial-primes");
  top = overridden(top, flags);
  const TrialDivision trial = read_trial_division(top);
  const Setting* zero_base = find_setting(top, "--zero-base");
  const auto usual_zero_base =
      zero_base != nullptr ? static_cast<ZeroBase>(chosen_word(*zero_base, {"fail", "pass"})) : ZeroBase::pass;

  Routine routine{top.contains("--title") ? top.at("--title").text : "", trial.further_primes, {}};
  for (RungSettings text : file.rungs) {
    if (flags.contains("--zero-base")) text.settings.erase("--zero-base");
    const Range range = read_rung_range(text, routine.rungs.empty() ? nullptr : &routine.rungs.back());
    routine.rungs.push_back(read_rung(text, range, read_rung_test(text, folder, usual_zero_base, run)));
    routine.rungs.back().criterion.trial_limit = trial.limit;
    require_within_limits(routine.rungs.back(), text.origin);
    check_unused_parts(routine.rungs.back(), text);
  }

  const Range wanted = range_from(flags, kMaxU128);
  routine.uncovered = uncovered_by(routine, wanted, flags);
  for (Rung& rung : routine.rungs)
    rung.range = {std::max(rung.range.from, wanted.from), std::min(rung.range.to, wanted.to)};
  std::erase_if(routine.rungs, [](const Rung& rung) { return rung.range.from > rung.range.to; });
  if (routine.rungs.empty()) throw InputError("no rung of the routine lies in the range that is asked for");
  return routine;
}

std::optional<Routine> read_routine_to_check(const Arguments& arguments) {
  const std::optional<std::string> path = arguments.value("--routine");
  if (!path) return std::nullopt;
  if (arguments.has("--rounds")) throw InputError("--rounds does not go with a routine file");
  const std::vector<Option> options = search_options();
  std::vector<std::string> job_keys = routine_keys().at_top;
  for (const Option& option : options) job_keys.push_back(option.name);
  const JobFile file = read_job_or_routine(*path, job_keys, routine_keys());
  if (file.rungs.empty()) throw InputError(fmt::format("--routine: {} has no [[rung]], so it is no routine", *path));
  return read_routine(file, std::filesystem::path(*path).parent_path(), flags_of(arguments, options), {});
}

}  // namespace psphunt::cli
