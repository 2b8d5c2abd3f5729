#include "output/report/error_bars.hpp"

#include "core/text.hpp"
#include "output/report/plot.hpp"

#include <cmath>

namespace gusset::report {
namespace {

/// "force x [N], wall"
std::string label_for(const std::vector<Config>& path) {
    if (path.size() == 2) return label_of(path[0].text() == "performance" ? path[1].text() : path[0].text());
    const std::string name = path.size() == 3 ? path[2].text() : path[2].text() + "_" + path[3].text();
    return label_of(name) + ", " + path[1].text();
}

/// The value to the second digit of its bar.
std::string with_bar(double value, double bar) {
    const int digits = bar > 0 && value != 0
                           ? static_cast<int>(std::floor(std::log10(std::abs(value))) - std::floor(std::log10(bar))) + 2
                           : 10;
    return number_text(value, std::clamp(digits, 2, 10)) + " ± " + number_text(bar, 2);
}

}  // namespace

void add_error_bars(Page& page, const Config& summary) {
    const Config study = summary["grid_study"];
    if (!study) return;
    if (study["figures"].items().empty()) return page.note("There are no error bars; the verdict says why.");
    const std::vector<double> sizes = study["cell_sizes"].numbers();
    const auto own = std::ranges::find(sizes, 1.0) - sizes.begin();
    std::vector<std::vector<std::string>> rows = {{"quantity", "value", "bar [%]", "observed order", "convergence"}};
    std::string plots;
    for (const Config& figure : study["figures"].items()) {
        if (!figure["headline"].flag(false)) continue;
        const std::vector<double> values = figure["values"].numbers();
        const double value = values.at(own), bar = figure["uncertainty"].number();
        const std::string label = label_for(figure["path"].items());
        rows.push_back({label, with_bar(value, bar), number_text(100 * bar / std::abs(value), 2),
                        number_text(figure["order"] ? figure["order"].number() : std::nan(""), 2),
                        figure["convergence"].text()});
        // The bar stands at a size of zero, where the answer is sought.
        Plot plot{label, "cell size over this run's", label};
        plot.add("on each grid", sizes, values);
        plot.add("error bar", {0, 0}, {value - bar, value + bar});
        plot.curves.push_back({"", sizes, values, true, 0});
        plots += plot.figure();
    }
    page.add(html_table("Figures and their error bars", rows));
    std::vector<std::string> counts;
    for (const Config& cells : study["cells"].items()) counts.push_back(cells.text());
    page.note(fmt::format(
        "From grids of {} cells, by Roache's grid convergence index, with the iteration error included. A bar covers "
        "the grid, and not the models: turbulence, chemistry and boundary conditions have errors of their own. Where "
        "convergence is not monotone, the bar is widened, and is a weaker guide.",
        join(counts, ", ")));
    page.add(plots);
}

void add_rounds(Page& page, const Config& summary) {
    std::vector<std::vector<std::string>> rows = {{"round", "cells", "iterations", "seconds"}};
    for (const Config& round : summary["adaptation"]["rounds"].items()) {
        rows.push_back({std::to_string(rows.size() - 1), round["cells"].text(), round["iterations"].text(),
                        number_text(round["seconds"].number(), 3)});
    }
    page.add(html_table("Rounds of refinement", rows));
}

}  // namespace gusset::report
