#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <iostream>
#include <thread>

#include "cli/commands.hpp"
#include "cli/parse/parse_number.hpp"
#include "cli/parse/search_request.hpp"
#include "cli/parse/typed_text.hpp"
#include "cluster/stop_signal.hpp"
#include "engine/searches.hpp"
#include "engine/tuning.hpp"
#include "tasks/request.hpp"

namespace psphunt::cli {
namespace {

// Writes the lines of docs/commands.md, "trace". There may be millions a second, so it gathers them.
class TracePrinter final : public construct::Observer {
 public:
  void begin(const Unit& unit) { add_line(FMT_COMPILE("interval {} {}\n"), unit.first, unit.last); }

  void entered(u64 turn, bool is_open) override { add_line(FMT_COMPILE("{} {}\n"), is_open ? "open" : "class", turn); }

  void visited(Visit visit, u128 k) override {
    constexpr std::array<std::string_view, 3> kNames = {"closed", "expanded", "factored"};
    add_line(FMT_COMPILE("{} {}\n"), kNames.at(visit), k);
  }

  void took_power(u64 base, u128 exponent, u128 modulus, u128 residue) override {
    add_line(FMT_COMPILE("power {} {} {} {}\n"), base, exponent, modulus, residue);
  }

  void end(const UnitResult& result) {
    for (const Pseudoprime& find : result.finds) add_line(FMT_COMPILE("find {}\n"), find.n);
    add_line(FMT_COMPILE("pivots {}\n"), result.evidence.pivots);
    add_line(FMT_COMPILE("order_digest {}\n"), result.evidence.order_digest);
    add_line(FMT_COMPILE("work_digest {}\n"), result.evidence.work_digest);
    flush();
  }

  void flush() {
    std::cout.write(lines_.data(), static_cast<std::streamsize>(lines_.size()));
    lines_.clear();
    if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
  }

 private:
  static constexpr std::size_t kBytesAtOnce = 1 << 16;

  void add_line(const auto& format, const auto&... values) {
    fmt::format_to(fmt::appender(lines_), format, values...);
    if (lines_.size() >= kBytesAtOnce) flush();
  }

  fmt::memory_buffer lines_;
};

Unit parse_pivot_interval(std::string_view text, Range domain) {
  const auto refusal = [&](const std::string& fault) {
    return InputError(fmt::format("--pivots: {} {}", in_quotes(text), fault));
  };
  const std::size_t dots = text.find("..");
  if (dots == std::string_view::npos) throw refusal("is not an interval, such as 1000..2000");
  const Unit unit = {0, parse_u128(text.substr(0, dots), "--pivots"), parse_u128(text.substr(dots + 2), "--pivots")};
  if (unit.first > unit.last) throw refusal("ends before it starts");
  if (!domain.contains(unit.first) || !domain.contains(unit.last)) {
    throw refusal(fmt::format("is not within {}..{}, the pivots of this job", domain.from, domain.to));
  }
  return unit;
}

std::vector<Unit> parse_pivot_intervals(const std::vector<std::string>& lists, Range domain) {
  std::vector<Unit> units;
  for (const std::string_view list : lists) {
    for (std::size_t start = 0; start <= list.size();) {
      const std::size_t end = std::min(list.find(',', start), list.size());
      units.push_back(parse_pivot_interval(list.substr(start, end - start), domain));
      start = end + 1;
    }
  }
  return units;
}

Job job_to_trace(const SearchRequest& request) {
  if (request.engine.value_or(EngineKind::construct) != EngineKind::construct) {
    throw InputError("only the construct engine has pivots to trace; give --engine construct");
  }
  Job job{request.criterion, request.range, EngineKind::construct, PrimeRule::proof, request.tuning};
  // The divisors of a base that pass by the other rule are listed apart from the search.
  job.criterion.zero_base = ZeroBase::fail;
  // Order units would take finds and walks from the pivots.
  if (!TuningText(job.tuning).take("listed")) job.tuning = "listed=0," + job.tuning;
  return job;
}

ExitCode run_trace(const Arguments& arguments) {
  const cluster::StopSignalScope signals;
  // The output is the result here, so `psphunt trace … | head` must end at once.
  static_cast<void>(std::signal(SIGPIPE, SIG_DFL));
  const auto [request, run] = read_search(arguments);
  const tasks::Caller caller = caller_for(run);
  const Job job = job_to_trace(request);
  const std::vector<Unit> units = parse_pivot_intervals(arguments.values("--pivots"), unit_domain(job));
  tasks::factor_bases_of(job.criterion, caller);
  TracePrinter printer;
  const std::unique_ptr<Engine> engine = make_construct_engine(job, default_kernel(), &printer);

  StopFlag stop = false;
  const std::jthread watcher([&](const std::stop_token& finished) {
    constexpr std::chrono::milliseconds kPause(10);
    for (; !finished.stop_requested() && !stop; std::this_thread::sleep_for(kPause)) stop = caller.should_stop();
  });
  for (const Unit& unit : units) {
    printer.begin(unit);
    const std::optional<UnitResult> result = stop ? std::nullopt : engine->run(unit, stop);
    if (!result) {
      printer.flush();
      throw StoppedEarly(
          fmt::format("{} in the pivots {}..{}: the trace is incomplete", caller.why_stopped(), unit.first, unit.last));
    }
    printer.end(*result);
  }
  return ExitCode::done;
}

}  // namespace

Command trace_command() {
  std::vector<Option> options = search_options();
  constexpr std::array<std::string_view, 7> kOnlyForSearches = {"--keep",  "--prime-rule", "--store", "--title",
                                                                "--shard", "--threads",    "--quiet"};
  std::erase_if(options, [&](const Option& option) { return std::ranges::count(kOnlyForSearches, option.name) != 0; });
  reword(options, "--engine", "construct, which is the only one with pivots");
  options.push_back({"--pivots", "A..B,...", "The intervals to search, each as one unit; may be repeated", true, true});
  return {"trace",
          "List the nodes and powers of the construct engine for some pivots",
          {"psphunt trace --bases 2,3,5 --to 1e9 --pivots 2251..2251",
           "psphunt trace config/psi14.toml --pivots 1e12..1e12+1000,5e13..5e13+1e6"},
          options,
          run_trace};
}

}  // namespace psphunt::cli
