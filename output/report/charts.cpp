#include "output/report/charts.hpp"

#include "output/report/plot.hpp"

#include <numeric>

namespace gusset::report {
namespace {

struct NamedTable {
    std::string name;
    CsvColumns table;
};

/// The file of each entry of `group` that has one.
std::vector<NamedTable> read_tables(const std::string& folder, const Config& group) {
    std::vector<NamedTable> tables;
    for (const auto& [name, entry] : group.entries()) {
        if (entry["file"]) tables.push_back({name, CsvColumns::read(folder + "/" + entry["file"].text())});
        if (!tables.empty() && tables.back().table.rows() == 0) tables.pop_back();
    }
    return tables;
}

/// The measured points of one kind of table.
class Measured {
public:
    Measured(const std::string& folder, const Config& summary, std::string kind)
        : entries_(summary["measurements"]), kind_(std::move(kind)), tables_(read_tables(folder, entries_)) {
        std::erase_if(tables_, [&](const NamedTable& each) { return !entries_[each.name][kind_]; });
    }

    /// `usual`, and then whatever else is measured.
    std::vector<std::string> quantities(std::vector<std::string> usual) const {
        for (const NamedTable& each : tables_) {
            for (const std::string& name : each.table.names) {
                if (name.size() > 1 && name != "distance" && std::ranges::count(usual, name) == 0)
                    usual.push_back(name);
            }
        }
        return usual;
    }
    bool has(const std::string& target, const std::string& quantity) const {
        return std::ranges::any_of(tables_, [&](const NamedTable& each) {
            return entries_[each.name][kind_].text() == target && !each.table[quantity].empty();
        });
    }
    bool places_by(const std::string& column) const {
        return std::ranges::all_of(tables_, [&](const NamedTable& each) { return !each.table[column].empty(); });
    }

    /// Adds the points of the plot's curves, against the column `along` or else their first.
    void add_to(Plot& plot, const std::string& quantity, const std::string& along = "") const {
        const auto computed = static_cast<int>(plot.curves.size());
        for (const auto& [name, table] : tables_) {
            const std::vector<double>& place = along.empty() ? table.values[0] : table[along];
            for (int curve = 0; curve < computed && !place.empty() && !table[quantity].empty(); ++curve) {
                if (plot.curves[curve].name == entries_[name][kind_].text())
                    plot.curves.push_back({name, place, table[quantity], true, curve});
            }
        }
    }

private:
    Config entries_;
    std::string kind_;
    std::vector<NamedTable> tables_;
};

double spread(const std::vector<double>& values) {
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    return values.empty() ? 0 : *high - *low;
}

/// A label as a heading: with a capital, and without its unit.
std::string title_of(std::string label) {
    label[0] = static_cast<char>(std::toupper(label[0]));
    return label.substr(0, label.find(" ["));
}

/// Joins a wall's faces where they lie along a line: in order of position if the wall never turns back, else in the
/// grid's order. A surface, or a line in no order, gets dots.
Curve wall_curve(const NamedTable& wall, const std::string& along, const std::string& quantity) {
    const std::vector<double>&x = wall.table["x"], &y = wall.table["y"], &values = wall.table[quantity];
    if (x.size() != values.size() || y.size() != values.size()) return {wall.name};
    const std::vector<double>& place = wall.table[along];
    if (spread(wall.table["z"]) > 1e-9 * spread(place)) return {wall.name, place, values, true};

    std::vector<size_t> order(x.size());
    const auto step = [&](size_t n) {
        return n > 0 && n < order.size() ? std::hypot(x[order[n]] - x[order[n - 1]], y[order[n]] - y[order[n - 1]]) : 0;
    };
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return place[a] < place[b]; });
    double length = 0;
    for (size_t n = 1; n < order.size(); ++n) length += step(n);
    if (length > 2 * (spread(x) + spread(y))) std::iota(order.begin(), order.end(), 0);

