#include "physics/boundaries/profile_columns.hpp"

#include "core/columns.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "physics/boundaries/synthetic_eddies.hpp"

#include <algorithm>

namespace gusset {
namespace {

using Kind = ProfileColumn::Kind;

struct Quantity : KnownColumn {
    Kind kind;
    int index = 0;
};

std::vector<Quantity> quantities(const FlowModel& model, Kind extra) {
    const Layout& layout = model.layout;
    std::vector<Quantity> all = {{flow_column("pressure"), Kind::primitive, Layout::pressure},
                                 {flow_column("temperature"), Kind::primitive, Layout::temperature},
                                 {flow_column("density"), Kind::density},
                                 {flow_column("speed"), Kind::speed},
                                 {flow_column("mach"), Kind::mach},
                                 {flow_column("total_pressure"), Kind::total_pressure},
                                 {flow_column("total_temperature"), Kind::total_temperature}};
    if (extra == Kind::mass_flux) all.push_back({flow_column("mass_flux"), Kind::mass_flux});
    for (int k = 0; extra == Kind::stress && k < SyntheticEddies::component_count(layout.dimension); ++k) {
        const std::string name = SyntheticEddies::components[k], axes = {"xyz"[name[0] - 'u'], "xyz"[name[1] - 'u']};
        all.push_back(
            {{name, fmt::format("{0} {0}reynoldsstress covariancevelocity{1}", name, axes)}, Kind::stress, k});
    }
    for (int axis = 0; axis < layout.dimension; ++axis) {
        all.push_back({flow_column(std::string("velocity_") + "xyz"[axis]), Kind::primitive, Layout::velocity + axis});
        if (layout.axisymmetric) all.back().aliases += axis ? " radialvelocity" : " axialvelocity";
    }
    const std::vector<std::string> equations = model.equation_names();
    for (int c = 0; c < layout.carried(); ++c) {
        const std::string& name = equations[layout.equation_of(c)];
        const int row = layout.first_carried() + c, scalar = row - layout.first_turbulence();
        std::string aliases;
        if (c < layout.fractions()) aliases = flow_column("Y_" + name).aliases;
        if (scalar >= 0) aliases = plain(model.turbulence->scalars()[scalar].name);
        if (scalar >= 0 && name == "k") aliases += " tke turbkineticenergy turbulentkineticenergy";
        if (scalar >= 0 && name == "omega") aliases += " specificdissrate specificdissipationrate";
        all.push_back({{(c < layout.fractions() ? "Y_" : "") + name, aliases}, Kind::primitive, row});
    }
    return all;
}

/// Columns that say nothing of the flow: a row's number or its distance along a line, and a z velocity of zero.
bool is_bookkeeping(const CsvFile& table, size_t column) {
    const std::string name = plain(table.columns[column]);
    if (lists("distance area arclength nodenumber cellnumber pointid vtkvalidpointmask", name)) return true;
    return lists("w velocityz velocity2 zvelocity", name) &&
           std::ranges::all_of(table.rows, [&](const auto& row) { return row[column] == 0; });
}

}  // namespace

std::vector<ProfileColumn> read_profile_columns(const PointTable& points, const FlowModel& model, Kind extra,
                                                std::vector<std::string>& warnings) {
    const CsvFile& table = points.file();
    const std::vector<Quantity> all = quantities(model, extra);
    const std::vector<KnownColumn> known(all.begin(), all.end());
    std::vector<const Quantity*> taken;
    std::vector<ProfileColumn> columns;
    std::vector<std::string> unused = table.remarks;
    for (size_t number = 0; number < table.columns.size(); ++number) {
        ProfileColumn& column = columns.emplace_back(ProfileColumn{table.columns[number]});
        if (points.uses(number)) continue;
        const ColumnMatch match = match_column(table, number, known);
        const Quantity* quantity = match.index < 0 ? nullptr : &all[match.index];
        if (!quantity) {
            // A run's own line has the eddy viscosity beside the scalars that it follows from.
            const bool follows = column.name == "eddy_viscosity" && model.layout.turbulence &&
                                 std::ranges::count(table.columns, all.back().name);
            if (!follows && !is_bookkeeping(table, number)) unused.push_back(column.name);
            continue;
        }
        if (std::ranges::count(taken, quantity)) refuse_repeated_column(table, number);
        taken.push_back(quantity);
        std::tie(column.kind, column.index) = std::pair(quantity->kind, quantity->index);
        std::tie(column.scale, column.zero) = std::pair(match.scale, match.zero);
    }
    std::vector<std::string> absent;
    for (const Quantity& quantity : all) {
        if (!std::ranges::count(taken, &quantity)) absent.push_back(quantity.name);
    }
    for (std::string& name : unused) {
        // A slip of the hand would leave out the very quantity that was meant.
        const std::string message = unknown_name("column", name, absent);
        if (name.size() > 6 && !name.starts_with("Y_") && !name.starts_with("velocity_") &&
            message.find("did you mean") != std::string::npos)
            refuse("{}:{}: {}", table.path, table.header_line, message);
        name = '"' + name + '"';
    }
    if (!unused.empty()) {
        warnings.push_back(fmt::format("{}:{}: these columns are not used: {}. This case could also take: {}.",
                                       table.path, table.header_line, join(unused, ", "), join(absent, ", ")));
    }
    return columns;
}

}  // namespace gusset
