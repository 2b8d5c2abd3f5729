#pragma once

#include <span>
#include <string>
#include <vector>

namespace gusset::report {

/// One quantity against another. A value that is not finite leaves a gap.
struct Curve {
    std::string name;
    std::vector<double> x, y;
    bool dots = false;
    int measures = -1;  ///< For measured points: the curve that they go with, and whose colour they take.
};

struct Plot {
    std::string title, x_label, y_label;
    bool logarithmic = false;  ///< In y, if the values span a decade.
    std::vector<Curve> curves;
    bool logarithmic_x = false;  ///< Likewise; every x must then be positive.

    /// Adds a line, unless it has no points.
    void add(std::string name, const std::vector<double>& x, const std::vector<double>& y);
    /// A <figure> whose size does not grow with the number of points; empty if there is nothing but zero to show.
    std::string figure() const;
};

}  // namespace gusset::report