    Curve curve{wall.name};
    for (size_t n = 0; n < order.size(); ++n) {
        if (order.size() > 2 && step(n) > 5 * std::max(step(n - 1), step(n + 1))) {
            curve.x.push_back(std::nan("")), curve.y.push_back(std::nan(""));
        }
        curve.x.push_back(place[order[n]]), curve.y.push_back(values[order[n]]);
    }
    length = 0;
    for (size_t n = 1; n < order.size(); ++n) length += step(n);
    curve.dots = length > 8 * (spread(x) + spread(y));
    return curve;
}

/// Whether every value is positive and some are far above the rest, as at a leading edge.
bool wants_logarithm(const Plot& plot) {
    std::vector<double> values;
    for (const Curve& curve : plot.curves) {
        std::ranges::copy_if(curve.y, std::back_inserter(values), [](double value) { return !std::isnan(value); });
    }
    std::sort(values.begin(), values.end());
    return !values.empty() && values.front() > 1e-5 * values.back() && values.back() > 15 * values[values.size() / 2];
}

/// Adds a plot for each quantity that any of the tables has.
void add_plots(Page& page, const std::vector<NamedTable>& tables, const Measured& measured,
               const std::vector<std::string>& quantities) {
    for (const std::string& quantity : measured.quantities(quantities)) {
        Plot plot{title_of(label_of(quantity)), "", label_of(quantity)};
        for (const auto& [name, table] : tables) {
            plot.add(name, table.values[0], table[quantity]);
            const std::string label = label_of(table.names[0]);
            plot.x_label = plot.x_label.empty() || plot.x_label == label ? label : "position [m]";
        }
        measured.add_to(plot, quantity);
        page.add(plot.figure());
    }
}

/// An empty plot against time if the log has it, and its abscissa.
std::pair<Plot, const std::vector<double>&> history_plot(const CsvColumns& log, const std::string& title,
                                                         const std::string& label) {
    const bool unsteady = !log["time"].empty() && log["time"].back() > 0;
    return {{title, unsteady ? "time [s]" : "iteration", label}, log[unsteady ? "time" : "iteration"]};
}

}  // namespace

void add_wall_plots(Page& page, const std::string& folder, const Config& summary) {
    const std::vector<NamedTable> walls = read_tables(folder, summary["boundaries"]);
    // Along x, unless the walls stand across it.
    double along_x = 0, along_y = 0;
    for (const NamedTable& wall : walls)
        along_x = std::max(along_x, spread(wall.table["x"])), along_y = std::max(along_y, spread(wall.table["y"]));
    const Measured measured(folder, summary, "surface");
    std::string along = along_x >= 0.1 * along_y ? "x" : "y";
    if (!measured.places_by(along)) along = along == "x" ? "y" : "x";
    // Slip walls are left out where there are true ones: they are mostly the far edges of the domain.
    const auto is_true_wall = [&](const NamedTable& wall) {
        const std::string type = summary["boundaries"][wall.name]["type"].text("");
        return type == "wall" || (type == "bleed" && spread(wall.table["shear_x"]) > 0);
    };
    const bool viscous = std::any_of(walls.begin(), walls.end(), is_true_wall);

    for (const std::string quantity : {"pressure", "heat_flux", "shear_x", "temperature", "y_plus"}) {
        const bool is_mean = !walls.empty() && !walls[0].table["mean_" + quantity].empty();
        const std::string column = is_mean ? "mean_" + quantity : quantity;
        Plot plot{title_of((is_mean ? "mean wall " : "wall ") + label_of(quantity)), label_of(along),
                  label_of(quantity)};
        if (quantity == "y_plus") plot.title = "Wall resolution";
        for (const NamedTable& wall : walls) {
            const bool shown = viscous ? is_true_wall(wall) : quantity == "pressure";
            if (shown || measured.has(wall.name, quantity)) plot.curves.push_back(wall_curve(wall, along, column));
        }
        plot.logarithmic = wants_logarithm(plot);
        measured.add_to(plot, quantity, along);
        const auto varies = [&](const NamedTable& wall) {
            return (is_true_wall(wall) && spread(wall.table[quantity]) > 1e-6) || measured.has(wall.name, quantity);
        };
        if (quantity != "temperature" || std::ranges::any_of(walls, varies)) page.add(plot.figure());
    }
}

