// `query`: a store's numbers, or what they come to, with what the answer may lack.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iostream>

#include "cli/commands.hpp"
#include "criteria/conditions.hpp"
#include "criteria/test_kinds.hpp"
#include "model/wording.hpp"
#include "tasks/query/summaries.hpp"

namespace psphunt::cli {
namespace {

void refuse_clashing_options(const Settings& flags) {
  const auto exclude = [&](const Option<kind::Switch>& one, const auto&... others) {
    if (flags.has(one)) flags.refuse("and " + one.flag() + " exclude each other", others...);
  };
  exclude(option::kSuggestBase, option::kCount, option::kByPowerOfTen, option::kByPowerOfTwo, option::kByFactors,
          option::kLimit, option::kFormat);
  exclude(option::kByPowerOfTwo, option::kLimit, option::kFirstIndex, option::kByPowerOfTen);
  exclude(option::kByPowerOfTen, option::kLimit, option::kFirstIndex);
  exclude(option::kByFactors, option::kLimit, option::kFirstIndex);
  if (!flags.has(option::kSuggestBase)) flags.refuse("needs --suggest-base", option::kAmong);
}

ExitCode print_suggestion(const Query& query, const std::vector<u64>& candidates) {
  const Suggestion suggestion = suggest_bases(query, candidates);
  if (suggestion.unexposed) {
    notice(
        fmt::format("found no set of up to {} candidate bases that exposes them all, {} among them; --among "
                    "names other candidates",
                    kMostSuggestedBases, to_string(*suggestion.unexposed)));
    return ExitCode::negative;
  }
  if (suggestion.bases.empty()) {
    notice("no number is selected, so no further base is needed");
  } else {
    std::cout << fmt::format("{}\n", fmt::join(suggestion.bases, ","));
  }
  return ExitCode::done;
}

u64 count_up_to(const Query& query, u64 limit, bool has_records) {
  if (limit == kMaxU64 || !has_records) return std::min(query.count(query.selection().range), limit);
  u64 count = 0;
  for (const RecordStream next = query.records(); count < limit && next() != nullptr;) ++count;
  return count;
}

// Comes before the answer, so that it is also seen by one who reads only the first lines.
void say_what_is_answered(const Settings& flags, const Query& query, const Ledger& ledger) {
  const Criterion& searched = criterion_of(ledger);
  const std::optional<LucasCriterion>& lucas = query.selection().lucas;
  // With the same options, a search would have taken other parameters.
  const bool has_stored_parameters = lucas && searched.lucas && lucas->parameters == searched.lucas->parameters &&
                                     lucas->parameters != traits_of(lucas->test).usual_parameters &&
                                     flags.has(option::kTest) && !flags.has(option::kLucas);
  const bool gains_base_test = lucas && query.selection().test.value_or(searched.test) != query.criterion().test;
  const std::vector<u64>& named = query.selection().bases;
  if (!named.empty() && named != query.criterion().bases) {
    notice("the store's own bases apply too, so these are " + describe(query.criterion()));
  } else if (!named.empty() && searched.test == Test::carmichael && query.selection().carmichael) {
    notice("these are the Carmichael numbers among the " + describe(query.criterion()));
  } else if (has_stored_parameters || gains_base_test || (searched.trial_limit > 0 && query.shortfalls().empty())) {
    notice("these are " + describe(query.criterion()));
  }
  if (rests_on_baillie_psw(ledger, query.selection().range)) notice(kUnprovedRule);
  for (const std::string& reason : query.shortfalls()) notice("the answer is incomplete: " + reason);
}

}  // namespace

ExitCode run_query(const Settings& flags) {
  refuse_clashing_options(flags);
  const ListStyle style = read_list_style(flags);
  const unsigned radix = flags.has(option::kByPowerOfTwo) ? 2 : 10;
  const bool by_power = radix == 2 || flags.has(option::kByPowerOfTen);
  const bool by_factors = flags.has(option::kByFactors);
  if (by_power && by_factors && style.format == ListFormat::bfile) {
    throw InputError(fmt::format(
        "a b-file has one column of counts: give --by-power-of-{} with --factors K, in place of --by-factors",
        radix == 2 ? "two" : "ten"));
  }
  const u64 limit = flags[option::kLimit].value_or(kMaxU64);
  const StoreReader store(flags[option::kStoreToRead].value());
  Selection selection = read_selection(flags, criterion_of(store.ledger()), range_of(store.ledger()));
  // A b-file has no room to say that its counts, or its indexes, begin further up.
  const bool begins_with_store = !flags.has(option::kFrom) && !flags.has(option::kFirstIndex);
  if (begins_with_store && style.format == ListFormat::bfile) selection.range.from = 1;
  const Query query(store, selection);
  const std::optional<std::vector<u64>> candidates = flags[option::kAmong];
  say_what_is_answered(flags, query, store.ledger());

  if (by_power && begins_with_store && selection.range.from > kLeastComposite)
    notice("the counts begin where the store does, at " + to_string(selection.range.from));
  ExitCode code = ExitCode::done;
  if (flags.has(option::kSuggestBase)) {
    code = print_suggestion(query, candidates.value_or(parse_bases("2..10000")));
  } else if (by_power) {
    const auto rows = by_factors ? counts_below_by_factors(query, radix) : counts_below(query, radix);
    write_counts_below(std::cout, listing_of(query), rows, style.format);
  } else if (by_factors) {
    write_counts_by_factors(std::cout, listing_of(query), counts_by_factors(query), style.format);
  } else if (flags.has(option::kCount)) {
    std::cout << count_up_to(query, limit, store.keeps_records()) << '\n';
  } else {
    write_records(std::cout, listing_of(query), query.records(), style, limit);
  }
  return query.shortfalls().empty() ? code : ExitCode::incomplete;
}

}  // namespace psphunt::cli
