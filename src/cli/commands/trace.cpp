// `trace`: the work of the construct engine on some pivots, step by step.
#include <fmt/compile.h>
#include <fmt/format.h>

#include <csignal>
#include <iostream>
#include <thread>

#include "cli/commands.hpp"
#include "engine/searches.hpp"
#include "tasks/search/search.hpp"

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
  const std::size_t dots = text.find("..");
  if (dots == std::string_view::npos) throw is_not(text, "an interval, such as 1000..2000");
  const Unit unit = {0, parse_u128(text.substr(0, dots)), parse_u128(text.substr(dots + 2))};
  if (unit.first > unit.last) throw InputError(in_quotes(text) + " ends before it starts");
  if (!domain.contains(unit.first) || !domain.contains(unit.last)) {
    throw is_not(text, fmt::format("within {}..{}, the pivots of this job", domain.from, domain.to));
  }
  return unit;
}

std::vector<Unit> read_pivot_intervals(const Settings& flags, Range domain) {
  const Setting& lists = *flags.find(option::kPivots);
  std::vector<Unit> units;
  for (const std::string_view text : split_at_commas(lists.text)) {
    units.push_back(at_origin(lists.origin, [&] { return parse_pivot_interval(text, domain); }));
  }
  return units;
}

Job job_to_trace(const SearchRequest& request) {
  if (request.engine.value_or(EngineKind::construct) != EngineKind::construct || request.criterion.test == Test::even) {
    throw InputError("only the construct engine has pivots to trace; give --engine construct");
  }
  Job job{request.criterion, request.range, EngineKind::construct, PrimeRule::proof, request.tuning};
  // The divisors of a base that pass by the other rule are listed apart from the search.
  job.criterion.zero_base = ZeroBase::fail;
  return without_order_units(job);
}

}  // namespace

ExitCode run_trace(const Settings& flags) {
  const cluster::StopSignalScope signals;
  // The output is the result here, so `psphunt trace … | head` must end at once.
  static_cast<void>(std::signal(SIGPIPE, SIG_DFL));
  // The file may be that of a search, with keys that mean nothing here.
  const Settings settings = with_job_file(flags, place::kSearch);
  const Job job = job_to_trace(read_search(settings));
  const tasks::Caller caller = caller_for(read_run(settings));
  const std::vector<Unit> units = read_pivot_intervals(flags, unit_domain(job));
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

}  // namespace psphunt::cli
