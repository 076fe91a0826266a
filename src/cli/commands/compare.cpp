// `compare`: tests side by side, base by base or liar by liar.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "cli/commands.hpp"
#include "report/comparison.hpp"
#include "report/output_file.hpp"

namespace psphunt::cli {
namespace {

// Without --format, the ending of the output's name decides. Gives that format's place among the words of --format.
std::size_t read_comparison_format(const Settings& flags) {
  const std::vector<std::string_view>& formats = option::kComparisonFormat.words;
  const std::string output = lower_case(flags[option::kOutput].value_or(""));
  const auto ends_output = [&](std::string_view name) { return output.ends_with(fmt::format(".{}", name)); };
  const auto named = std::ranges::find_if(formats, ends_output);
  return flags[option::kComparisonFormat].value_or(named == formats.end() ? 0 : named - formats.begin());
}

// The signals are caught while these two work, and not while the table is written.
std::optional<Comparison> compare_until_stopped(const ComparisonRequest& request, const RunSettings& run) {
  const cluster::StopSignalScope signals;
  const tasks::Caller caller = caller_for(run);
  std::optional<Comparison> comparison = tasks::compare(request, caller);
  if (!comparison || !comparison->bases_left_out.empty()) report_stop(std::nullopt, caller);
  return comparison;
}

LiarCensus census_until_stopped(const std::vector<Test>& tests, u128 to, const RunSettings& run) {
  const cluster::StopSignalScope signals;
  return tasks::take_liar_census(tests, to, caller_for(run));
}

ExitCode run_liar_census(const Settings& flags) {
  const std::vector<Test> tests = read_census_tests(flags);
  constexpr std::array<decltype(&census_text), 4> kWriters = {census_text, census_csv, nullptr, census_page};
  const auto write = kWriters.at(read_comparison_format(flags));
  if (write == nullptr) throw InputError("--liars writes text, csv or html, and no json");
  constexpr u64 kUsualBound = 10'000;
  const u128 to = read_range(flags, kUsualBound).to;
  const OutputFile output(flags[option::kOutput].value_or("-"));

  output.write(write(census_until_stopped(tests, to, read_run(flags))));
  return ExitCode::done;
}

}  // namespace

ExitCode run_compare(const Settings& flags) {
  if (flags.has(option::kLiars)) return run_liar_census(flags);
  constexpr std::array kWriters = {comparison_text, comparison_csv, comparison_json, comparison_page};
  const auto write = kWriters.at(read_comparison_format(flags));
  const ComparisonRequest request = read_comparison(flags);
  const OutputFile output(flags[option::kOutput].value_or("-"));

  const std::optional<Comparison> comparison = compare_until_stopped(request, read_run(flags));
  if (!comparison) return ExitCode::incomplete;
  output.write(write(*comparison));
  return comparison->bases_left_out.empty() ? ExitCode::done : ExitCode::incomplete;
}

}  // namespace psphunt::cli
