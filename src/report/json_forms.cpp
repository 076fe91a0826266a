// The JSON forms of summaries, comparisons and verdicts, together because the library is slow to compile. Numbers that
// can exceed 2^53 are strings.

#include "criteria/conditions.hpp"
#include "criteria/names.hpp"
#include "model/ledger.hpp"
#include "model/wording.hpp"
#include "report/comparison.hpp"
#include "report/json_value.hpp"
#include "report/summaries.hpp"
#include "report/verdicts.hpp"

namespace psphunt {
namespace {

// A host name need not be valid UTF-8.
std::string json_text(const OrderedJson& value) {
  return value.dump(2, ' ', false, OrderedJson::error_handler_t::replace) + "\n";
}

OrderedJson decimal_strings(const std::vector<u64>& numbers) {
  OrderedJson strings = OrderedJson::array();
  for (const u64 n : numbers) strings.push_back(std::to_string(n));
  return strings;
}

void add_lucas_parameters(OrderedJson& object, const Criterion& criterion) {
  if (!criterion.lucas) return;
  const LucasParameters& parameters = criterion.lucas->parameters;
  object["lucas"] = sequence_name_of(parameters);
  object["jacobi"] = parameters.jacobi == 0 ? OrderedJson() : OrderedJson(parameters.jacobi);
  object["zero_symbol"] = name_of(parameters.zero_symbol);
}

OrderedJson ranges_json(const std::vector<Range>& ranges) {
  OrderedJson items = OrderedJson::array();
  for (const Range range : ranges) items.push_back({{"from", to_string(range.from)}, {"to", to_string(range.to)}});
  return items;
}

OrderedJson segments_json(const Ledger& ledger) {
  OrderedJson segments = OrderedJson::array();
  for (const Segment& segment : ledger.segments) {
    segments.push_back({{"from", to_string(segment.job.range.from)},
                        {"to", to_string(segment.job.range.to)},
                        {"engine", name_of(segment.job.engine)},
                        {"prime_rule", name_of(segment.job.prime_rule)},
                        {"tuning", segment.job.tuning},
                        {"algorithm_version", segment.algorithm_version},
                        {"units", segment.unit_count},
                        {"units_finished", segment.finished.size()}});
  }
  return segments;
}

OrderedJson contributors_json(const Ledger& ledger) {
  OrderedJson contributors = OrderedJson::array();
  const std::vector<Effort> efforts = efforts_of(ledger);
  for (std::size_t i = 0; i < efforts.size(); ++i) {
    const Contributor& who = ledger.contributors[i];
    contributors.push_back({{"version", who.version},
                            {"commit", who.commit},
                            {"host", who.host},
                            {"kernel", who.kernel},
                            {"rank", who.rank},
                            {"threads", who.threads},
                            {"started", format_utc(who.started)},
                            {"units", efforts[i].units},
                            {"core_seconds", efforts[i].core_seconds}});
  }
  return contributors;
}

OrderedJson rung_json(const Rung& rung, const RungVerdict& verdict) {
  constexpr std::array kObstacles = {"", "stopped", "out-of-reach", "hash-may-leave-table", "beyond-2^128"};
  OrderedJson engines = OrderedJson::array();
  for (const EngineKind engine : verdict.search.engines) engines.push_back(name_of(engine));
  const bool is_settled = verdict.obstacle == RungVerdict::Obstacle::none;
  const BigRange range = whole_range_of(rung);
  return {{"from", range.from.get_str()},
          {"to", range.to ? OrderedJson(range.to->get_str()) : OrderedJson()},
          {"test", test_name_of(rung.criterion)},
          {"bases", decimal_strings(rung.criterion.bases)},
          {"holds", value_or_null(verdict.holds())},
          {"count", verdict.count},
          {"unsettled",
           is_settled ? OrderedJson() : OrderedJson(kObstacles.at(static_cast<std::size_t>(verdict.obstacle)))},
          {"right_up_to", verdict.right_up_to ? OrderedJson(to_string(*verdict.right_up_to)) : OrderedJson()},
          {"crafted", verdict.is_crafted},
          {"core_seconds", value_or_null(verdict.core_seconds)},
          {"engines", engines},
          {"known", verdict.search.known},
          {"relies_on", verdict.search.theorems},
          {"rests_on_baillie_psw", verdict.search.rests_on_baillie_psw},
          {"rests_on_a_list", verdict.search.rests_on_a_list}};
}

OrderedJson findings_json(const Verdict& verdict) {
  OrderedJson counterexamples = OrderedJson::array();
  for (const Counterexample& wrong : verdict.counterexamples) {
    OrderedJson factors = OrderedJson::array();
    for (const u128 factor : wrong.factors) factors.push_back(to_string(factor));
    counterexamples.push_back({{"n", to_string(wrong.n)}, {"is_prime", wrong.is_prime()}, {"factors", factors}});
  }
  for (const auto& [n, factors] : verdict.large_counterexamples)
    counterexamples.push_back({{"n", n}, {"is_prime", false}, {"factors", factors}});
  return {{"holds", value_or_null(verdict.holds)}, {"count", verdict.count}, {"counterexamples", counterexamples}};
}

OrderedJson claim_json(const JudgedRoutine& judged) {
  OrderedJson object = findings_json(judged.verdict);
  object["file"] = judged.file.empty() ? OrderedJson() : OrderedJson(judged.file);
  object["title"] = judged.routine.title;
  for (std::size_t i = 0; i < judged.routine.rungs.size(); ++i) {
    object["rungs"].push_back(rung_json(judged.routine.rungs[i], judged.verdict.rungs[i]));
  }
  object["uncovered"] = ranges_json(judged.routine.uncovered);
  return object;
}

}  // namespace

std::string verdicts_json(const std::vector<JudgedRoutine>& routines) {
  if (routines.size() == 1) return json_text(claim_json(routines.front()));
  OrderedJson whole = findings_json(joint_verdict(routines));
  for (const JudgedRoutine& judged : routines) whole["files"].push_back(claim_json(judged));
  return json_text(whole);
}

std::string plan_json(const Plan& plan) {
  const SlurmRequest& slurm = plan.slurm;
  const OrderedJson object = {{"core_seconds", plan.core_seconds},
                              {"wall_seconds", plan.wall_seconds},
                              {"threads", plan.threads},
                              {"memory_bytes", plan.memory_bytes},
                              {"rank_0_memory_bytes", plan.rank_0_memory_bytes},
                              {"finds", plan.finds},
                              {"store_bytes", plan.store_bytes},
                              {"engine", name_of(plan.engine)},
                              {"kernel", plan.kernel},
                              {"units", std::to_string(plan.units)},
                              {"samples", plan.samples},
                              {"sampled_seconds", plan.sampled_seconds},
                              {"slurm",
                               {{"nodes", slurm.nodes},
                                {"cpus_per_task", slurm.cpus_per_task},
                                {"memory_megabytes", slurm.memory_megabytes},
                                {"minutes", slurm.minutes},
                                {"runs", slurm.runs},
                                {"flags", slurm.flags()}}}};
  return json_text(object);
}

std::string summary_json(const StoreReader& store) {
  const Ledger& ledger = store.ledger();
  const Criterion& criterion = criterion_of(ledger);
  const Effort effort = total_effort(ledger);
  const std::optional<u64> sum = store.sum();
  OrderedJson summary = {{"format_version", store.format_version()},
                         {"title", ledger.title},
                         {"test", test_name_of(criterion)},
                         {"bases", decimal_strings(criterion.bases)},
                         {"zero_base", name_of(criterion.zero_base)},
                         {"trial_limit", std::to_string(criterion.trial_limit)},
                         {"from", to_string(range_of(ledger).from)},
                         {"to", to_string(range_of(ledger).to)},
                         {"complete", is_complete(ledger)},
                         {"count", store.count()},
                         {"sum", sum ? OrderedJson(std::to_string(*sum)) : OrderedJson()},
                         {"keep", name_of(ledger.keep)},
                         {"gaps", ranges_json(gaps_in(ledger, range_of(ledger)))},
                         {"theorems", theorems_of(ledger)},
                         {"units", unit_count_of(ledger)},
                         {"units_finished", effort.units},
                         {"core_seconds", effort.core_seconds},
                         {"segments", segments_json(ledger)},
                         {"contributors", contributors_json(ledger)}};
  if (const auto& table = criterion.table) summary["table"] = {{"hash", table->hash()}, {"rows", table->rows().size()}};
  if (limits_factors(criterion)) summary["factors"] = factor_range_of(criterion);
  add_lucas_parameters(summary, criterion);
  return json_text(summary);
}

std::string comparison_json(const Comparison& comparison) {
  OrderedJson rows = OrderedJson::array();
  for (const BaseCounts& row : comparison.rows) {
    OrderedJson entry = {{"base", row.base ? OrderedJson(std::to_string(*row.base)) : OrderedJson()}};
    for (std::size_t i = 0; i < row.passing.size(); ++i) {
      OrderedJson& counts = entry[comparison.tests[i].name];
      counts = {{"pseudoprimes", row.passing[i]},
                {"percent_of_primes", comparison.percent_of_primes(row.passing[i])},
                {"reported_primes", comparison.reported_primes(row.passing[i])}};
      add_lucas_parameters(counts, comparison.tests[i].criterion);
    }
    rows.push_back(std::move(entry));
  }
  return json_text({{"to", std::to_string(comparison.to)},
                    {"above_base", comparison.above_base},
                    {"complete", comparison.bases_left_out.empty()},
                    {"bases_left_out", decimal_strings(comparison.bases_left_out)},
                    {"primes", comparison.primes},
                    {"carmichael", comparison.carmichael_numbers},
                    {"rows", rows}});
}

}  // namespace psphunt
