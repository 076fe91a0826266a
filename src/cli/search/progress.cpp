#include "cli/search/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "cli/notice.hpp"
#include "report/quantities.hpp"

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

}  // namespace

std::string progress_text(const Tally& tally, double elapsed_seconds) {
  // The slack absorbs the rounding of a long sum.
  const double left = tally.total - tally.done_before - tally.done_now;
  const bool is_done = left <= 1e-9 * tally.total;
  const double percent = is_done ? 100 : std::floor(1000 * (1 - left / tally.total)) / 10;
  std::string text =
      fmt::format("{:.1f}% done, {} found, {} elapsed", percent, tally.finds, format_duration(elapsed_seconds));
  if (!is_done && tally.done_now > 0) {
    text += fmt::format(", about {} left", format_duration(elapsed_seconds * left / tally.done_now));
  }
  return text;
}

Progress::Progress(const Tally& start, bool quiet)
    : tally_(start),
      quiet_(quiet),
      on_terminal_(isatty(STDERR_FILENO) != 0),
      next_refresh_(on_terminal_ ? kRedrawSeconds : kLeastLogSeconds) {}

Progress::~Progress() { erase_line(); }

void Progress::add(double work, const Unit& unit, const std::vector<Pseudoprime>& finds) {
  tally_.done_now += work;
  if (unit.parts == 1) {
    tally_.finds += finds.size();
    return;
  }
  SharedInterval& interval = shared_intervals_[unit.first];
  for (const Pseudoprime& find : finds) tally_.finds += interval.finds.insert(find.n).second ? 1 : 0;
  if (++interval.parts_seen == unit.parts) shared_intervals_.erase(unit.first);
}

void Progress::refresh() {
  const double now = elapsed();
  if (quiet_ || now < next_refresh_) return;
  if (on_terminal_) {
    draw_in_place(progress_text(tally_, now));
    line_is_drawn_ = true;
    next_refresh_ = now + kRedrawSeconds;
  } else {
    notice(progress_text(tally_, now));
    next_refresh_ = now + std::clamp(now / 2, kLeastLogSeconds, kMostLogSeconds);
  }
}

void Progress::finish() {
  erase_line();
  if (!quiet_) notice(progress_text(tally_, elapsed()));
}

double Progress::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

void Progress::erase_line() {
  if (line_is_drawn_) draw_in_place("");
  line_is_drawn_ = false;
}

}  // namespace psphunt::cli
