#include "output/report/axes.hpp"

#include "output/report/html.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gusset::report {
namespace {

std::string svg_line(double x, double y, double across, double down, const char* style) {
    return fmt::format(R"(<path class="{}" d="M{:.1f} {:.1f}l{:.1f} {:.1f}"/>)", style, x, y, across, down);
}

}  // namespace

double round_step(double step) {
    const double decade = std::pow(10.0, std::floor(std::log10(step)));
    for (const double factor : {1.0, 2.0, 5.0}) {
        if (factor * decade >= step * (1 - 1e-9)) return factor * decade;
    }
    return 10 * decade;
}

Axis Axis::around(std::string label, double low, double high, bool logarithmic) {
    if (!(low <= high)) return {std::move(label)};
    if (logarithmic && high > 10 * low) return {std::move(label), low / 1.3, high * 1.3, true};
    // Differences below a millionth would be round-off blown up to fill the figure.
    const double size = std::max(std::abs(low), std::abs(high));
    const double room = size < 1e-200 ? 1 : high - low > 1e-6 * size ? 0.04 * (high - low) : 0.01 * size;
    return {std::move(label), low - room, high + room};
}

double Axis::share(double value) const {
    if (!logarithmic) return (value - low) / (high - low);
    return (std::log(value) - std::log(low)) / (std::log(high) - std::log(low));
}

std::vector<std::pair<double, std::string>> Axis::ticks(int count) const {
    std::vector<std::pair<double, std::string>> result;
    const double from = logarithmic ? std::log10(low) : low, to = logarithmic ? std::log10(high) : high;
    if (!std::isfinite(to - from) || to <= from) return result;
    const double step = round_step(std::max((to - from) / count, logarithmic ? 1.0 : 0.0));
    const double size = std::max(std::abs(from), std::abs(to));
    const int digits = logarithmic ? 1 : std::clamp(static_cast<int>(std::log10(size / step)) + 2, 1, 15);
    const double first = std::ceil(from / step - 1e-6);
    for (int n = 0; n <= count + 1 && (first + n) * step <= to + 1e-6 * step; ++n) {
        const double value = logarithmic ? std::pow(10.0, (first + n) * step) : (first + n) * step;
        result.emplace_back(value, number_text(value, digits));
    }
    return result;
}

std::string svg_text(double x, double y, const std::string& text, const char* anchor, bool upright) {
    return fmt::format(R"svg(<text transform="translate({:.1f} {:.1f}){}" text-anchor="{}">{}</text>)svg", x, y,
                       upright ? "rotate(-90)" : "", anchor, escaped(text));
}

std::string Frame::drawing(const std::string& content, double right, bool grid_lines) const {
    const double bottom = top + height;
    std::string under, over;
    for (const auto& [value, text] : x.ticks(std::max(4, static_cast<int>(width / 56)))) {
        if (grid_lines) under += svg_line(place_x(value), top, 0, height, "rule");
        over += svg_line(place_x(value), bottom, 0, 4, "axis") + svg_text(place_x(value), bottom + 17, text, "middle");
    }
    for (const auto& [value, text] : y.ticks(std::max(3, static_cast<int>(height / 34)))) {
        if (grid_lines) under += svg_line(left, place_y(value), width, 0, "rule");
        over += svg_line(left, place_y(value), -4, 0, "axis") + svg_text(left - 7, place_y(value) + 4, text, "end");
    }
    over +=
        fmt::format(R"(<rect class="axis" x="{}" y="{}" width="{:.1f}" height="{:.1f}"/>)", left, top, width, height);
    over += svg_text(left + width / 2, bottom + 37, x.label, "middle") +
            svg_text(12, top + height / 2, y.label, "middle", true);
    return fmt::format(
        R"(<svg role="img" aria-label="{0} against {1}" width="{2:.0f}" viewBox="0 0 {2:.0f} {3:.0f}">{4}{5}{6}</svg>)",
        escaped(y.label), escaped(x.label), left + width + right, bottom + below, under, content, over);
}

}  // namespace gusset::report
