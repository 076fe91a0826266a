// Picks round ticks for an axis, and draws a chart in percentages of its width, so that it needs no script to stretch.
#include "report/html/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <set>

#include "report/html/markup.hpp"

namespace psphunt::html {
namespace {

std::string power_of_ten_text(int exponent) {
  constexpr std::array kRaised = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  if (exponent <= 2) return fmt::format("{}", std::lround(std::pow(10, exponent)));
  std::string text = "10";
  for (const char digit : std::to_string(exponent)) text += kRaised.at(static_cast<std::size_t>(digit - '0'));
  return text;
}

// 1, 2 or 5 times a power of ten.
double round_step(double at_least) {
  const double power = std::pow(10, std::floor(std::log10(at_least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= at_least) return factor * power;
  }
  return 10 * power;
}

// In pixels.
constexpr double kTopMargin = 18;
constexpr double kLeastRightMargin = 12;
constexpr double kBottomMargin = 44;
constexpr double kRoomForAxisName = 30;
constexpr double kWidestPlot = 1000;

double text_width(std::string_view text) {
  constexpr double kCharacterWidth = 7.7;
  const auto starts_character = [](char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) != 0x80; };
  return kCharacterWidth * static_cast<double>(std::ranges::count_if(text, starts_character));
}

template <class Labels>
double widest_text(const Labels& labels) {
  double widest = 0;
  for (const auto& label : labels) widest = std::max(widest, text_width(label.text));
  return widest;
}

std::string svg_text(Point at, std::string_view anchor, std::string_view text, std::string_view attributes = "") {
  return fmt::format(R"(<text x="{:.2f}%" y="{:.1f}" text-anchor="{}" {}>{}</text>)", at.x, at.y, anchor, attributes,
                     escaped(text));
}

std::string svg_line(std::string_view css_class, Point a, Point b) {
  return fmt::format(R"(<line class="{}" x1="{:.2f}%" y1="{:.1f}" x2="{:.2f}%" y2="{:.1f}"/>)", css_class, a.x, a.y,
                     b.x, b.y);
}

std::string hint_element(std::string_view hint) { return hint.empty() ? "" : element("title", hint); }

std::string_view css_class_of(Chart::Dot dot) { return dot == Chart::Dot::ring ? "ring" : "mark"; }

}  // namespace

double Axis::position(double value) const {
  if (logarithmic) return std::log(std::max(value, low) / low) / std::log(high / low);
  return (value - low) / (high - low);
}

Axis linear_axis(std::string label, double low, double high) {
  constexpr double kMostSteps = 6;
  if (high <= low) high = low + kMostSteps;
  const double step = round_step((high - low) / kMostSteps);
  const long long first = std::llround(std::floor(low / step));
  const long long last = std::llround(std::ceil(high / step));
  const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-9)));
  Axis axis{std::move(label), static_cast<double>(first) * step, static_cast<double>(last) * step, false, {}};
  for (long long i = first; i <= last; ++i) {
    const double value = static_cast<double>(i) * step;
    axis.ticks.push_back({value, fmt::format("{:.{}f}", value, decimals)});
  }
  return axis;
}

Axis log_axis(std::string label, double low, double high) {
  constexpr int kMostTicks = 10;
  const int first = static_cast<int>(std::floor(std::log10(low)));
  const int last = std::max(first + 1, static_cast<int>(std::ceil(std::log10(high) - 1e-9)));
  Axis axis{std::move(label), std::pow(10, first), std::pow(10, last), true, {}};
  for (int exponent = first; exponent <= last; exponent += (last - first) / kMostTicks + 1) {
    axis.ticks.push_back({std::pow(10, exponent), power_of_ten_text(exponent)});
  }
  return axis;
}

Axis category_axis(std::string label, const std::vector<std::string>& names) {
  Axis axis{std::move(label), 0, std::max(1.0, static_cast<double>(names.size())), false, {}, false};
  for (std::size_t i = 0; i < names.size(); ++i) axis.ticks.push_back({static_cast<double>(i) + 0.5, names[i]});
  return axis;
}

Chart::Chart(Axis x, Axis y, double height)
    : x_(std::move(x)),
      y_(std::move(y)),
      height_(height),
      // The labels at the ends of the x axis stand out by half their width.
      left_margin_(std::max(kRoomForAxisName + widest_text(y_.ticks), widest_text(x_.ticks) / 2)),
      right_margin_(std::max(kLeastRightMargin, widest_text(x_.ticks) / 2)) {}

void Chart::add_legend(int series, std::string_view text, Dot dot) {
  legend_ += fmt::format(R"(<span><i class="{} s{}"></i>{}</span> )", css_class_of(dot), series, escaped(text));
}

void Chart::add_curve(int series, const std::vector<Point>& points) {
  std::string corners;
  for (const Point point : points) corners += fmt::format("{:.2f},{:.1f} ", on_screen(point).x, on_screen(point).y);
  marks_ += stretched(fmt::format(R"(<polyline class="curve s{}" points="{}"/>)", series, corners));
}

