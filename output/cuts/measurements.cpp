#include "output/cuts/measurements.hpp"

#include "core/columns.hpp"
#include "core/text.hpp"

#include <algorithm>

namespace gusset {
namespace {

std::vector<std::string> targets_of(const Config& whole_case, const std::string& kind) {
    std::vector<std::string> names;
    for (const auto& [name, entry] :
         (kind == "surface" ? whole_case["boundaries"] : whole_case["output"][kind + "s"]).entries()) {
        if (kind != "surface" || BoundaryLoads{name, lower_case(entry["type"].text())}.is_wall()) names.push_back(name);
    }
    return names;
}

std::vector<std::string> quantities_of(const std::string& kind, const Gas& gas) {
    if (kind == "surface") return {"pressure", "heat_flux", "shear_x", "temperature"};
    std::vector<std::string> names = {"pressure", "temperature", "mach", "total_pressure", "total_temperature"};
    if (kind == "sweep") {
        names.insert(names.end(), {"mass_flow", "stream_thrust", "mixing_efficiency", "combustion_efficiency"});
        return names;
    }
    names.insert(names.end(), {"density", "velocity_x", "velocity_y", "velocity_z"});
    for (int s = 0; s < gas.fraction_count(); ++s)
        names.insert(names.end(), {"Y_" + gas.species()[s].name, "X_" + gas.species()[s].name});
    return names;
}

/// The columns that can place a point.
std::vector<std::string> positions_of(const Measurement& measurement, const Config& whole_case) {
    if (measurement.kind == "surface") return {"x", "y"};
    const Config entry = whole_case["output"][measurement.kind + "s"][measurement.target];
    if (measurement.kind == "sweep") return {entry["x"] ? "x" : entry["y"] ? "y" : "z"};
    const Vec3 span = entry["to"].vector() - entry["from"].vector();
    std::vector<int> axes = {0, 1, 2};
    std::ranges::stable_sort(axes, {}, [&](int axis) { return -std::abs(span[axis]); });
    std::vector<std::string> names = {"distance"};
    for (const int axis : axes) {
        if (span[axis] != 0) names.emplace_back(1, "xyz"[axis]);
    }
    return names;
}

/// The file's columns that are among `wanted`, in that order.
CutTable read_columns(const CsvFile& file, const std::vector<std::string>& wanted, std::vector<std::string>& unused) {
    std::vector<KnownColumn> known;
    for (const std::string& name : wanted) known.push_back(flow_column(name));
    std::map<int, std::pair<size_t, ColumnMatch>> found;
    for (size_t column = 0; column < file.columns.size(); ++column) {
        const ColumnMatch match = match_column(file, column, known);
        if (match.index < 0) {
            if (!lists("x y z", plain(file.columns[column].substr(0, file.columns[column].find_first_of("[(")))))
                unused.push_back(file.columns[column]);
        } else if (!found.emplace(match.index, std::pair(column, match)).second) {
            refuse_repeated_column(file, column);
        }
    }
    CutTable table{"", {}, std::vector<std::vector<double>>(file.rows.size())};
    for (const auto& [index, source] : found) {
        table.columns.push_back(wanted[index]);
        for (size_t row = 0; row < file.rows.size(); ++row)
            table.rows[row].push_back(source.second.scale * file.rows[row][source.first] + source.second.zero);
    }
    return table;
}

/// Turns a first column that is a coordinate into the distance along the line.
void place_on_line(const Config& line, CutTable& table) {
    if (table.columns[0] == "distance") return;
    const int axis = table.columns[0][0] - 'x';
    const Vec3 start = line["from"].vector(), along = unit(line["to"].vector() - start);
    table.columns.insert(table.columns.begin(), "distance");
    for (std::vector<double>& row : table.rows) row.insert(row.begin(), (row[0] - start[axis]) / along[axis]);
}

}  // namespace

std::vector<Measurement> read_measurements(const Config& whole_case, const Gas& gas,
                                           std::vector<std::string>& warnings) {
    std::vector<Measurement> all;
    for (const auto& [name, entry] : whole_case["output"]["measurements"].entries()) {
        entry.allow({"file", "surface", "line", "sweep"});
        if (bool(entry["surface"]) + bool(entry["line"]) + bool(entry["sweep"]) != 1)
            entry.fail("say where these points were measured, with one of `surface` (a wall), `line` and `sweep`.");
        Measurement& measurement = all.emplace_back(Measurement{entry["surface"] ? "surface"
                                                                : entry["line"]  ? "line"
                                                                                 : "sweep"});
        const std::vector<std::string> targets = targets_of(whole_case, measurement.kind);
        const std::string noun = measurement.kind == "surface" ? "wall" : measurement.kind;
        if (targets.empty())
            entry[measurement.kind].fail(fmt::format("the case has no {}; add one of this name.", noun));
        measurement.target = entry[measurement.kind].choice(noun, targets);

        const CsvFile file = read_csv(entry["file"].path());
        const std::vector<std::string> positions = positions_of(measurement, whole_case),
                                       quantities = quantities_of(measurement.kind, gas);
        std::vector<std::string> wanted = positions, unused = file.remarks;
        wanted.insert(wanted.end(), quantities.begin(), quantities.end());
        CutTable& table = measurement.table = read_columns(file, wanted, unused);
        table.name = name;
        if (table.columns.empty() || !std::ranges::count(positions, table.columns[0]) ||
            !std::ranges::count(quantities, table.columns.back())) {
            refuse("{}:{}: points on a {} need a column for their place ({}) and one of these: {}. The file has: {}.",
                   file.path, file.header_line, noun, join(positions, " or "), join(quantities, ", "),
                   join(file.columns, ", "));
        }
        if (!unused.empty()) {
            warnings.push_back(fmt::format("{}:{}: these columns are not drawn: {}. A {} can show: {}.", file.path,
                                           file.header_line, join(unused, ", "), noun, join(quantities, ", ")));
        }
        if (measurement.kind == "line") place_on_line(whole_case["output"]["lines"][measurement.target], table);
    }
    return all;
}

void add_mole_fractions(const std::vector<Measurement>& measurements, const Gas& gas, CutTable& line) {
    const std::vector<SpeciesInfo>& species = gas.species();
    const auto first = std::ranges::find(line.columns, "Y_" + species[0].name) - line.columns.begin();
    for (int s = 0; s < gas.fraction_count(); ++s) {
        const std::string name = "X_" + species[s].name;
        const auto asks = [&](const Measurement& each) {
            return each.kind == "line" && each.target == line.name && std::ranges::count(each.table.columns, name) > 0;
        };
        if (std::ranges::none_of(measurements, asks)) continue;
        line.columns.push_back(name);
        for (std::vector<double>& row : line.rows) {
            double moles = 0;
            for (int j = 0; j < gas.fraction_count(); ++j) moles += row[first + j] / species[j].molar_mass;
            row.push_back(row[first + s] / species[s].molar_mass / moles);
        }
    }
}

}  // namespace gusset
