#include "output/report/report.hpp"

#include "core/text.hpp"
#include "output/report/charts.hpp"
#include "output/report/error_bars.hpp"
#include "output/report/pictures.hpp"
#include "output/results/summary.hpp"

#include <filesystem>

namespace gusset::report {
namespace {

using TextRows = std::vector<std::vector<std::string>>;

/// JSON has null where there was no number.
double value_of(const Config& entry) {
    return entry.is_scalar() ? parse_number(entry.text()).value_or(std::nan("")) : std::nan("");
}

std::string text_of(const Config& entry, int digits = 5) {
    return number_text(value_of(entry), digits);
}

/// "1,234,567"
std::string count_text(double count) {
    std::string text = fmt::format("{:.0f}", count);
    for (auto at = std::ssize(text) - 3; at > 0; at -= 3) text.insert(at, ",");
    return text;
}

std::string duration_text(double seconds) {
    if (seconds < 120) return number_text(seconds, 3) + " s";
    return seconds < 7200 ? number_text(seconds / 60, 3) + " min" : number_text(seconds / 3600, 3) + " h";
}

bool is_unsteady(const Config& summary) {
    return value_of(summary["time"]) > 0;
}

/// Empty for a summary that has none.
std::string verdict_markup(const Config& verdict) {
    if (!verdict) return "";
    std::string items;
    for (const Config& finding : verdict["findings"].items())
        items +=
            fmt::format("<li><b>{}:</b> {}</li>", escaped(finding["topic"].text()), escaped(finding["message"].text()));
    return fmt::format(R"(<div class="verdict{}"><b>{}</b><ul>{}</ul></div>)", items.empty() ? "" : " doubtful",
                       escaped(verdict["headline"].text()), items);
}

std::string header(const std::string& title, const Config& summary, const std::vector<std::string>& faults) {
    std::string markup =
        fmt::format(R"(<h1>{0}<span class="status {1}">{1}</span></h1>{2}<div class="facts">)", escaped(title),
                    escaped(summary["status"].text()), verdict_markup(summary["verdict"]));
    const auto fact = [&](const std::string& value, const std::string& name) {
        markup += fmt::format("<div><b>{}</b>{}</div>", escaped(value), escaped(name));
    };
    double cells = 0;
    for (const auto& entry : summary["cells"].entries()) cells += value_of(entry.second);
    fact(count_text(cells), "cells, " + (summary["geometry"].text("3d") == "3d" ? "3-D" : summary["geometry"].text()));
    fact(count_text(value_of(summary["iterations"])), is_unsteady(summary) ? "time steps" : "iterations");
    if (is_unsteady(summary)) {
        fact(text_of(summary["time"], 4) + " s", "of flow");
    } else if (const double imbalance = value_of(summary["conservation"]["mass"]["imbalance"]);
               std::isfinite(imbalance)) {
        fact(number_text(std::abs(imbalance), 2), "mass imbalance");
    }
    const double ranks = value_of(summary["ranks"]);
    fact(duration_text(value_of(summary["seconds"]["total"])),
         fmt::format("on {} rank{}", ranks, ranks == 1 ? "" : "s"));
    fact(count_text(value_of(summary["peak_memory_mb"])) + " MB", "peak memory");
    markup += "</div>\n";

    std::vector<std::string> warnings = faults;
    if (summary["message"] && !summary["verdict"]) warnings.insert(warnings.begin(), summary["message"].text());
    for (const Config& warning : summary["warnings"].items()) warnings.push_back(warning.text());
    for (const Config& finding : summary["verdict"]["findings"].items())
        std::erase(warnings, finding["message"].text());
    warnings.resize(std::min<size_t>(warnings.size(), 50));
    for (const std::string& warning : warnings) markup += "<p class=\"warning\">" + escaped(warning) + "</p>\n";
    return markup;
}

/// A column for each entry, and a row for each figure that any of them has.
std::string table_of(const std::string& caption, const Config& entries) {
    TextRows rows = {{"quantity"}};
    std::vector<std::string> names;
    for (const auto& [heading, entry] : entries.entries()) {
        rows[0].push_back(heading);
        for (const auto& figure : entry.entries()) {
            if (std::find(names.begin(), names.end(), figure.first) == names.end()) names.push_back(figure.first);
        }
    }
    for (const std::string& name : names) {
        rows.push_back({label_of(name)});
        for (const auto& entry : entries.entries()) rows.back().push_back(text_of(entry.second[name]));
    }
    return html_table(caption, rows);
}

std::string list_of(const std::string& caption, const Config& figures) {
    TextRows rows = {{"quantity", "value"}};
    for (const auto& [name, value] : figures.entries()) rows.push_back({label_of(name), text_of(value)});
    return html_table(caption, rows);
}

void add_performance(Page& page, const Config& summary) {
    page.add(list_of("Overall", summary["performance"]));
    page.add(table_of("Components", summary["components"]));
    page.add(table_of("Cutting planes", summary["planes"]));
    page.add(table_of("Solids", summary["solids"]));
}

void add_boundaries(Page& page, const Config& summary) {
    const std::string geometry = summary["geometry"].text("3d");
    const size_t axes = geometry == "3d" ? 3 : geometry == "planar" ? 2 : 1;
    TextRows rows = {{"boundary", "type", "area [m²]", "mass flow out [kg/s]", "heat flow out [W]"}};
    for (size_t axis = 0; axis < axes; ++axis) rows[0].push_back(fmt::format("force {} [N]", "xyz"[axis]));
    // The round-off that a wall lets through is shown as 0.
    const double round_off = 1e-14 * value_of(summary["conservation"]["mass"]["in"]);
    for (const auto& [name, entry] : summary["boundaries"].entries()) {
        const std::string flow =
            std::abs(value_of(entry["mass_flow"])) < round_off ? "0" : text_of(entry["mass_flow"], 7);
        rows.push_back({name, entry["type"].text(""), text_of(entry["area"]), flow, text_of(entry["heat_flow"])});
        const std::vector<Config> force = entry["force"].items();
        double size = 0;
        for (const Config& component : force) size = std::hypot(size, value_of(component));
        for (size_t axis = 0; axis < axes && axis < force.size(); ++axis) {
            rows.back().push_back(std::abs(value_of(force[axis])) < 1e-12 * size ? "0" : text_of(force[axis]));
        }
    }
    page.add(html_table("Boundaries", rows));
    if (geometry != "3d") {
        page.note(geometry == "planar" ? "Areas, flows and forces are per metre of depth."
                                       : "Areas, flows and forces are for the full circle.");
    }
}

void add_conservation(Page& page, const Config& summary) {
    const auto add_table = [&](const std::string& caption, const Config& balances, const auto& label) {
        TextRows rows = {{"quantity", "in", "out", "imbalance"}};
        for (const auto& [name, entry] : balances.entries()) {
            rows.push_back(
                {label(name), text_of(entry["in"], 8), text_of(entry["out"], 8), text_of(entry["imbalance"], 2)});
        }
        page.add(html_table(caption, rows));
    };
    add_table("Through the boundaries", summary["conservation"], [](const std::string& name) {
        return label_of(name) + (name == "mass" ? " [kg/s]" : name == "energy" ? " [W]" : " [N]");
    });
    add_table("Chemical elements", summary["elements"], [](const std::string& name) { return name + " [mol/s]"; });
    page.note(std::string("These are the scheme's own fluxes, summed face by face. The imbalance is (out − in) over "
                          "the larger of the two") +
              (is_unsteady(summary) ? "; in an unsteady flow it is the rate at which the domain empties, not an error."
                                    : "."));
    TextRows totals = {{"quantity", "value"}};
    for (const auto& [name, unit] : {std::pair{"volume", "m³"}, {"mass", "kg"}, {"energy", "J"}}) {
        totals.push_back({fmt::format("{} [{}]", name, unit), text_of(summary["totals"][name], 10)});
    }
    if (is_unsteady(summary)) page.add(html_table("In the domain", totals));
}

void add_cell_counts(Page& page, const Config& summary) {
    TextRows rows = {{"kind", "number"}};
    for (const auto& [kind, count] : summary["cells"].entries()) {
        if (value_of(count) > 0) rows.push_back({kind, count_text(value_of(count))});
    }
    page.add(html_table("Cells", rows));
}

/// JSON is YAML, so the case reader serves, and names the line of any damage.
Config load_summary(const std::string& folder) {
    const std::string path = folder + "/summary.json";
    if (!std::filesystem::exists(path))
        refuse("{} has no summary.json. Name the folder that `gusset run` wrote, such as CASE.out.", folder);
    Config summary = Config::load(path);
    if (summary["format_version"].number() > summary_version)
        refuse("{} is from a later release of Gusset; use that one.", path);
    return summary;
}

}  // namespace

std::string write_report(const std::string& folder) {
    const Config summary = load_summary(folder);
    const CsvColumns history = CsvColumns::read(folder + "/history.csv");
    std::vector<std::string> faults;
    std::vector<View> views;
    try {
        views = load_views(folder + "/report-data/views.bin");
    } catch (const InputError& error) {
        faults.push_back(std::string("There are no pictures of the flow: ") + error.what());
    }

    Page page;
    page.section("Error bars");
    add_error_bars(page, summary);
    page.section("Performance");
    add_performance(page, summary);
    add_boundaries(page, summary);
    page.section("Flow field");
    add_contours(page, views);
    page.section("Walls");
    add_wall_plots(page, folder, summary);
    page.section("Along the flow");
    add_sweep_plots(page, folder, summary);
    page.section(value_of(summary["averages"]["duration"]) > 0 ? "Mean profiles" : "Profiles");
    add_line_plots(page, folder, summary);
    if (is_unsteady(summary)) {
        page.section("Time histories");
    } else {
        page.section("Convergence");
        add_convergence_plots(page, history);
    }
    add_load_histories(page, history);
    add_probe_histories(page, CsvColumns::read(folder + "/probes.csv"));
    if (is_unsteady(summary)) {
        page.section("Statistics");
        page.add(list_of("Averages", summary["averages"]));
        if (summary["spectra"]) add_spectra(page, CsvColumns::read(folder + "/spectra.csv"));
        page.section("Time steps");
        add_convergence_plots(page, history);
    }
    page.section("Conservation");
    add_conservation(page, summary);
    page.section("Grid");
    add_grid_pictures(page, views);
    add_cell_counts(page, summary);
    add_rounds(page, summary);
    if (const std::string path = folder + "/report-data/case.yaml"; std::filesystem::exists(path)) {
        page.section("Case");
        page.add("<pre>" + escaped(read_text(path), 50'000) + "</pre>");
    }

    const std::filesystem::path case_file = summary["case"].text("run");
    const bool named_by_folder = case_file.stem() == "case" && case_file.has_parent_path();
    const std::string title = named_by_folder ? case_file.parent_path().filename() : case_file.stem();
    const std::string path = (std::filesystem::path(folder) / "report.html").string();
    write_file(path, page.document(title, header(title, summary, faults)));
    return path;
}

}  // namespace gusset::report
