#include "tasks/query/query.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iostream>

#include "cli/commands.hpp"
#include "cli/notice.hpp"
#include "cli/parse/parse_bases.hpp"
#include "cli/parse/parse_number.hpp"
#include "cli/parse/read_list_style.hpp"
#include "cli/parse/read_selection.hpp"
#include "cli/parse/typed_text.hpp"
#include "criteria/conditions.hpp"
#include "criteria/test_kinds.hpp"
#include "model/claim.hpp"
#include "model/coverage.hpp"
#include "report/count_tables.hpp"
#include "tasks/query/suggest_bases.hpp"

namespace psphunt::cli {
namespace {

void refuse_clashing_query_options(const Arguments& arguments) {
  const std::vector<std::pair<std::string, std::vector<std::string>>> clashes = {
      {"--suggest-base", {"--count", "--by-power-of-ten", "--by-power-of-two", "--by-factors", "--limit", "--format"}},
      {"--by-power-of-ten", {"--limit", "--first-index", "--by-power-of-two"}},
      {"--by-power-of-two", {"--limit", "--first-index"}},
      {"--by-factors", {"--limit", "--first-index"}}};
  for (const auto& [one, others] : clashes) {
    for (const std::string& other : others) {
      if (arguments.has(one) && arguments.has(other))
        throw InputError(fmt::format("{} and {} exclude each other", one, other));
    }
  }
  if (arguments.has("--among") && !arguments.has("--suggest-base")) throw InputError("--among needs --suggest-base");
}

std::vector<u64> candidate_bases(const Arguments& arguments) {
  const std::string list = arguments.value("--among").value_or("2..10000");
  return lower_case(trimmed(list)) == "primes" ? first_primes(kMaxBases) : parse_bases(list, "--among");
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
void say_what_is_answered(const Arguments& arguments, const Query& query, const Ledger& ledger) {
  const Criterion& searched = criterion_of(ledger);
  const std::optional<LucasCriterion>& lucas = query.selection().lucas;
  // With the same options, a search would have taken other parameters.
  const bool has_stored_parameters = lucas && searched.lucas && lucas->parameters == searched.lucas->parameters &&
                                     lucas->parameters != traits_of(lucas->test).usual_parameters &&
                                     arguments.has("--test") && !arguments.has("--lucas");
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

ExitCode run_query(const Arguments& arguments) {
  refuse_clashing_query_options(arguments);
  const ListStyle style = read_list_style(flags_of(arguments, list_style_options()));
  const unsigned radix = arguments.has("--by-power-of-two") ? 2 : 10;
  const bool by_power = radix == 2 || arguments.has("--by-power-of-ten");
  const bool by_factors = arguments.has("--by-factors");
  if (by_power && by_factors && style.format == ListFormat::bfile) {
    throw InputError(fmt::format(
        "a b-file has one column of counts: give --by-power-of-{} with --factors K, in place of --by-factors",
        radix == 2 ? "two" : "ten"));
  }
  const u64 limit = arguments.has("--limit") ? parse_u64(arguments.values("--limit").front(), "--limit") : kMaxU64;
  const StoreReader store(arguments.values("STORE").front());
  Selection selection = read_selection(arguments, store.ledger());
  // A b-file has no room to say that its counts, or its indexes, begin further up.
  const bool begins_with_store = !arguments.has("--from") && !arguments.has("--first-index");
  if (begins_with_store && style.format == ListFormat::bfile) selection.range.from = 1;
  const Query query(store, selection);
  const std::vector<u64> candidates = candidate_bases(arguments);
  say_what_is_answered(arguments, query, store.ledger());

  if (by_power && begins_with_store && selection.range.from > kLeastComposite)
    notice("the counts begin where the store does, at " + to_string(selection.range.from));
  ExitCode code = ExitCode::done;
  if (arguments.has("--suggest-base")) {
    code = print_suggestion(query, candidates);
  } else if (by_power) {
    const auto rows = by_factors ? counts_below_by_factors(query, radix) : counts_below(query, radix);
    write_counts_below(std::cout, listing_of(query), rows, style.format);
  } else if (by_factors) {
    write_counts_by_factors(std::cout, listing_of(query), counts_by_factors(query), style.format);
  } else if (arguments.has("--count")) {
    std::cout << count_up_to(query, limit, store.keeps_records()) << '\n';
  } else {
    write_records(std::cout, listing_of(query), query.records(), style, limit);
  }
  return query.shortfalls().empty() ? code : ExitCode::incomplete;
}

}  // namespace

Command query_command() {
  std::vector<Option> options = {{"STORE", "", "The store; if it cannot answer in full, the exit code is 3", true}};
  for (Option& option : selection_options()) options.push_back(std::move(option));
  for (Option& option : list_style_options()) options.push_back(std::move(option));
  options.insert(options.end(),
                 {{"--limit", "N", "Only the first N"},
                  {"--count", "", "Print how many there are"},
                  {"--by-power-of-ten", "", "Print how many lie below each power of ten"},
                  {"--by-power-of-two", "", "Print how many lie below each power of two"},
                  {"--by-factors", "",
                   "Print how many have each number of prime factors; with --by-power-of-ten or -two, a table of both"},
                  {"--suggest-base", "", "Print the least further base, or a small set, that exposes them all"},
                  {"--among", "LIST", "The bases that it may suggest: a list, or primes; 2..10000 by default"}});
  return {"query",
          "List, count or export the numbers in a store",
          {"psphunt query psi9.h5", "psphunt query base2.h5 --test strong --by-power-of-ten",
           "psphunt query base2.h5 --bases 2,3 --factors 3 --format csv",
           "psphunt query psi9.h5 --suggest-base --among primes"},
          options,
          run_query};
}

}  // namespace psphunt::cli
