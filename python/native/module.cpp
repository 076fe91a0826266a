// psphunt._native, which python/psphunt/_native.pyi describes. Options come in as the text of a command line, so the
// program's parsers read them. Results go out as plain values or JSON, of which the package makes its objects.
//
// It is one translation unit, since pybind11 is slow to compile.
#include "arith/lists.hpp"
#include "cli/parse/parse_number.hpp"
#include "cli/parse/read_inquiry.hpp"
#include "cli/parse/search_request.hpp"
#include "cli/routine/read_known.hpp"
#include "cli/routine/read_routine.hpp"
#include "cli/routine/settle_claim.hpp"
#include "psphunt/version.hpp"
#include "report/dossier/dossier_forms.hpp"
#include "report/plan_text.hpp"
#include "stores.hpp"
#include "task_run.hpp"
#include "tasks/known/survey.hpp"
#include "tasks/plan/plan.hpp"
#include "tasks/search/even_search.hpp"
#include "tasks/search/search.hpp"
#include "tasks/verify/first.hpp"
#include "tasks/verify/first_of_each_base.hpp"

namespace psphunt::python {
namespace {

using py::literals::operator""_a;

py::dict search_values(const SearchRequest& request, const SearchResult& result) {
  py::dict values("finished"_a = result.complete, "stopped"_a = !result.finished,
                  "from"_a = to_python(request.range.from), "to"_a = to_python(request.range.to),
                  "theorems"_a = to_python(result.theorems), "rests_on_baillie_psw"_a = result.rests_on_baillie_psw);
  if (request.store) {
    values["store"] = py::bytes(request.store->string());
  } else {
    values["finds"] = to_python(result.finds);
  }
  return values;
}

py::dict search(const py::dict& options, const py::object& progress, const py::object& stop) {
  const cli::TypedSearch typed = cli::read_search(arguments_in(options));
  const SearchRequest& request = typed.request;
  const SearchResult result = TaskRun(typed.run, progress, stop)(
      request.store.has_value(), [&](const tasks::Caller& caller) { return tasks::search(request, caller).result; });
  return search_values(request, result);
}

py::dict search_even(const py::dict& options, const py::object& progress, const py::object& stop) {
  const cli::TypedSearch typed = cli::read_search(arguments_in(options));
  SearchResult result;
  result.finished = TaskRun(typed.run, progress, stop)(false, [&](const tasks::Caller& caller) {
    return tasks::search_even({typed.request.criterion.bases, typed.request.range}, caller,
                              [&](const Pseudoprime& find) { result.finds.push_back(find); });
  });
  result.complete = result.finished;
  sort_distinct(result.finds, &Pseudoprime::n);
  return search_values(typed.request, result);
}

py::dict verify(const py::dict& options, const py::object& progress, const py::object& stop) {
  const cli::Arguments arguments = arguments_in(options);
  const cli::TypedClaim claim = cli::read_claims(arguments).front();
  // Even without a store of its own, it reads the installed ones.
  const cli::SettledClaim outcome = TaskRun(claim.run, progress, stop)(true, [&](const tasks::Caller& caller) {
    return cli::settle_claim(claim, caller, cli::read_knowledge(arguments, caller));
  });
  const RoutineVerdict& verdict = outcome.judged.verdict;
  SearchResult whole;
  whole.finished = !outcome.lacks_vectors && outcome.judged.routine.uncovered.empty();
  for (const RungVerdict& rung : verdict.rungs) {
    tasks::join_results(whole, rung.search);
    whole.finished &= rung.obstacle == RungVerdict::Obstacle::none;
  }
  return py::dict("holds"_a = verdict.holds ? py::bool_(*verdict.holds) : py::object(py::none()),
                  "finished"_a = whole.finished, "count"_a = verdict.count,
                  "counterexamples"_a = to_python(verdict.counterexamples), "theorems"_a = to_python(whole.theorems),
                  "rests_on_baillie_psw"_a = whole.rests_on_baillie_psw, "rests_on_a_list"_a = whole.rests_on_a_list,
                  "text"_a = to_python(outcome.text));
}

py::dict first(const py::dict& options, const py::object& progress, const py::object& stop) {
  const cli::Arguments arguments = arguments_in(options);
  const cli::Settings settings = cli::read_settings(arguments, {{"--pseudoprime", "", ""}});
  const cli::TypedSearch typed = cli::read_search(arguments, settings, {ZeroBase::pass, kMaxU128});
  const auto task = cli::is_switched_on(settings, "--pseudoprime") ? tasks::first_pseudoprime : tasks::first_failure;
  const FirstFailure result = TaskRun(typed.run, progress, stop)(
      typed.request.store.has_value(), [&](const tasks::Caller& caller) { return task(typed.request, caller); });
  // In two steps, since 0 stands for 2^128.
  const py::object right_below = to_python(result.right_below - 1) + py::int_(1);
  return py::dict("finished"_a = result.finished, "found"_a = to_python(result.found), "right_below"_a = right_below,
                  "theorems"_a = to_python(result.theorems), "rests_on_baillie_psw"_a = result.rests_on_baillie_psw);
}

py::dict first_of_each_base(const py::dict& options, const py::object& progress, const py::object& stop) {
  const cli::Arguments arguments = arguments_in(options);
  const cli::Settings settings = cli::read_settings(arguments, {{"--pseudoprime", "", ""}, {"--each-base", "", ""}});
  const cli::TypedSearch typed = cli::read_search(arguments, settings, {ZeroBase::fail, kMaxU128});
  const tasks::FirstOfEachBase result = TaskRun(typed.run, progress, stop)(
      false, [&](const tasks::Caller& caller) { return tasks::first_of_each_base(typed.request, caller); });
  py::dict by_base;
  for (const auto& [base, found] : result.answers) by_base[to_python(base)] = found ? to_python(found->n) : py::none();
  return by_base;
}

py::tuple plan(const py::dict& options) {
  cli::Arguments arguments = arguments_in(options);
  // A shard needs a store only to be run, and this one is never opened.
  arguments.add("--store", "unused");
  const cli::TypedSearch typed = cli::read_search(arguments);
  const Plan result = TaskRun(typed.run, py::none(), py::none())(
      false, [&](const tasks::Caller& caller) { return tasks::plan(typed.request, caller); });
  return py::make_tuple(plan_json(result), plan_text(typed.request, result));
}

std::pair<std::string, std::string> check(const py::dict& options) {
  const cli::Arguments arguments = arguments_in(options);
  const WithoutGil released;
  const std::optional<Routine> routine = cli::read_routine_to_check(arguments);
  Inquiry inquiry = cli::read_inquiry(arguments);
  const mpz_class n = cli::parse_natural(arguments.value("N").value_or(""), "n");
  std::optional<RoutineAnswer> answer;
  if (routine) {
    inquiry = inquiry_under(*routine, n, inquiry);
    answer = answer_of(*routine, n);
  }
  const Dossier dossier = examine(n, inquiry);
  const bool explain = arguments.has("--explain");
  return {dossier_json(dossier, inquiry, explain, answer), dossier_text(dossier, inquiry, explain, answer)};
}

void raise_as(const char* name, const std::exception& error) {
  PyErr_SetObject(py::module_::import("psphunt.errors").attr(name).ptr(), to_python(error.what()).ptr());
}

// What it does not catch is left to pybind11, which makes a MemoryError of std::bad_alloc.
void translate_exception(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const py::builtin_exception&) {
    throw;
  } catch (const InputError& error) {
    raise_as("InputError", error);
  } catch (const StoppedEarly& error) {
    raise_as("StoppedEarly", error);
  } catch (const IncompleteStore& error) {
    raise_as("IncompleteStore", error);
  } catch (const DamagedStore& error) {
    raise_as("DamagedStore", error);
  } catch (const std::runtime_error& error) {
    raise_as("Error", error);
  }
}

}  // namespace

PYBIND11_MODULE(_native, module) {
  py::register_local_exception_translator(translate_exception);
  py::module_::import("atexit").attr("register")(py::cpp_function(&WithoutGil::await_other_threads));
  module.attr("version") = version();
  module.attr("commit") = commit();
  module.def("search", search);
  module.def("search_even", search_even);
  module.def("verify", verify);
  module.def("first", first);
  module.def("first_of_each_base", first_of_each_base);
  module.def("plan", plan);
  module.def("check", check);
  bind_stores(module);
}

}  // namespace psphunt::python
