// psphunt._native, which python/psphunt/_native.pyi describes. Options come in as the text of a command line, so the
// request layer reads them. Results go out as plain values or JSON, of which the package makes its objects.
//
// It is one translation unit, since pybind11 is slow to compile.
#include "arith/lists.hpp"
#include "psphunt/version.hpp"
#include "report/dossier/dossier_forms.hpp"
#include "report/summaries.hpp"
#include "request/claims.hpp"
#include "request/requests.hpp"
#include "request/routine_file.hpp"
#include "request/values.hpp"
#include "stores.hpp"
#include "task_run.hpp"
#include "tasks/audit/audit.hpp"
#include "tasks/craft/craft.hpp"
#include "tasks/first/first.hpp"
#include "tasks/merge.hpp"
#include "tasks/plan/plan.hpp"
#include "tasks/search/search.hpp"

namespace psphunt::python {
namespace {

using py::literals::operator""_a;

using namespace request;

Settings job_settings_in(const py::list& options, Places command) {
  return with_job_file(settings_in(options, command), command);
}

py::dict search(const py::list& options, const py::object& progress, const py::object& stop) {
  const Settings settings = job_settings_in(options, place::kSearch);
  const SearchRequest request = read_search(settings);
  const SearchResult result = TaskRun(read_run(settings), progress, stop)(
      request.store.has_value(), [&](const tasks::Caller& caller) { return tasks::search(request, caller).result; });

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

py::dict verdict_values(const Verdict& verdict, const std::string& text, bool lacks_vectors = false) {
  const SearchResult& search = verdict.search;
  return py::dict("holds"_a = verdict.holds ? py::bool_(*verdict.holds) : py::object(py::none()),
                  "finished"_a = search.finished && !lacks_vectors, "count"_a = verdict.count,
                  "counterexamples"_a = to_python(verdict.counterexamples) + to_python(verdict.large_counterexamples),
                  "theorems"_a = to_python(search.theorems), "rests_on_baillie_psw"_a = search.rests_on_baillie_psw,
                  "rests_on_a_list"_a = search.rests_on_a_list, "text"_a = to_python(text));
}

py::dict verify(const py::list& options, const py::object& progress, const py::object& stop) {
  const Settings flags = settings_in(options, place::kVerify);
  const Claim claim = TaskRun(read_run(flags), py::none(), stop)(
      false, [&](const tasks::Caller& caller) { return read_claims(flags, caller).front(); });
  // Even without a store of its own, it reads the installed ones.
  const SettledClaim outcome = TaskRun(claim.run, progress, stop)(
      true, [&](const tasks::Caller& caller) { return settle(claim, caller, open_known(read_known(flags), caller)); });
  return verdict_values(outcome.judged.verdict, outcome.text, outcome.lacks_vectors);
}

// Gives what one of the tasks of `first` does.
template <class Result>
Result find_first(Result (*task)(const SearchRequest&, const tasks::Caller&, const tasks::Knowledge&),
                  const Settings& settings, const py::object& progress, const py::object& stop) {
  const SearchRequest request = read_plain_claim(settings, kMaxU128);
  const KnownResults known = read_known(settings);
  return TaskRun(read_run(settings), progress, stop)(
      request.store || !known.files.empty(),
      [&](const tasks::Caller& caller) { return task(request, caller, open_known(known, caller)); });
}

py::dict first(const py::list& options, const py::object& progress, const py::object& stop) {
  const Settings settings = job_settings_in(options, place::kFirst);
  settings.refuse("asks for first_of_each_base()", option::kEachBase);
  const auto task = settings.has(option::kPseudoprime) ? tasks::first_pseudoprime : tasks::first_failure;
  const FirstFailure result = find_first(task, settings, progress, stop);
  // In two steps, since 0 stands for 2^128.
  const py::object right_below = to_python(result.right_below - 1) + py::int_(1);
  return py::dict("finished"_a = result.finished, "found"_a = to_python(result.found), "right_below"_a = right_below,
                  "theorems"_a = to_python(result.theorems), "rests_on_baillie_psw"_a = result.rests_on_baillie_psw,
                  "rests_on_a_list"_a = result.rests_on_a_list);
}

py::dict first_of_each_base(const py::list& options, const py::object& progress, const py::object& stop) {
  const Settings settings = job_settings_in(options, place::kFirst);
  py::dict by_base;
  for (const auto& [base, found] : find_first(tasks::first_of_each_base, settings, progress, stop).answers) {
    by_base[to_python(base)] = found ? to_python(found->n) : py::none();
  }
  return by_base;
}

py::object design(const py::list& options, const py::object& progress, const py::object& stop) {
  const Settings settings = settings_in(options, place::kDesign);
  const DesignRequest request = read_design(settings);
  std::optional<OutputFile> output;
  if (const auto path = settings[option::kOutput]) output.emplace(*path, settings.each(option::kKnown));
  const std::optional<Design> made = TaskRun(read_run(settings, kUsualTimeForLuck), progress, stop)(
      true, [&](const tasks::Caller& caller) { return make_design(request, read_known(settings), caller); });
  if (!made) return py::none();
  if (output) output->write(made->text);

  const Criterion& criterion = made->routine.rungs.front().criterion;
  std::vector<u64> table;
  for (std::size_t i = 0; criterion.table && i < criterion.table->rows().size(); ++i) {
    table.push_back(criterion.table->rows()[i].front());
  }
  return py::dict("bases"_a = to_python(criterion.bases), "table"_a = to_python(table),
                  "hash"_a = criterion.table ? to_python(criterion.table->hash()) : py::none(),
                  "verdict"_a = verdict_values(made->verdict, verdict_text(made->routine, made->verdict)),
                  "text"_a = made->text);
}

py::object craft(const py::list& options, const py::object& progress, const py::object& stop) {
  const Settings settings = settings_in(options, place::kCraft);
  const CraftRequest request = read_craft(settings);
  const CraftResult result = TaskRun(read_run(settings, kUsualTimeForLuck), progress, stop)(
      false, [&](const tasks::Caller& caller) { return tasks::craft(request, caller); });
  return to_python(result.numbers);
}

py::tuple plan(const py::list& options) {
  const Settings settings = job_settings_in(options, place::kSearch);
  const SearchRequest request = read_search(settings);
  const Plan result = TaskRun(read_run(settings), py::none(), py::none())(
      false, [&](const tasks::Caller& caller) { return tasks::plan(request, caller); });
  return py::make_tuple(plan_json(result), plan_text(request, result));
}

py::dict audit(const py::list& options, const py::object& progress, const py::object& stop) {
  const Settings settings = settings_in(options, place::kAudit);
  const AuditResult result = TaskRun(read_run(settings), progress, stop)(
      true, [&](const tasks::Caller& caller) { return tasks::audit(read_audit(settings), caller); });
  return py::dict("passed"_a = result.passed(), "fault_count"_a = result.fault_count,
                  "faults"_a = to_python(result.faults), "missing"_a = to_python(result.missing),
                  "stopped"_a = result.stopped, "units"_a = result.units,
                  "replayed"_a = result.replayed_in_full + result.replayed_on_other_routes, "seed"_a = result.seed,
                  "text"_a = to_python(audit_text(result)));
}

py::bytes merge(const py::list& options) {
  const MergeRequest request = read_merge(settings_in(options, place::kMerge));
  TaskRun({}, py::none(), py::none())(true,
                                      [&](const tasks::Caller& caller) { return tasks::merge(request, caller.warn); });
  return request.target.string();
}

std::pair<std::string, std::string> check(const py::list& options) {
  const Settings settings = settings_in(options, place::kCheck);
  std::optional<Routine> routine;
  if (const auto path = settings[option::kRoutineFile]) {
    routine = TaskRun({}, py::none(), py::none())(
        false, [&](const tasks::Caller& caller) { return read_routine_file(*path, settings, caller); });
  }
  const WithoutGil released;
  Inquiry inquiry = read_inquiry(settings);
  if (!settings.has(option::kNumbers)) throw InputError("a number is needed");
  const mpz_class n = settings.each(option::kNumbers).front();
  std::optional<RoutineAnswer> answer;
  if (routine) {
    inquiry = inquiry_under(*routine, n, inquiry);
    answer = answer_of(*routine, n);
  }
  const Dossier dossier = examine(n, inquiry);
  const bool explain = settings.has(option::kExplain);
  return {dossier_json(dossier, inquiry, explain, answer), dossier_text(dossier, inquiry, explain, answer)};
}

void raise_as(const char* name, const std::exception& error, std::string_view origin = "") {
  const py::object kind = py::module_::import("psphunt.errors").attr(name);
  const py::object raised = kind(to_python(error.what()));
  if (!origin.empty()) raised.attr("origin") = to_python(origin);
  PyErr_SetObject(kind.ptr(), raised.ptr());
}

// What it does not catch is left to pybind11, which makes a MemoryError of std::bad_alloc.
void translate_exception(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const py::builtin_exception&) {
    throw;
  } catch (const InputError& error) {
    raise_as("InputError", error, error.origin());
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
  module.def("verify", verify);
  module.def("first", first);
  module.def("first_of_each_base", first_of_each_base);
  module.def("design", design);
  module.def("craft", craft);
  module.def("plan", plan);
  module.def("audit", audit);
  module.def("merge", merge);
  module.def("check", check);
  bind_stores(module);
}

}  // namespace psphunt::python
