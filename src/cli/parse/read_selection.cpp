#include "cli/parse/read_selection.hpp"

#include <tuple>

#include "cli/parse/parse_bases.hpp"
#include "cli/parse/parse_number.hpp"
#include "cli/parse/read_test.hpp"
#include "cli/parse/search_request.hpp"
#include "model/coverage.hpp"

namespace psphunt::cli {
namespace {

Range selected_range(const Arguments& arguments, Range stored) {
  Range range = read_range(arguments, kMaxU128);
  // Where the one end that is given lies beyond the store, the range stays open, and is reported as not covered.
  if (!arguments.has("--from") && stored.from <= range.to) range.from = stored.from;
  if (!arguments.has("--to") && !arguments.has("--below") && range.from <= stored.to) range.to = stored.to;
  return range;
}

// Lucas options without --test change the parameters of the store's own test.
void read_asked_test(const Arguments& arguments, const Criterion& searched, Selection& selection) {
  const Settings settings = flags_of(arguments, selection_options());
  const NamedTest test = arguments.has("--test") ? read_test(settings) : NamedTest{.whole = whole_test_of(searched)};
  if (arguments.has("--test")) selection.test = test.whole.test;
  selection.lucas =
      read_lucas(test, settings, searched.lucas ? std::optional(searched.lucas->parameters) : std::nullopt);
  selection.bases.insert(selection.bases.end(), test.bases.begin(), test.bases.end());
  selection.only_these_bases = !test.bases.empty();
}

}  // namespace

std::vector<Option> selection_options() {
  std::vector<Option> options = {
      {"--from", "A", "The first n; the store's by default"},
      {"--to", "B", "The last n; the store's by default"},
      {"--below", "B", "Stands for --to B-1"},
      {"--test", "T", "Those that also pass this stronger test, such as strong, strong-lucas or strong+lucas"},
      {"--bases", "LIST", "Those that also pass these bases"},
      {"--fails", "LIST", "Those that fail this base, or at least one of these"},
      {"--factors", "K", "Those with K prime factors, repeats counted; also 3..5 or 4.."},
      {"--divisible-by", "D", "The multiples of D"},
      {"--carmichael", "", "Those that are Carmichael numbers"},
      {"--not-carmichael", "", "Those that are not"},
      {"--not-squarefree", "", "Those with a repeated prime factor"},
      {"--squarefree", "", "Those without one"},
      {"--baillie-psw", "", "Those that pass the Baillie-PSW test"},
      {"--not-baillie-psw", "", "Those that fail it"}};
  for (Option& option : lucas_options()) options.push_back(std::move(option));
  return options;
}

Selection read_selection(const Arguments& arguments, const Ledger& ledger) {
  Selection selection;
  selection.range = selected_range(arguments, range_of(ledger));
  if (const auto list = arguments.value("--bases")) selection.bases = parse_bases(*list);
  read_asked_test(arguments, criterion_of(ledger), selection);
  if (const auto list = arguments.value("--fails")) selection.exposing_bases = parse_bases(*list, "--fails");
  if (const auto counts = arguments.value("--factors"))
    std::tie(selection.fewest_factors, selection.most_factors) = parse_factor_counts(*counts, "--factors");
  if (const auto divisor = arguments.value("--divisible-by"))
    selection.divisor = parse_u128(*divisor, "--divisible-by");
  if (selection.divisor == 0) throw InputError("--divisible-by: nothing is divisible by 0");
  selection.carmichael = arguments.has("--carmichael");
  selection.not_squarefree = arguments.has("--not-squarefree");
  selection.baillie_psw = arguments.has("--baillie-psw");
  selection.not_carmichael = arguments.has("--not-carmichael");
  selection.squarefree = arguments.has("--squarefree");
  selection.not_baillie_psw = arguments.has("--not-baillie-psw");
  return selection;
}

}  // namespace psphunt::cli
