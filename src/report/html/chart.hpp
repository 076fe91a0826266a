// Plots as inline SVG, and their axes.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace psphunt::html {

struct Tick {
  double value = 0;
  std::string text;
};

struct Axis {
  std::string label;
  double low = 0;
  double high = 1;  // differs from low
  bool logarithmic = false;
  std::vector<Tick> ticks;
  bool has_grid = true;

  // From 0 at low to 1 at high.
  [[nodiscard]] double position(double value) const;
};

// Each axis is widened to round ends. On a logarithmic axis, 1 <= low.
Axis linear_axis(std::string label, double low, double high);
Axis log_axis(std::string label, double low, double high);

// Name i lies from i to i + 1.
Axis category_axis(std::string label, const std::vector<std::string>& names);

struct Point {
  double x = 0;
  double y = 0;
};

// This series is grey, and each one below it has a colour.
inline constexpr int kGreySeries = 7;
constexpr int coloured_series(std::size_t index) { return static_cast<int>(index % kGreySeries); }

// An inline SVG plot. It stretches to the width that the page gives it, while its height, text and dots keep their
// size. A series is a number that picks a colour; a hint shows under the pointer.
class Chart {
 public:
  enum class Dot : std::uint8_t { plain, small, ring };

  struct Label {
    Point at;
    std::string text;
  };

  static constexpr double kUsualHeight = 300;

  Chart(Axis x, Axis y, double height = kUsualHeight);

  void add_legend(int series, std::string_view text, Dot dot = Dot::plain);
  void add_curve(int series, const std::vector<Point>& points);
  void add_dot(int series, Point at, std::string_view hint, Dot dot = Dot::plain);
  // Any number of small dots without hints. Of those that fall on one pixel, only one is drawn.
  void add_cloud(int series, const std::vector<Point>& points);
  void add_box(int series, Point corner, Point opposite, std::string_view hint, double opacity = 1);
  // A dashed line across the plot.
  void add_level(double y);
  // Each label stands above its point. The points must be evenly spaced.
  void add_labels(const std::vector<Label>& labels);

  // `description` is for those who cannot see the plot.
  [[nodiscard]] std::string html(std::string_view description) const;

 private:
  // x as a percentage of the width between the margins, and y in pixels from the top.
  [[nodiscard]] Point on_screen(Point value) const;
  [[nodiscard]] std::string stretched(std::string_view svg) const;
  [[nodiscard]] std::string row_of_labels(const std::vector<Label>& labels, double drop) const;
  [[nodiscard]] std::string axes() const;

  Axis x_;
  Axis y_;
  double height_;
  double left_margin_;
  double right_margin_;
  std::string legend_;
  std::string marks_;
};

}  // namespace psphunt::html