void add_sweep_plots(Page& page, const std::string& folder, const Config& summary) {
    if (const Config file = summary["heat_release"]["file"]) {
        const CsvColumns table = CsvColumns::read(folder + "/" + file.text());
        Plot plot{"Heat release along x", label_of("x"), label_of("heat_release")};
        plot.add("", table["x"], table["heat_release"]);
        page.add(plot.figure());
    }
    add_plots(page, read_tables(folder, summary["sweeps"]), Measured(folder, summary, "sweep"),
              {"mach", "pressure", "temperature", "total_pressure", "mass_flow", "stream_thrust", "total_temperature",
               "mixing_efficiency", "combustion_efficiency"});
}

void add_line_plots(Page& page, const std::string& folder, const Config& summary) {
    const std::vector<NamedTable> lines = read_tables(folder, summary["lines"]);
    const Measured measured(folder, summary, "line");
    if (!lines.empty() && !lines[0].table["MeanDensity"].empty()) {
        add_plots(page, lines, measured,
                  {"MeanVelocityX", "MeanTemperature", "MeanPressure", "MeanMassFractionH2O", "CovarianceVelocity_xx",
                   "CovarianceVelocity_xy"});
    } else {
        add_plots(page, lines, measured, {"velocity_x", "mach", "pressure", "temperature", "Y_H2O", "eddy_viscosity"});
    }
}

void add_load_histories(Page& page, const CsvColumns& history) {
    for (const std::string load : {"force", "moment"}) {
        const auto size = [&](const std::string& axis) {
            double largest = 0;
            for (const double value : history[load + "_" + axis]) largest = std::max(largest, std::abs(value));
            return largest;
        };
        auto [moments, when] = history_plot(history, "Moment on the walls, about the origin", label_of(load));
        for (const std::string axis : {"x", "y", "z"}) {
            if (size(axis) <= 1e-9 * (size("x") + size("y") + size("z"))) continue;
            // Each force has its own plot, or the pressure on a floor would hide its drag.
            Plot force = history_plot(history, "Force on the walls along " + axis, label_of(load)).first;
            (load == "force" ? force : moments).add(load == "force" ? "" : axis, when, history[load + "_" + axis]);
            page.add(force.figure());
        }
        page.add(moments.figure());
    }
}

void add_probe_histories(Page& page, const CsvColumns& probes) {
    for (const std::string quantity : {"pressure", "temperature", "velocity_x", "velocity_y"}) {
        auto [plot, when] = history_plot(probes, title_of(label_of(quantity)) + " at the probes", label_of(quantity));
        for (const std::string& name : probes.names) {
            if (name.ends_with("." + quantity)) plot.add(name.substr(0, name.rfind('.')), when, probes[name]);
        }
        page.add(plot.figure());
    }
}

void add_spectra(Page& page, const CsvColumns& spectra) {
    for (const auto& [quantity, unit] :
         {std::pair{"pressure", "Pa²"}, {"temperature", "K²"}, {"velocity_x", "(m/s)²"}, {"velocity_y", "(m/s)²"}}) {
        Plot plot{"Spectrum of " + label_of(quantity).substr(0, label_of(quantity).find(" [")),
                  "frequency [Hz]",
                  fmt::format("spectral density [{}/Hz]", unit),
                  true,
                  {},
                  true};
        for (const std::string& name : spectra.names) {
            if (name.ends_with(std::string(".") + quantity))
                plot.add(name.substr(0, name.rfind('.')), spectra["frequency"], spectra[name]);
        }
        page.add(plot.figure());
    }
}

void add_convergence_plots(Page& page, const CsvColumns& history) {
    constexpr std::string_view prefix = "residual_";
    Plot residuals{"Residuals", "iteration", "residual", true};
    for (const std::string& name : history.names) {
        if (name.starts_with(prefix) && spread(history[name]) > 0)
            residuals.add(name.substr(prefix.size()), history["iteration"], history[name]);
    }
    page.add(residuals.figure());
    Plot cfl{"CFL number", "iteration", "CFL number", true};
    cfl.add("", history["iteration"], history["cfl"]);
    page.add(cfl.figure());
}

}  // namespace gusset::report
