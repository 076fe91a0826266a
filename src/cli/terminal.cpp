// All that goes to standard error, and why a run has stopped.
#include "cli/terminal.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "cluster/launcher.hpp"
#include "model/wording.hpp"
#include "report/text.hpp"

namespace psphunt::cli {
namespace {

constexpr double kRedrawSeconds = 0.25;
constexpr double kLeastLogSeconds = 5;
constexpr double kMostLogSeconds = 600;

// A line that wraps cannot be redrawn.
std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void draw_in_place(const std::string& text) {
  static_cast<void>(std::fputs(("\r" + text.substr(0, terminal_width() - 1) + "\x1b[K").c_str(), stderr));
}

// Redrawn in place on a terminal, and a line now and then in a log.
class ProgressLine final : public tasks::ProgressView {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() override { erase_line(); }

  void refresh(const tasks::Tally& tally) override {
    const double now = elapsed();
    if (now < next_refresh_) return;
    if (on_terminal_) {
      draw_in_place(progress_text(tally, now));
      line_is_drawn_ = true;
      next_refresh_ = now + kRedrawSeconds;
    } else {
      notice(progress_text(tally, now));
      next_refresh_ = now + std::clamp(now / 2, kLeastLogSeconds, kMostLogSeconds);
    }
  }

  // Leaves the last figures as a line of their own.
  void finish(const tasks::Tally& tally) override {
    erase_line();
    notice(progress_text(tally, elapsed()));
  }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] double elapsed() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }

  void erase_line() {
    if (line_is_drawn_) draw_in_place("");
    line_is_drawn_ = false;
  }

  bool on_terminal_ = isatty(STDERR_FILENO) != 0;
  bool line_is_drawn_ = false;
  Clock::time_point began_ = Clock::now();
  double next_refresh_ = on_terminal_ ? kRedrawSeconds : kLeastLogSeconds;
};

cluster::Team& this_team() { return launched_team() ? *launched_team() : launched_team().emplace(); }

std::string why_stopped(const request::RunSettings& run) {
  if (cluster::stop_signal() == 0) {
    return run.is_overdue() ? "stopped at the time limit" : "stopped by a signal to another rank";
  }
  const bool may_be_a_death = cluster::stop_signal() == SIGTERM && this_team().launched();
  return fmt::format("stopped by {}{}", cluster::stop_signal_name(),
                     may_be_a_death ? " (which a launcher also sends when a rank has died)" : "");
}

}  // namespace

void notice(std::string_view text) {
  // A message may quote the user's text, which must not steer the terminal or split the line.
  const std::string line = "psphunt: " + printable(text) + "\n";
  static_cast<void>(std::fputs(line.c_str(), stderr));
}

std::optional<cluster::Team>& launched_team() {
  static std::optional<cluster::Team> team;
  return team;
}

tasks::Caller caller_for_reading(const request::RunSettings& run) {
  const tasks::Caller caller{.team = this_team(),
                             .threads = cluster::threads_of_ranks(this_team().machines(), run.threads),
                             .should_stop = [run] { return cluster::stop_signal() != 0 || run.is_overdue(); },
                             .why_stopped = [run] { return why_stopped(run); },
                             .warn = [](std::string_view text) { notice(fmt::format("warning: {}", text)); },
                             .remark = notice,
                             .start_progress = [] { return std::make_unique<ProgressLine>(); }};
  return run.quiet ? caller.muted() : caller;
}

tasks::Caller caller_for(const request::RunSettings& run) {
  if (cluster::this_launch().launcher != cluster::Launcher::none) {
    if (const auto advice = cluster::pinning_advice(this_team().machines(), run.threads)) notice(*advice);
  }
  return caller_for_reading(run);
}

void report_stop(const std::optional<std::filesystem::path>& store, const tasks::Caller& caller) {
  notice(caller.why_stopped() + ": " +
         (store ? store->string() + " is saved but incomplete, and the same command goes on from there"
                : "the result is incomplete, and without --store nothing was saved"));
}

std::string progress_text(const tasks::Tally& tally, double elapsed_seconds) {
  const double left = tally.total - tally.done_before - tally.done_now;
  const bool is_done = tally.share_done() == 1;
  const double percent = std::floor(1000 * tally.share_done()) / 10;
  std::string text =
      fmt::format("{:.1f}% done, {} found, {} elapsed", percent, tally.finds, format_duration(elapsed_seconds));
  if (!is_done && tally.done_now > 0) {
    text += fmt::format(", about {} left", format_duration(elapsed_seconds * left / tally.done_now));
  }
  return text;
}

}  // namespace psphunt::cli