void Chart::add_dot(int series, Point at, std::string_view hint, Dot dot) {
  const double radius = dot == Dot::ring ? 5.5 : dot == Dot::small ? 2 : 3.5;
  marks_ += fmt::format("<circle class=\"{} s{}\" cx=\"{:.2f}%\" cy=\"{:.1f}\" r=\"{}\">{}</circle>\n",
                        css_class_of(dot), series, on_screen(at).x, on_screen(at).y, radius, hint_element(hint));
}

void Chart::add_cloud(int series, const std::vector<Point>& points) {
  std::set<std::pair<long, long>> pixels;
  std::string dots;
  for (const Point point : points) {
    const Point at = on_screen(point);
    if (!pixels.emplace(std::lround(at.x / 100 * kWidestPlot), std::lround(at.y)).second) continue;
    // A line of next to no length, whose round ends make the dot.
    dots += fmt::format("M{:.1f} {:.1f}v.01", at.x, at.y);
  }
  marks_ += stretched(fmt::format(R"(<path class="cloud s{}" d="{}"/>)", series, dots));
}

void Chart::add_box(int series, Point corner, Point opposite, std::string_view hint, double opacity) {
  const Point a = on_screen(corner);
  const Point b = on_screen(opposite);
  marks_ += fmt::format(
      "<rect class=\"mark s{}\" x=\"{:.3f}%\" y=\"{:.1f}\" width=\"{:.3f}%\" height=\"{:.1f}\" "
      "opacity=\"{:.2f}\">{}</rect>\n",
      series, std::min(a.x, b.x), std::min(a.y, b.y), std::abs(a.x - b.x), std::abs(a.y - b.y), opacity,
      hint_element(hint));
}

void Chart::add_level(double y) { marks_ += svg_line("level", on_screen({x_.low, y}), on_screen({x_.high, y})); }

void Chart::add_labels(const std::vector<Label>& labels) { marks_ += row_of_labels(labels, -5); }

std::string Chart::html(std::string_view description) const {
  const std::string legend = legend_.empty() ? "" : R"(<div class="legend">)" + legend_ + "</div>";
  return fmt::format(
      "{}<div class=\"plot\"><svg height=\"{}\" style=\"padding: 0 {:.0f}px 0 {:.0f}px\" role=\"img\" "
      "aria-label=\"{}\">\n{}\n{}</svg></div>",
      legend, height_, right_margin_, left_margin_, escaped(description), axes(), marks_);
}

Point Chart::on_screen(Point value) const {
  return {100 * x_.position(value.x), kTopMargin + (1 - y_.position(value.y)) * (height_ - kTopMargin - kBottomMargin)};
}

// Paths take no percentages, so they are drawn in a frame that is 100 units wide.
std::string Chart::stretched(std::string_view svg) const {
  return fmt::format("<svg viewBox=\"0 0 100 {}\" preserveAspectRatio=\"none\">{}</svg>\n", height_, svg);
}

// Each label says how wide a chart it needs, and the style sheet hides it in a narrower one. So where there is no room
// for all, every second one shows, or every fourth, and so on.
std::string Chart::row_of_labels(const std::vector<Label>& labels, double drop) const {
  constexpr double kGap = 4;
  const double spacing = labels.size() < 2 ? 1 : x_.position(labels[1].at.x) - x_.position(labels[0].at.x);
  const double width_for_all = (widest_text(labels) + kGap) / spacing;
  std::string svg;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const double width = i == 0 ? 0 : std::ldexp(width_for_all, -std::countr_zero(i));
    if (width > kWidestPlot) continue;
    const Point at = on_screen(labels[i].at);
    svg += svg_text({at.x, at.y + drop}, "middle", labels[i].text,
                    fmt::format(R"(style="--needs: {:.0f}px")", left_margin_ + width + right_margin_));
  }
  return svg;
}

std::string Chart::axes() const {
  const Point origin = on_screen({x_.low, y_.low});
  const Point far = on_screen({x_.high, y_.high});
  std::string svg = svg_line("grid", origin, {far.x, origin.y});
  std::vector<Label> labels;
  for (const Tick& tick : x_.ticks) {
    labels.push_back({{tick.value, y_.low}, tick.text});
    if (x_.has_grid) svg += svg_line("grid", on_screen({tick.value, y_.low}), on_screen({tick.value, y_.high}));
  }
  svg += row_of_labels(labels, 17);
  for (const Tick& tick : y_.ticks) {
    const double y = on_screen({x_.low, tick.value}).y;
    if (y_.has_grid) svg += svg_line("grid", {origin.x, y}, {far.x, y});
    svg += svg_text({origin.x, y + 4}, "end", tick.text, R"(dx="-7")");
  }
  svg += svg_text({50, height_ - 6}, "middle", x_.label,
                  fmt::format(R"(dx="{:.0f}")", (right_margin_ - left_margin_) / 2));
  const std::string upright = fmt::format(R"svg(transform="translate({:.0f} {:.0f}) rotate(-90)")svg",
                                          13 - left_margin_, (origin.y + far.y) / 2);
  return svg + svg_text({0, 0}, "middle", y_.label, upright);
}

}  // namespace psphunt::html
