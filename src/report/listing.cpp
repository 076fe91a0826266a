#include "report/listing.hpp"

#include "criteria/base_table.hpp"
#include "criteria/conditions.hpp"
#include "criteria/names.hpp"
#include "model/claim.hpp"

namespace psphunt {
namespace {

std::string lucas_members(const Criterion& criterion) {
  if (!criterion.lucas) return "";
  const LucasParameters& parameters = criterion.lucas->parameters;
  return fmt::format(R"(
  "lucas": "{}",
  "jacobi": {},
  "zero_symbol": "{}",)",
                     sequence_name_of(parameters), parameters.jacobi == 0 ? "null" : std::to_string(parameters.jacobi),
                     name_of(parameters.zero_symbol));
}

}  // namespace

Listing listing_of(const Criterion& criterion, Range range) {
  Listing listing{test_name_of(criterion), criterion, range};
  if (limits_factors(criterion)) listing.filters.push_back("searched-factors " + factor_range_of(criterion));
  return listing;
}

Listing listing_of(const Query& query) {
  const Selection& selection = query.selection();
  Listing listing = listing_of(query.criterion(), selection.range);
  listing.shortfalls = query.shortfalls();
  if (!listing.shortfalls.empty()) listing.whole_below = query.whole_below();
  std::vector<std::string>& filters = listing.filters;
  if (const auto& table = query.criterion().table)
    filters.push_back(fmt::format("searched-table {:016x}", checksum_of(*table)));
  if (!selection.exposing_bases.empty()) filters.push_back("fails " + format_bases(selection.exposing_bases));
  if (selection.most_factors != kMaxU64) {
    filters.push_back(fmt::format("factors {}..{}", selection.fewest_factors, selection.most_factors));
  }
  if (selection.divisor != 1) filters.push_back("divisible-by " + to_string(selection.divisor));
  if (selection.carmichael) filters.emplace_back("carmichael");
  if (selection.not_squarefree) filters.emplace_back("not-squarefree");
  if (selection.baillie_psw) filters.emplace_back("baillie-psw");
  if (selection.not_carmichael) filters.emplace_back("not-carmichael");
  if (selection.squarefree) filters.emplace_back("squarefree");
  if (selection.not_baillie_psw) filters.emplace_back("not-baillie-psw");
  return listing;
}

void write_opening(std::ostream& out, const Listing& listing, ListFormat format, std::string_view json_key,
                   std::string_view csv_header) {
  const std::vector<std::string>& shortfalls = listing.shortfalls;
  if (format == ListFormat::csv) out << csv_header << '\n';
  if (format == ListFormat::bfile) {
    for (const std::string& reason : shortfalls) out << "# INCOMPLETE: " << reason << '\n';
  }
  if (format != ListFormat::json) return;
  const Criterion& criterion = listing.criterion;
  const Range range = listing.range;
  out << fmt::format(R"({{
  "complete": {},
  "shortfalls": {},
  "test": "{}",{}
  "bases": {},
  "zero_base": "{}",
  "trial_limit": "{}",
  "from": "{}",
  "to": "{}",
  "filters": {},
  "{}": [)",
                     shortfalls.empty(), json_strings(shortfalls), listing.test, lucas_members(criterion),
                     json_strings(criterion.bases), name_of(criterion.zero_base), criterion.trial_limit, range.from,
                     range.to, json_strings(listing.filters), json_key);
}

}  // namespace psphunt
