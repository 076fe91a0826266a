// The sentences and amounts that messages and reports are made of.
#include "model/wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <initializer_list>
#include <set>

#include "arith/lists.hpp"
#include "criteria/base_table.hpp"
#include "criteria/conditions.hpp"
#include "criteria/names.hpp"
#include "model/ledger.hpp"

namespace psphunt {
namespace {

std::string factor_count_in_words(const Criterion& criterion) {
  const u64 fewest = criterion.fewest_factors;
  const u64 most = criterion.most_factors;
  if (most == kMaxU64) return fmt::format("at least {}", fewest);
  if (fewest == 0) return fmt::format("at most {}", most);
  return fewest == most ? std::to_string(most) : fmt::format("{} to {}", fewest, most);
}

std::string kind_of_number(const Criterion& criterion, bool plural) {
  const std::string ending = plural ? "s" : "";
  std::string words = criterion.test == Test::carmichael ? "Carmichael number" + ending
                                                         : fmt::format("{} pseudoprime{}{}", test_name_of(criterion),
                                                                       ending, parameters_in_words(criterion));
  if (limits_factors(criterion)) words += fmt::format(" with {} prime factors", factor_count_in_words(criterion));
  if (criterion.trial_limit > 0) {
    words +=
        fmt::format(" {} no prime factor up to {}", limits_factors(criterion) ? "and" : "with", criterion.trial_limit);
  }
  if (criterion.zero_base == ZeroBase::pass) words += " (a base that is 0 mod n is skipped)";
  return words;
}

std::string shortened_list(const std::vector<std::string>& items) {
  constexpr std::size_t kMostShown = 8;
  if (items.size() <= kMostShown) return fmt::format("{}", fmt::join(items, ", "));
  return fmt::format("{} and {} more", fmt::join(items.begin(), items.begin() + kMostShown, ", "),
                     items.size() - kMostShown);
}

// The least p > 0 with pattern[i] == pattern[i + p] throughout, by the borders of Knuth, Morris and Pratt.
std::size_t least_period(const std::vector<bool>& pattern) {
  std::vector<std::size_t> border(pattern.size());
  for (std::size_t i = 1, length = 0; i < pattern.size(); ++i) {
    while (length > 0 && pattern[i] != pattern[length]) length = border[length - 1];
    if (pattern[i] == pattern[length]) ++length;
    border[i] = length;
  }
  return pattern.size() - border.back();
}

// Shard I/N has every N-th unit, so missing shards show as a pattern that repeats.
std::vector<std::string> missing_shards(const Segment& segment) {
  constexpr u64 kMostUnits = 4'000'000;
  if (segment.finished.empty() || segment.unit_count > kMostUnits) return {};
  std::vector<bool> finished(segment.unit_count);
  for (const LedgerEntry& entry : segment.finished) finished[entry.unit.id] = true;
  const std::size_t period = least_period(finished);
  std::vector<std::string> shards;
  for (std::size_t i = 0; i < period && 2 * period <= finished.size(); ++i) {
    if (!finished[i]) shards.push_back(fmt::format("{}/{}", i + 1, period));
  }
  return shards;
}

std::string missing_of(const Segment& segment) {
  const std::vector<std::string> shards = missing_shards(segment);
  const std::string which = shards.empty()
                                ? "ids " + describe(missing_units(segment))
                                : fmt::format("shard{} {}", shards.size() == 1 ? "" : "s", shortened_list(shards));
  return fmt::format("{} lacks {} of its {} units ({})", describe(segment.job.range),
                     segment.unit_count - segment.finished.size(), segment.unit_count, which);
}

struct Measure {
  const char* name;
  double size;
  double used_from;
};

std::string in_best_measure(double amount, std::initializer_list<Measure> ascending) {
  const Measure* best = ascending.begin();
  for (const Measure& measure : ascending) {
    if (amount >= measure.used_from) best = &measure;
  }
  const double count = amount / best->size;
  if (count >= 1e6) return fmt::format("{:.1e} {}", count, best->name);
  const int decimals = count < 1 ? 2 : (count < 9.95 ? 1 : 0);
  return fmt::format("{:.{}f} {}", count, decimals, best->name);
}

}  // namespace

std::string bases_in_words(const std::vector<u64>& bases) {
  constexpr std::size_t kMostSpeltOut = 15;
  if (bases.size() == 1) return fmt::format("base {}", bases.front());
  if (bases.size() <= kMostSpeltOut) return fmt::format("bases {}", fmt::join(bases, ", "));
  if (bases == first_primes(bases.size())) return fmt::format("the first {} prime bases", bases.size());
  return "bases " + format_bases(bases);
}

std::string describe(const LucasParameters& parameters) {
  if (parameters.rule != LucasRule::fixed) {
    const bool skips = parameters.zero_symbol == ZeroSymbol::skip;
    return "rule " + sequence_name_of(parameters) + (skips ? ", skipping a symbol of 0" : "");
  }
  const std::string symbol = parameters.jacobi == 0 ? "" : fmt::format(", (D/n) = {}", parameters.jacobi);
  return fmt::format("P = {}, Q = {}{}", parameters.p, parameters.q, symbol);
}

std::string parameters_in_words(const Criterion& criterion) {
  std::string words = criterion.bases.empty() ? "" : " to " + bases_in_words(criterion.bases);
  if (const std::optional<BaseTable>& table = criterion.table) {
    words += fmt::format(" {} the bases of a hashed table ({} rows, checksum {:016x})", words.empty() ? "to" : "and",
                         table->rows().size(), checksum_of(*table));
  }
  if (criterion.lucas) words += fmt::format(" ({})", describe(criterion.lucas->parameters));
  return words;
}

std::string factor_range_of(const Criterion& criterion) {
  const u64 fewest = criterion.fewest_factors;
  const u64 most = criterion.most_factors;
  if (fewest == most) return std::to_string(most);
  return fmt::format("{}..{}", std::max<u64>(fewest, 1), most == kMaxU64 ? "" : std::to_string(most));
}

std::string describe(const Criterion& criterion) { return kind_of_number(criterion, true); }

std::string describe(Range range) { return to_string(range.from) + " to " + to_string(range.to); }

std::string describe(const std::vector<Range>& ranges) {
  std::vector<std::string> items;
  items.reserve(ranges.size());
  for (const Range range : ranges) items.push_back(range.from == range.to ? to_string(range.from) : describe(range));
  return shortened_list(items);
}

std::string statement_of(const Ledger& ledger, u64 count) {
  const std::string numbers = kind_of_number(criterion_of(ledger), count != 1);
  const std::string range = describe(range_of(ledger));
  if (!is_complete(ledger)) {
    return fmt::format("The search from {} is incomplete. So far it has found {} {}, and there may be more.", range,
                       count, numbers);
  }
  const std::string statement =
      count == 0 ? fmt::format("From {} there are no {}.", range, numbers)
                 : fmt::format("From {} there {} exactly {} {}.", range, count == 1 ? "is" : "are", count, numbers);
  return rests_on_baillie_psw(ledger, range_of(ledger)) ? fmt::format("{} {}", statement, kUnprovedRule) : statement;
}

std::vector<std::string> missing_work(const Ledger& ledger) {
  std::vector<std::string> phrases;
  std::vector<Range> held;
  for (const Segment& segment : ledger.segments) {
    if (!segment.complete()) phrases.push_back(missing_of(segment));
    held.push_back(segment.job.range);
  }
  for (const Range gap : without_pieces(range_of(ledger), held)) phrases.push_back(describe(gap) + " is not searched");
  return phrases;
}

std::vector<std::string> theorems_of(const Ledger& ledger) {
  std::vector<std::string> theorems;
  for (const Segment& segment : ledger.segments) add_new(theorems, segment.theorems);
  return theorems;
}

std::vector<std::string> builds_of(const Ledger& ledger) {
  std::set<std::string> builds;
  for (const Contributor& who : ledger.contributors) {
    builds.insert(fmt::format("psphunt {} (commit {})", who.version, who.commit));
  }
  return {builds.begin(), builds.end()};
}

std::string count_of(u64 count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string format_duration(double seconds) {
  constexpr double kHour = 3600;
  constexpr double kDay = 24 * kHour;
  constexpr double kYear = 365.25 * kDay;
  return in_best_measure(
      seconds, {{"s", 1, 0}, {"min", 60, 100}, {"h", kHour, 6000}, {"days", kDay, 2 * kDay}, {"years", kYear, kYear}});
}

std::string format_bytes(double bytes) {
  return in_best_measure(bytes,
                         {{"B", 1, 0}, {"kB", 1e3, 1e3}, {"MB", 1e6, 1e6}, {"GB", 1e9, 1e9}, {"TB", 1e12, 1e12}});
}

}  // namespace psphunt
