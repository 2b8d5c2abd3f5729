#include "output/report/sweep_report.hpp"

#include "core/config.hpp"
#include "core/text.hpp"
#include "output/files/csv.hpp"
#include "output/report/html.hpp"
#include "output/report/plot.hpp"

#include <algorithm>
#include <cmath>

namespace gusset::report {
namespace {

/// The numbers of the runs' summaries, as they are written there.
struct Table {
    void add(size_t row, const std::string& name, const Config& entry) {
        if (entry.is_map()) {
            for (const auto& [key, branch] : entry.entries()) add(row, name + "." + key, branch);
        } else if (entry.is_list()) {
            const std::vector<Config> items = entry.items();
            for (size_t axis = 0; axis < 3 && items.size() == 3; ++axis)
                add(row, name + "." + "xyz"[axis], items[axis]);
        } else if (entry && parse_number(entry.text())) {
            if (!columns.contains(name)) names.push_back(name);
            columns[name][row] = entry.text();
        }
    }
    std::string at(const std::string& name, size_t row) const {
        return columns.contains(name) && columns.at(name).contains(row) ? columns.at(name).at(row) : "";
    }

    std::vector<std::string> names;
    std::map<std::string, std::map<size_t, std::string>> columns;
};

/// A line of cells, in which text stays text and a number, even a negative one, stays a number.
std::string csv_line(const std::vector<std::string>& cells) {
    std::vector<std::string> safe;
    for (const std::string& cell : cells) {
        safe.push_back(parse_number(cell) ? cell : csv_header({cell}));
        if (safe.back().ends_with('\n')) safe.back().pop_back();
    }
    return join(safe, ",") + "\n";
}

/// Against the last key whose values are numbers, with a curve for each combination of the others.
std::string curves_of(const std::string& name, const Table& table, const std::vector<std::string>& keys,
                      const std::vector<SweepRow>& rows) {
    int along = static_cast<int>(keys.size()) - 1;
    const auto is_number = [&](const SweepRow& row) { return parse_number(row.values[along]).has_value(); };
    while (along >= 0 && !std::ranges::all_of(rows, is_number)) --along;
    Plot plot{name, along < 0 ? "point" : keys[along], label_of(split(name, '.').back())};
    if (name.ends_with(".x") || name.ends_with(".y") || name.ends_with(".z")) plot.y_label = name;
    for (size_t row = 0; row < rows.size(); ++row) {
        std::vector<std::string> others;
        for (int key = 0; key < std::ssize(keys) && along >= 0; ++key) {
            if (key != along) others.push_back(keys[key] + " = " + rows[row].values[key]);
        }
        if (!rows[row].leg.empty()) others.push_back(rows[row].leg);
        auto curve = std::ranges::find(plot.curves, join(others, ", "), &Curve::name);
        if (curve == plot.curves.end()) curve = plot.curves.insert(curve, {join(others, ", ")});
        const bool is_answer = rows[row].status == "converged" || rows[row].status == "finished";
        curve->x.push_back(along < 0 ? static_cast<double>(row + 1) : *parse_number(rows[row].values[along]));
        curve->y.push_back(parse_number(is_answer ? table.at(name, row) : "").value_or(std::nan("")));
    }
    return plot.figure();
}

}  // namespace

void write_sweep(const std::string& folder, const std::string& title, const std::vector<std::string>& keys,
                 std::vector<SweepRow> rows, const std::vector<std::string>& curves) {
    Table table;
    std::vector<std::string> verdicts(rows.size());
    for (size_t row = 0; row < rows.size(); ++row) {
        if (!rows[row].status.empty()) continue;
        const Config summary = Config::load(folder + "/" + rows[row].folder + "/summary.json");
        rows[row].status = summary["status"].text();
        rows[row].message = summary["message"].text("");
        std::vector<std::string> topics;
        for (const Config& finding : summary["verdict"]["findings"].items()) topics.push_back(finding["topic"].text());
        verdicts[row] = topics.empty() ? "clean" : join(topics, " ");
        for (const char* group : {"iterations", "performance", "components", "planes", "boundaries", "heat_release",
                                  "solids", "totals", "conservation", "uncertainty"})
            table.add(row, group, summary[group]);
        table.add(row, "seconds.total", summary["seconds"]["total"]);
    }

    std::vector<std::vector<std::string>> lines{keys};
    const bool has_legs = !rows[0].leg.empty();
    if (has_legs) lines[0].emplace_back("leg");
    lines[0].insert(lines[0].end(), {"status", "verdict", "folder", "started_from", "message"});
    for (size_t row = 0; row < rows.size(); ++row) {
        std::vector<std::string>& line = lines.emplace_back(rows[row].values);
        if (has_legs) line.push_back(rows[row].leg);
        line.insert(line.end(),
                    {rows[row].status, verdicts[row], rows[row].folder, rows[row].started_from, rows[row].message});
    }
    Page page;
    page.section("Curves");
    for (const std::string& name : curves) page.add(curves_of(name, table, keys, rows));
    page.note(
        "Only runs that converged are drawn. Inlets and flames have hysteresis: the answer at a point can depend on "
        "the "
        "flow that it started from, which the table below names.");
    page.section("Points");
    page.add(html_table("Each folder has its own report", lines));

    std::string text;
    for (size_t line = 0; line < lines.size(); ++line) {
        for (const std::string& name : table.names) lines[line].push_back(line == 0 ? name : table.at(name, line - 1));
        text += csv_line(lines[line]);
    }
    write_file(folder + "/sweep.csv", text);
    write_file(folder + "/report.html", page.document(title, "<h1>" + escaped(title) + "</h1>"));
}

}  // namespace gusset::report
