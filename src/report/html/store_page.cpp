// The page of `report`: what a store claims, its finds or counts, and the work and theorems behind them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>

#include "criteria/names.hpp"
#include "model/ledger.hpp"
#include "model/wording.hpp"
#include "psphunt/version.hpp"
#include "report/html/markup.hpp"
#include "report/html/pages.hpp"
#include "report/listing.hpp"
#include "report/summaries.hpp"

namespace psphunt::html {
namespace {

constexpr u64 kMostRowsShown = 2000;

std::string title_of(const Ledger& ledger) {
  if (!ledger.title.empty()) return ledger.title;
  constexpr std::size_t kLongest = 90;
  const Criterion& criterion = criterion_of(ledger);
  std::string title = describe(
      Criterion{.test = criterion.test, .bases = criterion.bases, .lucas = criterion.lucas, .table = criterion.table});
  if (title.size() > kLongest && criterion.bases.size() > 1) {
    title = fmt::format("{} pseudoprimes to {} bases", test_name_of(criterion), criterion.bases.size());
  }
  title[0] = static_cast<char>(std::toupper(title[0]));
  return title;
}

std::string page_header(const StoreReader& store) {
  const Ledger& ledger = store.ledger();
  const bool complete = is_complete(ledger);
  const Effort effort = total_effort(ledger);
  std::string html = complete ? element("span", "Complete", "complete") : element("span", "Incomplete", "incomplete");
  html += element("h1", title_of(ledger)) + element("p", statement_of(ledger, store.count()), "claim");
  if (!complete) html += bullet_list(missing_work(ledger));
  return "<header>" + html + "</header>\n" +
         figures(
             {{with_commas(store.count()), complete ? "found" : "found so far"},
              {with_commas(effort.units) + " of " + with_commas(unit_count_of(ledger)), "work units finished"},
              {format_duration(effort.core_seconds), "core time"},
              {with_commas(ledger.contributors.size()), ledger.contributors.size() == 1 ? "process" : "processes"}});
}

std::string finds_table(const StoreReader& store) {
  if (store.count() == 0) {
    return element("p", is_complete(store.ledger()) ? "There are none in the whole range." : "None so far.");
  }
  Cells rows = {{"#", "n", "prime factors", "passes"}};
  const RecordStream next = store.records();
  for (const Pseudoprime* record = next(); record != nullptr && rows.size() <= kMostRowsShown; record = next()) {
    rows.push_back({std::to_string(rows.size()), to_string(record->n), factors_text(*record, " · "),
                    fmt::format("{}", fmt::join(tests_passed_by(*record), ", "))});
  }
  const std::string remark = fmt::format("The first {} of {}; “psphunt query” lists them all.",
                                         with_commas(kMostRowsShown), with_commas(store.count()));
  return (is_complete(store.ledger()) ? "" : note("These are the finds so far. Others may lie between them.")) +
         (store.count() > kMostRowsShown ? note(remark) : "") + table(rows, "rrl");
}

std::string counts_table(const StoreReader& store) {
  const Ledger& ledger = store.ledger();
  Selection all;
  all.range = range_of(ledger);
  const Cells cells = count_cells(counts_below_by_factors(Query(store, all)));
  return note(fmt::format("The store keeps only counts. These begin at {}, and the columns are by the number of prime "
                          "factors.{}",
                          all.range.from, is_complete(ledger) ? "" : " The true counts may be higher, at any bound.")) +
         table(cells, std::string(cells.front().size(), 'r'));
}

// The table of finds names each test with bases that a number passes.
std::vector<ComparedTest> tests_named_for(const Criterion& searched) {
  std::vector<ComparedTest> tests;
  for (const Test test : kTestsWithBases) {
    if (has_bases(searched.test)) tests.push_back({std::string(name_of(test)), {test, {}}});
  }
  tests.push_back({test_name_of(searched), searched});
  return tests;
}

std::string theorem_list(const Ledger& ledger) {
  const std::vector<std::string> theorems = theorems_of(ledger);
  return theorems.empty() ? element("p", "No outside theorem or table.") : bullet_list(theorems);
}

std::string process_table(const Ledger& ledger) {
  Cells rows = {{"host", "kernel", "version", "started", "rank", "threads", "units", "core time"}};
  const std::vector<Effort> efforts = efforts_of(ledger);
  for (std::size_t i = 0; i < efforts.size() && i < kMostRowsShown; ++i) {
    const Contributor& who = ledger.contributors[i];
    rows.push_back({who.host, who.kernel, fmt::format("{} ({})", who.version, who.commit), format_utc(who.started),
                    std::to_string(who.rank), std::to_string(who.threads), with_commas(efforts[i].units),
                    format_duration(efforts[i].core_seconds)});
  }
  const std::string remark = fmt::format("The first {}; “psphunt info --json” lists all.", with_commas(kMostRowsShown));
  return (efforts.size() > kMostRowsShown ? note(remark) : "") + table(rows, "llllr");
}

}  // namespace

std::string store_page(const StoreReader& store) {
  const Ledger& ledger = store.ledger();
  std::string body = page_header(store);
  if (store.keeps_records() && store.count() > 0) {
    body += side_by_side(section("growth", "Counts against the bound", growth_plot(store)) +
                         section("survival", "Survivors of further bases", survival_plot(store)));
  }
  body += store.keeps_records() ? section("finds", "Counterexamples", finds_table(store))
                                : section("counts", "Counts", counts_table(store));
  body += definitions_section(tests_named_for(criterion_of(ledger)));
  body += section("theorems", "What the result rests on", theorem_list(ledger));
  const bool has_work = total_effort(ledger).units > 0;
  body += section("work", "The work", has_work ? work_plot(ledger) + process_table(ledger) : element("p", "None yet."));
  body += element("footer", fmt::format("Written by psphunt {}. “psphunt audit” checks the store.", version()));
  return page(title_of(ledger), body);
}

}  // namespace psphunt::html
