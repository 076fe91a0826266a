// A dossier as JSON. Its keys are released, and the Python module reads them.
#include <fmt/format.h>

#include "criteria/names.hpp"
#include "report/dossier/dossier_forms.hpp"
#include "report/json_value.hpp"

namespace psphunt {
namespace {

template <class ValueOf>
OrderedJson for_each_test(ValueOf value_of) {
  OrderedJson object;
  for (const Test test : kTestsWithBases) object[std::string(name_of(test))] = value_of(test);
  return object;
}

OrderedJson trace_json(const mpz_class& n, const BaseTrace& trace, bool explain) {
  OrderedJson object = {{"base", trace.base.get_str()}};
  object.update(for_each_test([&](Test test) { return trace.passes(test); }));
  object["power_is_base"] = trace.returns_base;
  object["jacobi"] = value_or_null(trace.jacobi);
  if (!explain) return object;
  for (const auto& [index, value] : trace.chain) {
    object["chain"].push_back({{"squarings", index}, {"value", value.get_str()}});
  }
  object["reasons"] = for_each_test([&](Test test) { return reason_for(n, trace, test); });
  return object;
}

OrderedJson turn_json(const LucasTurn& turn) {
  return {{"D", std::to_string(turn.sequence.discriminant())},
          {"P", std::to_string(turn.sequence.p)},
          {"Q", std::to_string(turn.sequence.q)},
          {"jacobi", turn.symbol}};
}

OrderedJson finding_json(const LucasFinding& finding, bool explain) {
  const LucasTrace& trace = *finding.trace;
  OrderedJson object = {{"passes", finding.passes}, {"lucas", sequence_name_of(trace.parameters)}};
  for (const char* key : {"D", "P", "Q", "jacobi"}) object[key] = nullptr;
  if (trace.choice) object.update(turn_json(trace.turns.back()));
  if (!explain) return object;
  object["turns"] = OrderedJson::array();
  for (const LucasTurn& turn : trace.turns) object["turns"].emplace_back(turn_json(turn))["turn"] = turn.index;
  object["chain"] = OrderedJson::array();
  for (const auto& [index, terms] : trace.chain) {
    object["chain"].push_back({{"doublings", index}, {"U", terms.u.get_str()}, {"V", terms.v.get_str()}});
  }
  object["reason"] = finding.reason;
  return object;
}

void add_lucas_tests(OrderedJson& object, const Dossier& dossier, const Inquiry& inquiry, bool explain) {
  object["baillie_psw_halves"] = nullptr;
  if (const auto& halves = dossier.baillie_psw_halves) {
    object["baillie_psw_halves"] = {{"strong", halves->strong_to_base_2},
                                    {"strong-lucas", value_or_null(halves->strong_lucas)}};
  }
  object["lucas_tests"] = OrderedJson::object();
  for (const LucasFinding& finding : lucas_findings(dossier, inquiry))
    object["lucas_tests"][std::string(finding.name)] = finding_json(finding, explain);
}

OrderedJson run_json(const BaseRun& run) {
  return {{"planned", run.planned},
          {"tried", run.tried},
          {"passes", run.witness || run.passed_all() ? OrderedJson(run.passed_all()) : OrderedJson()},
          {"witness", run.witness ? OrderedJson(run.witness->get_str()) : OrderedJson()}};
}

void add_factors(OrderedJson& object, const Dossier& dossier) {
  object["factors"] = OrderedJson::array();
  for (const auto& [value, exponent, primality] : dossier.factors) {
    object["factors"].push_back({{"value", value.get_str()}, {"exponent", exponent}, {"verdict", name_of(primality)}});
  }
  object["factors_complete"] = dossier.factors.empty() ? OrderedJson() : OrderedJson(is_complete(dossier.factors));
  object["carmichael"] = value_or_null(dossier.carmichael);
  object["liars"] = nullptr;
  if (const auto& liars = dossier.liars) {
    object["liars"] = for_each_test([&](Test test) { return liars->of(test).get_str(); });
  }
}

void add_runs(OrderedJson& object, const Dossier& dossier, const Inquiry& inquiry) {
  object["baillie_psw"] = value_or_null(dossier.status.passes_baillie_psw);
  object["rounds"] = nullptr;
  if (dossier.rounds) {
    const auto odds = traits_of(inquiry.criterion.test).odds_against_a_liar;
    object["rounds"] = run_json(*dossier.rounds);
    object["rounds"]["seed"] = std::to_string(inquiry.seed);
    object["rounds"]["error_bound"] = odds ? OrderedJson(fmt::format("{}^-{}", *odds, inquiry.rounds)) : OrderedJson();
  }
  object["miller"] = nullptr;
  if (dossier.miller) {
    object["miller"] = run_json(*dossier.miller);
    object["miller"]["assumes"] = "GRH";
  }
}

}  // namespace

std::string dossier_json(const Dossier& dossier, const Inquiry& inquiry, bool explain,
                         const std::optional<RoutineAnswer>& routine) {
  const Test test = inquiry.criterion.test;
  const BaseTrace* witness = has_bases(test) ? dossier.first_witness(test) : nullptr;
  OrderedJson object = {{"n", dossier.n.get_str()},
                        {"verdict", name_of(dossier.status.primality)},
                        {"method", dossier.status.method},
                        {"test", test_name_of(inquiry.criterion)},
                        {"passes", value_or_null(dossier.passes(inquiry.criterion))},
                        {"first_witness", witness != nullptr ? OrderedJson(witness->base.get_str()) : OrderedJson()}};
  // A base before it might fail too, in a way that no small factor shows.
  const std::optional<SmallWitness>& small = dossier.small_witness;
  if (small && small->base == inquiry.criterion.bases.front()) object["first_witness"] = std::to_string(small->base);
  object["least_witness"] = dossier.least_witness ? OrderedJson(dossier.least_witness->get_str()) : OrderedJson();
  if (routine) {
    object["passes"] = value_or_null(routine->calls_prime);
    object["routine"] = {{"rung", routine->rung ? OrderedJson(*routine->rung + 1) : OrderedJson()},
                         {"reason", routine->reason}};
  }
  add_factors(object, dossier);
  add_runs(object, dossier, inquiry);
  object["bases"] = OrderedJson::array();
  for (const BaseTrace& trace : dossier.traces) object["bases"].push_back(trace_json(dossier.n, trace, explain));
  add_lucas_tests(object, dossier, inquiry, explain);
  return object.dump(2);
}

}  // namespace psphunt
