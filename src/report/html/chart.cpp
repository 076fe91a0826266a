#include "report/html/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/html/markup.hpp"

namespace psphunt::html {
namespace {

constexpr double kTopMargin = 18;
constexpr double kRightMargin = 20;
constexpr double kBottomMargin = 44;

double room_for_ticks(const Axis& axis) {
  constexpr double kCharacterWidth = 7.7;
  constexpr double kRoomForLabel = 30;
  const auto starts_character = [](char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) != 0x80; };
  std::ptrdiff_t widest = 1;
  for (const Tick& tick : axis.ticks) widest = std::max(widest, std::ranges::count_if(tick.text, starts_character));
  return kRoomForLabel + kCharacterWidth * static_cast<double>(widest);
}

std::string svg_text(Point at, std::string_view anchor, std::string_view text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", at.x, at.y, anchor, escaped(text));
}

std::string grid_line(Point a, Point b) {
  return fmt::format(R"(<path class="grid" d="M{:.1f} {:.1f}L{:.1f} {:.1f}"/>)", a.x, a.y, b.x, b.y);
}

std::string hint_element(std::string_view hint) { return hint.empty() ? "" : element("title", hint); }

}  // namespace

Chart::Chart(Axis x, Axis y, Size size) : x_(std::move(x)), y_(std::move(y)), size_(size), left_(room_for_ticks(y_)) {}

void Chart::add_legend(int series, std::string_view text) {
  legend_ += fmt::format(R"(<span><i class="s{}"></i>{}</span> )", series, escaped(text));
}

void Chart::add_curve(int series, const std::vector<Point>& points) {
  marks_ += fmt::format(R"(<polyline class="curve s{}" points=")", series);
  for (const Point point : points) marks_ += fmt::format("{:.1f},{:.1f} ", on_screen(point).x, on_screen(point).y);
  marks_ += "\"/>\n";
}

void Chart::add_dot(int series, Point at, std::string_view hint) {
  marks_ += fmt::format("<circle class=\"mark s{}\" cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"3.5\">{}</circle>\n", series,
                        on_screen(at).x, on_screen(at).y, hint_element(hint));
}

void Chart::add_box(int series, Point corner, Point opposite, std::string_view hint, double opacity) {
  const Point a = on_screen(corner);
  const Point b = on_screen(opposite);
  marks_ += fmt::format(
      "<rect class=\"mark s{}\" x=\"{:.2f}\" y=\"{:.1f}\" width=\"{:.2f}\" height=\"{:.1f}\" "
      "opacity=\"{:.2f}\">{}</rect>\n",
      series, std::min(a.x, b.x), std::min(a.y, b.y), std::abs(a.x - b.x), std::abs(a.y - b.y), opacity,
      hint_element(hint));
}

void Chart::add_text_above(Point at, std::string_view text) {
  marks_ += svg_text({on_screen(at).x, on_screen(at).y - 5}, "middle", text);
}

std::string Chart::html(std::string_view description) const {
  const std::string legend = legend_.empty() ? "" : R"(<div class="legend">)" + legend_ + "</div>";
  return fmt::format("{}<svg viewBox=\"0 0 {} {}\" role=\"img\" aria-label=\"{}\">\n{}\n{}</svg>", legend, size_.width,
                     size_.height, escaped(description), axes(), marks_);
}

Point Chart::on_screen(Point value) const {
  return {left_ + x_.position(value.x) * (size_.width - left_ - kRightMargin),
          kTopMargin + (1 - y_.position(value.y)) * (size_.height - kTopMargin - kBottomMargin)};
}

std::string Chart::axes() const {
  const Point origin = on_screen({x_.low, y_.low});
  const Point far = on_screen({x_.high, y_.high});
  std::string svg = grid_line(origin, {far.x, origin.y});
  for (const Tick& tick : x_.ticks) {
    const double x = on_screen({tick.value, y_.low}).x;
    if (x_.has_grid) svg += grid_line({x, origin.y}, {x, far.y});
    svg += svg_text({x, origin.y + 17}, "middle", tick.text);
  }
  for (const Tick& tick : y_.ticks) {
    const double y = on_screen({x_.low, tick.value}).y;
    if (y_.has_grid) svg += grid_line({origin.x, y}, {far.x, y});
    svg += svg_text({origin.x - 7, y + 4}, "end", tick.text);
  }
  svg += svg_text({(origin.x + far.x) / 2, size_.height - 6}, "middle", x_.label);
  return svg + "<g transform=\"rotate(-90)\">" + svg_text({-(origin.y + far.y) / 2, 13}, "middle", y_.label) + "</g>";
}

}  // namespace psphunt::html
