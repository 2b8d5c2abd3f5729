#pragma once

#include <string>
#include <vector>

namespace gusset::report {

/// One axis of a figure.
struct Axis {
    std::string label;  ///< Plain text, with the unit.
    double low = 0, high = 1;
    bool logarithmic = false;

    /// An axis that takes in the range with a little room, even if the range is a single value or empty.
    static Axis around(std::string label, double low, double high, bool logarithmic = false);

    /// 0 at `low` and 1 at `high`.
    double share(double value) const;
    /// About `count` round values, each with its text.
    std::vector<std::pair<double, std::string>> ticks(int count) const;
};

/// The smallest of 1, 2 or 5 times a power of ten that is at least `step`.
double round_step(double step);

/// A rectangle of an SVG drawing with its two axes.
struct Frame {
    Axis x, y;
    double width, height;
    static constexpr double left = 72, top = 10, below = 44;

    double place_x(double value) const { return left + width * x.share(value); }
    double place_y(double value) const { return top + height * (1 - y.share(value)); }

    /// The whole <svg> element: `content` under the ticks and labels, with room of `right` beside it.
    std::string drawing(const std::string& content, double right, bool grid_lines) const;
};

/// An SVG <text> element; `anchor` is start, middle or end. An upright one reads from the bottom up.
std::string svg_text(double x, double y, const std::string& text, const char* anchor, bool upright = false);

}  // namespace gusset::report
