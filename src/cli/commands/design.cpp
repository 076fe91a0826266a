#include "tasks/design/design.hpp"

#include <map>

#include "cli/commands.hpp"
#include "cli/notice.hpp"
#include "cli/output_file.hpp"
#include "cli/parse/parse_bases.hpp"
#include "cli/parse/parse_number.hpp"
#include "cli/parse/search_request.hpp"
#include "cli/parse/typed_text.hpp"
#include "cli/routine/read_known.hpp"
#include "cluster/stop_signal.hpp"
#include "report/routine/design_forms.hpp"
#include "report/routine/routine_text.hpp"

namespace psphunt::cli {
namespace {

DesignForm form_for(const std::filesystem::path& path) {
  const std::map<std::string, DesignForm> forms = {
      {".toml", DesignForm::toml}, {".c", DesignForm::c}, {".rs", DesignForm::rust}, {".py", DesignForm::python}};
  if (path == "-") return DesignForm::toml;
  const auto found = forms.find(lower_case(path.extension().string()));
  if (found == forms.end()) refuse_setting({path, "--output"}, "a name that ends in .toml, .c, .rs or .py");
  return found->second;
}

DesignRequest read_design_request(const Arguments& arguments) {
  if (!arguments.has("--below") && !arguments.has("--to")) throw InputError("a bound is needed, as in --below 2^32");
  if (arguments.has("--more") == arguments.has("--table")) throw InputError("give either --more K or --table N");
  const u128 last = read_range(arguments, 0).to;
  if (high_word(last) != 0) throw InputError("design goes up to 2^64");
  const auto number = [&](const std::string& name, u64 fallback) {
    return arguments.has(name) ? parse_u64(*arguments.value(name), name) : fallback;
  };
  DesignRequest request;
  request.last = low_word(last);
  if (const auto bases = arguments.value("--bases")) request.fixed_bases = parse_bases(*bases);
  request.trial_limit = number("--trial-limit", 0);
  request.aim = arguments.has("--table") ? DesignRequest::Aim::table : DesignRequest::Aim::more_bases;
  request.size = number(arguments.has("--table") ? "--table" : "--more", 0);
  request.seed = number("--seed", request.seed);
  return request;
}

ExitCode run_design(const Arguments& arguments) {
  const cluster::StopSignalScope signals;
  const std::string path = arguments.value("--output").value();
  const DesignForm form = form_for(path);
  const OutputFile output(path, arguments.values("--known"));
  DesignRequest request = read_design_request(arguments);
  request.covers_all_words = form != DesignForm::toml;
  RunSettings run = read_run_settings(arguments);
  if (!run.deadline) run.deadline = std::chrono::steady_clock::now() + std::chrono::hours(1);
  const tasks::Caller caller = caller_for(run);

  std::optional<Design> design;
  try {
    design = tasks::design(request, caller, read_knowledge(arguments, caller));
  } catch (const StoppedEarly&) {
    design.reset();
  }
  if (!design) {
    notice((caller.should_stop() ? caller.why_stopped() + ": " : "") + "no routine was found, and nothing was written");
    return cluster::stop_signal() != 0 ? ExitCode::incomplete : ExitCode::negative;
  }
  output.write(design_text(*design, form));
  if (path != "-") write_results(routine_verdict_text({path, design->routine, design->verdict}));
  return ExitCode::done;
}

}  // namespace

Command design_command() {
  std::vector<Option> options = {
      {"--below", "B", "The routine is to be right for every n below B, up to 2^64"},
      {"--to", "B", "Stands for --below B+1"},
      {"--bases", "LIST", "Fixed bases, which every n meets"},
      {"--trial-limit", "T", "The routine first divides by the primes up to T"},
      {"--more", "K", "Look for at most K further bases, of up to 64 bits"},
      {"--table", "N", "Look for a hash and a table of N bases below 2^16"},
      {"--output", "FILE", "A routine file if it ends in .toml; an is_prime if it ends in .c, .rs or .py", true},
      {"--seed", "S", "The same seed gives the same routine; 1 by default"}};
  for (Option& option : known_options()) options.push_back(std::move(option));
  for (Option& option : run_options()) options.push_back(std::move(option));
  reword(options, "--time-limit", "Give up after this long, and exit 1; 1h by default");
  return {"design",
          "Find bases, or a hashed table, that make the strong test right below a bound",
          {"psphunt design --below 2^40 --bases 2 --table 512 --output routine.toml",
           "psphunt design --below 2^32 --bases 2 --more 2 --output is_prime.c"},
          options,
          run_design};
}

}  // namespace psphunt::cli
