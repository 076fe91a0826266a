// Which function runs which command, and what becomes of its errors.
#include "cli/dispatch.hpp"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <iostream>
#include <new>
#include <system_error>

#include "cluster/launcher.hpp"
#include "primality/flint.hpp"
#include "psphunt/store.hpp"
#include "psphunt/tasks.hpp"

namespace psphunt::cli {
namespace {

const std::map<Places, Runner*> kRunners = {
    {place::kSearch, run_search}, {place::kVerify, run_verify},   {place::kDesign, run_design},
    {place::kFirst, run_first},   {place::kPlan, run_plan},       {place::kTrace, run_trace},
    {place::kQuery, run_query},   {place::kInfo, run_info},       {place::kAudit, run_audit},
    {place::kMerge, run_merge},   {place::kCompare, run_compare}, {place::kReport, run_report},
    {place::kCheck, run_check},   {place::kCraft, run_craft}};

// It needs no memory itself.
void report_lack_of_memory() {
  static_cast<void>(
      std::fputs("psphunt: out of memory; a search keeps what it has done only if it has a --store\n", stderr));
}

void set_signal_dispositions() {
  cluster::catch_sigusr1();
  // A write past a file size limit then fails like any other, and is reported.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  // The parent may have left it ignored, and `psphunt query … | head` must end at once.
  static_cast<void>(std::signal(SIGPIPE, SIG_DFL));
}

void flush_results() {
  errno = 0;
  if (std::cout.flush() && std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return;
  const std::string cause = errno == 0 ? "" : ": " + std::generic_category().message(errno);
  throw std::runtime_error("cannot write to standard output" + cause);
}

ExitCode run_command(const std::vector<std::string>& words) {
  const CommandLine line = read_command_line(words);
  std::cout << line.answer;
  const ExitCode code = line.command == 0 ? ExitCode::done : kRunners.at(line.command)(line.flags);
  flush_results();
  return code;
}

ExitCode reporting_errors(const std::function<ExitCode()>& action) {
  try {
    return action();
  } catch (const InputError& error) {
    notice(error.what());
    return ExitCode::bad_input;
  } catch (const StoppedEarly& stop) {
    notice(stop.what());
    return ExitCode::incomplete;
  } catch (const IncompleteStore& lack) {
    notice(lack.what());
    return ExitCode::incomplete;
  } catch (const std::bad_alloc&) {
    report_lack_of_memory();
  } catch (const std::exception& error) {
    notice(error.what());
  }
  return ExitCode::failure;
}

bool asks_for_help_or_version(const std::vector<std::string>& words) {
  try {
    return read_command_line(words).command == 0;
  } catch (const InputError&) {
    return false;  // rank 0 reports it, once
  }
}

}  // namespace

ExitCode dispatch(const std::vector<std::string>& words) {
  // GMP and FLINT cannot throw. A store is then as its last save left it.
  flint::on_out_of_memory([] {
    report_lack_of_memory();
    std::_Exit(static_cast<int>(ExitCode::failure));
  });
  set_signal_dispositions();
  // The command's own errors are caught inside the launch, so that the workers are dismissed in order.
  const auto command = [&] { return reporting_errors([&] { return run_command(words); }); };
  return reporting_errors([&] {
    const cluster::Launch tasks = cluster::this_launch();
    if (tasks.task_count == 1U || !asks_for_help_or_version(words)) return launch(words, command);
    return tasks.task == 0 ? command() : ExitCode::done;
  });
}

}  // namespace psphunt::cli
