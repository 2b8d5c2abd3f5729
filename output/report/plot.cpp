#include "output/report/plot.hpp"

#include "output/report/axes.hpp"
#include "output/report/html.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <set>

namespace gusset::report {
namespace {

/// Curves after the first eight are dashed.
constexpr std::array colours = {"#1f66b0", "#d9531e", "#23895a", "#8a4fb0", "#c79100", "#1aa3b5", "#c2407d", "#5b6470"};
constexpr size_t most_curves = 2 * colours.size();

struct Point {
    double x, y;
    bool after_gap;
};

bool can_show(const Plot& plot, const Curve& curve, size_t n) {
    return std::isfinite(curve.x[n]) && std::isfinite(curve.y[n]) && (!plot.logarithmic || curve.y[n] > 0);
}

/// Of each run of points the highest and lowest are kept, so that no peak is lost.
std::string line_path(const std::vector<Point>& points) {
    constexpr size_t most_runs = 600;
    const size_t run = (points.size() + most_runs - 1) / most_runs;
    std::string path;
    for (size_t first = 0; first < points.size(); first += run) {
        const size_t end = std::min(first + run, points.size());
        const auto [low, high] = std::minmax_element(&points[first], &points[first] + (end - first),
                                                     [](const Point& a, const Point& b) { return a.y < b.y; });
        bool gap = false;
        for (size_t n = first; n < end; ++n) {
            const Point& point = points[n];
            gap = gap || point.after_gap;
            if (&point != low && &point != high && n != 0 && n + 1 != points.size()) continue;
            path += fmt::format("{}{:.1f} {:.1f}{}", gap ? 'M' : 'L', point.x, point.y, gap ? "h0" : "");
            gap = false;
        }
    }
    return path;
}

/// One dot for each square that holds a point; the squares grow until there are few enough.
std::string dots_path(const std::vector<Point>& points) {
    constexpr size_t most_dots = 4000;
    std::set<std::pair<int, int>> dots;
    for (int square = 1; square == 1 || dots.size() > most_dots; square *= 2) {
        dots.clear();
        for (const Point& point : points) {
            dots.emplace(square * std::lrint(point.x / square), square * std::lrint(point.y / square));
        }
    }
    std::string path;
    for (const auto& [x, y] : dots) path += fmt::format("M{} {}h0", x, y);
    return path;
}

const char* colour_of(const Plot& plot, size_t number) {
    const int partner = plot.curves[number].measures;
    return colours[(partner < 0 ? number : partner) % colours.size()];
}

std::string draw(const Plot& plot, const Frame& frame, size_t number) {
    const Curve& curve = plot.curves[number];
    std::vector<Point> points;
    for (size_t n = 0; n < curve.x.size(); ++n) {
        if (!can_show(plot, curve, n)) continue;
        points.push_back(
            {frame.place_x(curve.x[n]), frame.place_y(curve.y[n]), n == 0 || !can_show(plot, curve, n - 1)});
    }
    if (curve.measures >= 0) {
        return fmt::format(
            R"(<path class="dots measured" stroke="#1d2530" d="{0}"/><path class="dots measured inner" stroke="{1}" d="{0}"/>)",
            dots_path(points), colour_of(plot, number));
    }
    const bool dots = curve.dots || points.size() == 1;
    return fmt::format(R"(<path class="{}" stroke="{}" d="{}"/>)",
                       dots                      ? "dots"
                       : number < colours.size() ? "curve"
                                                 : "curve dashed",
                       colour_of(plot, number), dots ? dots_path(points) : line_path(points));
}

}  // namespace

void Plot::add(std::string name, const std::vector<double>& x, const std::vector<double>& y) {
    if (!x.empty() && x.size() == y.size()) curves.push_back({std::move(name), x, y});
}

std::string Plot::figure() const {
    constexpr double far = std::numeric_limits<double>::max();
    const size_t shown = std::min(curves.size(), most_curves);
    double left = far, right = -far, bottom = far, top = -far;
    for (const Curve& curve : std::span(curves).first(shown)) {
        for (size_t n = 0; n < curve.x.size(); ++n) {
            if (!can_show(*this, curve, n)) continue;
            left = std::min(left, curve.x[n]), right = std::max(right, curve.x[n]);
            bottom = std::min(bottom, curve.y[n]), top = std::max(top, curve.y[n]);
        }
    }
    if (bottom > top || (bottom == 0 && top == 0)) return "";
    const Frame frame{Axis::around(x_label, left, right, logarithmic_x),
                      Axis::around(y_label, bottom, top, logarithmic), 410, 230};
    std::string content, legend;
    for (size_t n = 0; n < shown; ++n) {
        content += draw(*this, frame, n);
        if (curves[n].name.empty()) continue;
        const char* style = curves[n].measures >= 0 ? " (measured points)" : n < colours.size() ? "" : " (dashed)";
        legend += legend_entry(colour_of(*this, n), curves[n].name + style);
    }
    if (shown < curves.size()) legend += fmt::format("<span>and {} more, not drawn</span>", curves.size() - shown);
    return html_figure(title, frame.drawing(content, 18, true), legend);
}

}  // namespace gusset::report
